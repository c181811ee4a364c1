"""Nudge-M's M_opt is N*(1, 2), and no Nudge policy of the class 𝓕 does better.

Each member of 𝓕 with M ≤ 3 is also shown to be a CCB policy. Here M_opt = 2.
"""

import counterboost as cb

workload = cb.Workload(probabilities=[0.6, 0.4], transforms=[1.2, 2])
policy = cb.Policy([2, 0])

result = cb.verify(cb.Instance(workload, policy), only="nudge-m")
cb.show_verification(result, in_full=True)
raise SystemExit(result.verdict.exit_status)
