"""Instance files, certificates, checkpoints and other output for programs."""
