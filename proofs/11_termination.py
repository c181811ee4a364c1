"""The procedure ends, after D + Σ |⌊b(s) − b(s′)⌋ − ⌊b*(s) − b*(s′)⌋| steps.

The paper takes this for granted. The sum runs over unordered pairs of contexts.
"""

import counterboost as cb

workload = cb.Workload(probabilities=["1/2", "1/2"], transforms=[1.1, 1.5])
policy = cb.Policy({"default": 0, "111": 1.5, "112": 2, "212": "sqrt(2)"}, window=1, types=2)

result = cb.verify(cb.Instance(workload, policy), only="termination")
cb.show_verification(result, in_full=True)
raise SystemExit(result.verdict.exit_status)
