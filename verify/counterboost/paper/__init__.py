"""The paper's model and proof, and all that checks them. Here a workload is only its p_i and S_i."""
