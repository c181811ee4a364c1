"""Build the Coq development, and make sure that it proves what it says."""
