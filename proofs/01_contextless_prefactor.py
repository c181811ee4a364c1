"""Theorem 1: a CounterBoost policy's waiting prefactor is a product of powers of the T̃_j.

The product is held against Theorem 2 for this policy and a whole class beside it.
"""

import counterboost as cb

workload = cb.Workload(probabilities=["1/2", "1/3", "1/6"], transforms=[1.2, 1.5, 2])
policy = cb.Policy([2.5, 0, 1.2])

result = cb.verify(cb.Instance(workload, policy), only="contextless-prefactor")
cb.show_verification(result, in_full=True)
raise SystemExit(result.verdict.exit_status)
