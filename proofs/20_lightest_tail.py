"""Theorem 4 for the queue: far in the tail, no CCB policy is late less often than γ-CounterBoost.

Here we run the queue under both policies and compare what we see, without using any formula.
That is evidence for one queue. `verify --coq` proves it for all of them.
"""

import counterboost as cb

queue = cb.RealQueue(0.7, [("2/3", cb.exponential(0.5)), ("1/3", cb.erlang(2, phases=2))])
optimal = cb.gamma_counterboost(queue)
rival = cb.Policy([1, 0])  # a small job passes one large job at most

times = [20, 40, 60, 80]
ours, theirs = (cb.simulate(queue, x, jobs=2_000_000, times=times) for x in (optimal, rival))

checks = []
print("P[R > t] as a share of FCFS's, with its 95% interval")
for first, second in zip(ours.points, theirs.points):
    (low, low_error), (high, high_error) = first.ratio, second.ratio
    print(f"t = {first.time:2.0f}: γ-CounterBoost {low:.3f} ± {low_error:.3f}", end=", ")
    print(f"rival {high:.3f} ± {high_error:.3f}")
    checks.append(low + low_error < high - high_error)

raise SystemExit(cb.conclude("in this simulation γ-CounterBoost has the lighter tail", checks))
