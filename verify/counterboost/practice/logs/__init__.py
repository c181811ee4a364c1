"""Reading a log of measured jobs."""
