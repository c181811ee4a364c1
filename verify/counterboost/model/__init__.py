"""Workloads, size laws, contexts, policies and prefactors."""
