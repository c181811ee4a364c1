"""From size laws and logs to a workload, and back to advice. `paper` never imports this."""
