"""In the far tail, a real queue has the prefactor that Theorem 2 gives.

This script simulates one queue, and that is all its verdict is worth. `verify --coq` proves it.
"""

import counterboost as cb

queue = cb.RealQueue(0.7, [("2/3", cb.exponential(0.5)), ("1/3", cb.erlang(2, phases=2))])
policy = cb.Policy({"default": 0, "111": 1.5, "112": 2, "212": "sqrt(2)"}, window=1, types=2)

if not isinstance(queue, cb.RealQueue) or policy.types != queue.types:
    print("A simulation needs a RealQueue, and a policy with the same number of types.")
    raise SystemExit(2)

formula = cb.ratio(queue, policy)
print(f"γ = {queue.decay_rate.evalf(5)}; Theorem 2 gives c/c_FCFS = {formula.evalf(5)}")

run = cb.simulate(queue, policy, jobs=2_000_000).against(formula)
for time, own, fcfs, ratio in run.points[:8]:
    print(f"t = {time:4.1f}: {own.value:.2e} / {fcfs.value:.2e}", end=" ")
    print(f"= {ratio.value:.4f} ± {ratio.error:.4f}")

worth = run.advice or f"an error above {run.resolution:.1%} would have shown"
print(f"{run.verdict}: simulated; {worth}")
raise SystemExit(run.verdict.exit_status)
