"""The statements of the paper, one a file, each with its checks."""
