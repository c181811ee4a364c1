"""Theorem 4 for the queue: far in the tail, no CCB policy is late less often than γ-CounterBoost.

Here we run the queue under both policies and compare what we see, without using any formula.
That is evidence for one queue. `verify --coq` proves it for all of them.
"""

import counterboost as cb

queue = cb.RealQueue(0.7, [("2/3", cb.exponential(0.5)), ("1/3", cb.erlang(2, phases=2))])
rival = cb.Policy([1] + [0] * (queue.types - 1))  # a type-1 job passes one other job at most

if not isinstance(queue, cb.RealQueue) or rival.types != queue.types:
    print("A simulation needs a RealQueue, and a rival with the same number of types.")
    raise SystemExit(2)

optimal = cb.gamma_counterboost(queue)
times = [float(n / queue.decay_rate) for n in (5, 10, 15, 20)]  # far out, whatever the unit
ours, theirs = (cb.simulate(queue, x, jobs=2_000_000, times=times) for x in (optimal, rival))

checks = {}
print("P[R > t] as a share of FCFS's, with its 95% interval")
for first, second in zip(ours.points, theirs.points):
    (own, own_error), (other, other_error) = first.ratio, second.ratio
    lead, noise = other - own, own_error + other_error
    print(f"t = {first.time:.3g}: γ-CounterBoost {own:.3f} ± {own_error:.3f}", end=", ")
    print(f"rival {other:.3f} ± {other_error:.3f}", "(too near to tell)" * (abs(lead) <= noise))
    checks[f"at t = {first.time:.3g} the rival is not clearly ahead"] = lead >= -noise

raise SystemExit(cb.conclude("in this simulation the rival's tail is never the lighter", checks))
