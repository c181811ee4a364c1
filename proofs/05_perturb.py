"""Lemma 4: square roots of primes make all boosts independent over ℚ, and keep the policy.

FCFS is the hardest start: all its boosts are equal.
"""

import counterboost as cb

workload = cb.Workload(probabilities=["1/2", "1/2"], transforms=[1.1, 1.5])
policy = cb.Policy({"default": 0}, window=1, types=2)

result = cb.verify(cb.Instance(workload, policy), only="perturb")
cb.show_verification(result, in_full=True)
raise SystemExit(result.verdict.exit_status)
