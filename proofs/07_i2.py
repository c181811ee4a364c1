"""Invariant (i2): a crossing leaves q in the ε dimension of W⁺, and the next step clears it.

The policy starts the wrong way round, so that many crossings follow one another.
"""

import counterboost as cb

workload = cb.Workload(probabilities=["1/2", "1/2"], transforms=[1.1, 1.5])
policy = cb.Policy([0, 5])

result = cb.verify(cb.Instance(workload, policy), only="i2")
cb.show_verification(result, in_full=True)
raise SystemExit(result.verdict.exit_status)
