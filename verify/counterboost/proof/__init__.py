"""The proof of optimality: two lemmas, the raising procedure, and the checks on both."""
