"""Invariant (i5): no floor changes at the very moment when a boost reaches its target.

The two targets are exactly 1 apart, so without Lemma 4 one would.
"""

import counterboost as cb

workload = cb.Workload(probabilities=["2/3", "1/3"], transforms=["3/2", 3])
policy = cb.Policy([0, 0])

result = cb.verify(cb.Instance(workload, policy), only="i5")
cb.show_verification(result, in_full=True)
raise SystemExit(result.verdict.exit_status)
