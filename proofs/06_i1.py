"""Invariant (i1): no boost has anything in the s* dimension until s reaches its target.

Four types are enough for the one to move back and forth between target dimensions.
"""

import counterboost as cb

workload = cb.Workload([0.35, 0.05, 0.3, 0.3], transforms=[1.522, 2, 1.169, 1.388])
policy = cb.Policy([2.418, 1.950, 3.721, 4.234])

result = cb.verify(cb.Instance(workload, policy), only="i1")
cb.show_verification(result, in_full=True)
raise SystemExit(result.verdict.exit_status)
