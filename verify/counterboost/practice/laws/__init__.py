"""Laws of job sizes, fitted or measured, and the queue that they make."""
