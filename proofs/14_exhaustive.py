"""In whole classes of policies, none has a lower prefactor than γ-CounterBoost.

Only the workload matters here. For a class of your own, call cb.exhaust.
"""

import counterboost as cb

workload = cb.Workload(probabilities=["1/2", "1/2"], transforms=[1.1, 1.5])
policy = cb.fcfs(types=2)

result = cb.verify(cb.Instance(workload, policy), only="exhaustive")
cb.show_verification(result, in_full=True)
raise SystemExit(result.verdict.exit_status)
