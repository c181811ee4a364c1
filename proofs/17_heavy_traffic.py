"""Theorem 5: as the load tends to 1, c/c_FCFS tends to Π E[S_j]^(−p_j E[S_j]).

The queue's own load is replaced by loads near 1.
"""

import counterboost as cb

workload = cb.RealQueue(
    load=0.7,
    types=[("2/3", cb.exponential(mean=0.5)), ("1/3", cb.erlang(mean=2, phases=2))],
)
policy = cb.gamma_counterboost(workload)

result = cb.verify(cb.Instance(workload, policy), only="heavy-traffic")
cb.show_verification(result, in_full=True)
raise SystemExit(result.verdict.exit_status)
