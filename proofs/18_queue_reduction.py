"""In the far tail, a real queue has the prefactor that Theorem 2 gives.

Algebra cannot check this step, so it is simulated, and that is all the verdict is worth.
"""

import counterboost as cb

workload = cb.RealQueue(
    load=0.7,
    types=[("2/3", cb.exponential(mean=0.5)), ("1/3", cb.erlang(mean=2, phases=2))],
)
policy = cb.Policy({"default": 0, "111": 1.5, "112": 2, "212": "sqrt(2)"}, window=1, types=2)

result = cb.verify(cb.Instance(workload, policy), only="queue-reduction")
cb.show_verification(result, in_full=True)
raise SystemExit(result.verdict.exit_status)
