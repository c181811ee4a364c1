"""Workloads, contexts, policies and their prefactors."""
