"""The running example: its 12 steps, vectors and values are as the paper prints them.

The comparison is with the printed page, so this check always uses the paper's own numbers.
"""

import counterboost as cb

workload = cb.Workload([0.35, 0.05, 0.3, 0.3], transforms=[1.522, 2, 1.169, 1.388])
policy = cb.Policy([2.418, 1.950, 3.721, 4.234])

result = cb.verify(cb.Instance(workload, policy), only="running-example")
cb.show_verification(result, in_full=True)
raise SystemExit(result.verdict.exit_status)
