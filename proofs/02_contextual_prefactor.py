"""Theorem 2: a CCB policy's waiting prefactor is a sum over strings of 2M + 2U + 1 types.

The sum is taken term by term as printed, and again by transfer matrices.
"""

import counterboost as cb

workload = cb.Workload(probabilities=["1/2", "1/2"], transforms=[1.1, 1.5])
policy = cb.Policy({"default": 0, "111": 1.5, "112": 2, "212": "sqrt(2)"}, window=1, types=2)

result = cb.verify(cb.Instance(workload, policy), only="contextual-prefactor")
cb.show_verification(result, in_full=True)
raise SystemExit(result.verdict.exit_status)
