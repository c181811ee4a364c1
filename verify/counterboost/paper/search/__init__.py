"""Whole classes of policies: enumeration, comparison and the swap graph."""
