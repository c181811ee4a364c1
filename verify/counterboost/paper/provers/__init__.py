"""Statements for every input: obligations for Z3, and the Coq development."""
