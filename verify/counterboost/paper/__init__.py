"""The paper's model and proof, and all that checks them. A workload is only its p_i and S_i."""
