"""Our own theorems: what their proofs say of one path of the queue, checked exactly."""
