"""The limits of Section 8's conjecture: departures, and clocks. See docs/beyond.md."""

from itertools import permutations
from typing import Any

import sympy

import counterboost as cb

types = [("2/3", cb.exponential(rate=3)), ("1/3", cb.exponential(rate="3/2"))]
queue = cb.RealQueue(types=types, arrival_rate=1)
arrivals = [2, 1, 2, 1]  # the types of a batch
times = [0, sympy.Rational(1, 2), 1, 3]  # when its jobs come


# A rule of your own: does the newer of two jobs, `distance` arrivals apart, go first? `types`
# names their types, and those of the jobs round them.
def passes(types: Any, distance: int) -> bool:
    """A type-1 job passes the type-2 jobs within reach, if another of type 1 comes next."""
    return (types.newer, types.older, types.after) == (1, 2, (1,))


if len(times) != len(arrivals) or max(arrivals) > queue.types:
    print("Each job of the batch needs a time, and one of the queue's types.")
    raise SystemExit(2)

best, gamma_boost = cb.optimal_ratio(queue), cb.compare(queue).ratios["gamma_boost"]
print(f"c/c_FCFS is {best.evalf(6)} for γ-CounterBoost, and {gamma_boost.evalf(6)} for γ-Boost")
checks = {"γ-Boost is no worse than γ-CounterBoost": cb.sign(best - gamma_boost) >= 0}

# A scheduler that notices departures may do better, by a formula that only simulation supports.
try:
    aware = cb.departure_aware_ratio(queue)
except cb.BadInput as refusal:
    print(f"The rule that notices departures is left out: {refusal}.")
else:
    outcome = "beats" if cb.sign(best - aware) > 0 else "does not beat"
    print(f"the rule that notices departures has {aware.evalf(6)}, so it {outcome} γ-CounterBoost")
    checks["that rule does not beat γ-Boost"] = cb.sign(aware - gamma_boost) >= 0

# With a clock, γ-Boost is best. For a batch, with weights e^(−γ·arrival time), it costs least.
weights = [sympy.exp(-queue.decay_rate * time) for time in times]
order = cb.best_order(queue, arrivals, weights)
least = cb.order_cost(queue, arrivals, order, weights)
print(f"types {arrivals} at times {times} are best served in the order {order}")
for other in permutations(range(len(arrivals))):
    cost = cb.order_cost(queue, arrivals, other, weights)
    checks[f"the order {other} costs no less"] = cb.sign(cost - least) >= 0

# No order that is fixed by the types can beat γ-CounterBoost.
own = cb.rule_ratio(queue, passes, reach=2, window=1)
print(f"your rule: {own}")
checks["your rule does not win"] = isinstance(own, cb.NotAnOrder) or cb.sign(own - best) >= 0

raise SystemExit(cb.conclude("here γ-Boost is best, and your rule does not win", checks))
