"""Our proof that with a clock γ-Boost is best, on one path: no order of service pays less.

docs/beyond-proofs.md has the whole proof. A job's size is independent of its start. So what it
pays, e^(θR), has the same mean as a weight times the integral of θe^(θt) over its service. The
weight is e^(−θ(arrival − boost)). Services do not overlap, so it is best to serve by weight.

Times here are whole numbers and e^θ is a fraction, so the check is exact.
"""

from fractions import Fraction
from itertools import permutations

import counterboost as cb

# Jobs count from 0. Job m is the origin: the jobs up to it are old, and the others are recent.
e_theta = Fraction(5, 4)
m = 1
arrivals = [0, 1, 2, 2, 3, 4]
sizes = [4, 3, 3, 0, 1, 2]
boosts = [1, 1, 1, 4, 4, 4]

e_theta, jobs = Fraction(e_theta), range(len(sizes))
recent = jobs[m + 1 :]
if not (e_theta > 1 and recent and len(arrivals) == len(boosts) == len(sizes)):
    print("This needs e^θ > 1, a job after job m, and an arrival, a size and a boost for each job.")
    raise SystemExit(2)

old_work_ends = max(arrivals[s] + sum(sizes[s : m + 1]) for s in range(m + 1))
if list(arrivals) != sorted(arrivals) or arrivals[-1] > old_work_ends:
    print("The proof is about paths on which the jobs come in order, before the old work ends.")
    raise SystemExit(2)

weight = {j: e_theta ** (boosts[j] - arrivals[j]) for j in recent}
weight |= dict.fromkeys(jobs[: m + 1], max(weight.values()))  # the old jobs weigh most


def paid(order: tuple[int, ...], free: int) -> Fraction:
    """The server keeps to this order, and idles if the next job has not come."""
    total = Fraction(0)
    for j in order:
        start = max(free, arrivals[j])
        free = start + sizes[j]
        total += weight[j] * (e_theta**free - e_theta**start)
    return total


by_boost = tuple(sorted(recent, key=lambda j: arrivals[j] - boosts[j]))
due = paid(by_boost, old_work_ends)
print(
    f"γ-Boost serves the recent jobs as {by_boost}. After the old work they pay {float(due):.2f}."
)

totals = {order: paid(order, 0) for order in permutations(jobs)}
best = min(totals, key=totals.__getitem__)
print(
    f"Of all {len(totals)} orders, {best} pays least: {float(totals[best]):.2f} with the old jobs."
)

checks = {f"the order {order} pays at least that": total >= due for order, total in totals.items()}
checks["γ-Boost's order pays least"] = totals[best] == totals[(*jobs[: m + 1], *by_boost)]
raise SystemExit(cb.conclude("on this path no order pays less than γ-Boost's", checks))
