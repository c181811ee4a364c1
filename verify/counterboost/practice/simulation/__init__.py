"""Running the queue, and holding its tail against the formulas."""
