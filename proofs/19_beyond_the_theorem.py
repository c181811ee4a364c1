"""The limits of Section 8's conjecture: departures, and clocks. See docs/beyond.md."""

from itertools import permutations
from typing import Any

import sympy

import counterboost as cb

types = [("2/3", cb.exponential(rate=3)), ("1/3", cb.exponential(rate="3/2"))]
queue = cb.RealQueue(types=types, arrival_rate=1)
best, gamma_boost = cb.optimal_ratio(queue), cb.compare(queue).ratios["gamma_boost"]

# A scheduler that notices departures does better, by a heuristic formula that simulation supports.
aware = cb.departure_aware_ratio(queue)
print(f"γ-CounterBoost {best}, departure-aware {aware}, γ-Boost {gamma_boost.evalf(4)}")
checks = [cb.sign(best - aware) > 0, cb.sign(aware - gamma_boost) > 0]

# With a clock, γ-Boost is best. For a batch, with weights e^(−γ·arrival time), it costs least.
arrivals, times = [2, 1, 2, 1], [0, sympy.Rational(1, 2), 1, 3]
weights = [sympy.exp(-queue.decay_rate * time) for time in times]
order = cb.best_order(queue, arrivals, weights)
least = cb.order_cost(queue, arrivals, order, weights)
print(f"types {arrivals} at times {times} are best served in the order {order}")
for other in permutations(range(len(arrivals))):
    checks.append(cb.sign(cb.order_cost(queue, arrivals, other, weights) - least) >= 0)


# No order that is fixed by the types can do better. Try a rule of your own: does the newer
# of two jobs, `distance` arrivals apart, go first? `types` names theirs and those round them.
def passes(types: Any, distance: int) -> bool:
    """A small job passes the large ones within reach, if another small one comes next."""
    return (types.newer, types.older, types.after) == (1, 2, (1,))


own = cb.rule_ratio(queue, passes, reach=2, window=1)
print(f"your rule: {own}")
checks.append(isinstance(own, cb.NotAnOrder) or cb.sign(own - best) >= 0)

raise SystemExit(cb.conclude("by its formula the departure rule wins here; yours does not", checks))
