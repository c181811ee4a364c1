"""Theorem 3: one more pass lowers the prefactor, if it changes it, exactly when k ≤ N*(i, j).

The workload is at an exact tie, where the swap with k = N* changes nothing.
"""

import counterboost as cb

workload = cb.Workload(probabilities=["2/3", "1/3"], transforms=["3/2", 3])
policy = cb.Policy({"default": 0, "111": 1.5, "112": 2, "212": "sqrt(2)"}, window=1, types=2)

result = cb.verify(cb.Instance(workload, policy), only="single-swap")
cb.show_verification(result, in_full=True)
raise SystemExit(result.verdict.exit_status)
