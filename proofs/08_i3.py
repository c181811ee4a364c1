"""Invariant (i3): no two contexts are equally far from their targets.

Here types 1 and 2 have the same boost and the same b*; only Lemma 4 tells them apart.
"""

import counterboost as cb

workload = cb.Workload(probabilities=["1/4", "1/4", "1/2"], transforms=[1.2, 1.2, 2])
policy = cb.Policy([0, 0, 1])

result = cb.verify(cb.Instance(workload, policy), only="i3")
cb.show_verification(result, in_full=True)
raise SystemExit(result.verdict.exit_status)
