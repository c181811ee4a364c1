"""Exact checks of the proof that γ-CounterBoost has the lightest tail among CCB policies."""

__version__ = "0.1.0"
