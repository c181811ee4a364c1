"""Testing a conjecture, the user's own or a built-in one, on random examples."""
