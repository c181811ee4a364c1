"""What watches the proof as it runs: the invariants, every floor, and the prefactor."""
