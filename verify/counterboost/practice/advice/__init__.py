"""Which boosts to deploy, what they buy, and how far to trust that."""
