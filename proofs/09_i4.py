"""Invariant (i4): no two differences of boosts are equal, or a whole number apart.

Every gap of this policy is a whole number; only Lemma 4 tells them apart.
"""

import counterboost as cb

workload = cb.Workload(probabilities=["1/2", "1/3", "1/6"], transforms=[1.2, 1.5, 2])
policy = cb.Policy([0, 1, 2])

result = cb.verify(cb.Instance(workload, policy), only="i4")
cb.show_verification(result, in_full=True)
raise SystemExit(result.verdict.exit_status)
