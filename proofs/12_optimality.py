"""Theorem 4: γ-CounterBoost has the lowest prefactor among all CCB policies.

The proof is replayed from this policy, and its prefactor recomputed after every step.
"""

import counterboost as cb

workload = cb.Workload(probabilities=["1/2", "1/3", "1/6"], transforms=[1.2, 1.5, 2])
policy = cb.Policy({"default": 1, "123": 3.5, "321": -0.25, "222": "sqrt(3)"}, window=1, types=3)

result = cb.verify(cb.Instance(workload, policy), only="optimality")
cb.show_verification(result, in_full=True)
raise SystemExit(result.verdict.exit_status)
