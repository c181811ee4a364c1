"""A second proof: γ-CounterBoost's order costs least for every sequence of types.

One more job adds exactly c/c_FCFS to a policy's expected cost, so none has a lower one.
"""

import counterboost as cb

workload = cb.Workload(probabilities=["1/2", "1/2"], transforms=[1.1, 1.5])
policy = cb.Policy({"default": 0, "111": 1.5, "112": 2, "212": "sqrt(2)"}, window=1, types=2)

result = cb.verify(cb.Instance(workload, policy), only="exchange")
cb.show_verification(result, in_full=True)
raise SystemExit(result.verdict.exit_status)
