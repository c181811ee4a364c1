"""Real queues: rival policies, heavy traffic, the data of the figures, and simulation."""
