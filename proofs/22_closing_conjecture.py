"""Our proof of the closing conjecture, at one origin: a ranking cannot dodge a batch's cost.

docs/beyond-proofs.md has the whole proof. Here are its two inequalities, on one path of your
choice.
"""

from fractions import Fraction
from itertools import accumulate
from math import prod

import counterboost as cb

workload = cb.Workload(["2/3", "1/3"], ["6/5", 2])

# Jobs count from 0. Job m is the origin: the jobs up to it are old, and the others are recent.
types = [2, 1, 2, 2, 1, 2, 1, 1]
gaps = [1, 1, 1, 1, 1, Fraction(1, 2), 1, Fraction(1, 2)]
sizes = [3, 2, 3, 3, 1, 3, 1, 2]
rank = [0, 1, 6, 2, 3, 7, 4, 5]  # any order will do; the lowest rank is served first
m = 4

if not m + 1 < len(types) == len(gaps) == len(sizes) == len(rank) == len(set(rank)):
    print("Each job needs a type, a gap, a size and a rank of its own, and one must follow job m.")
    raise SystemExit(2)
if max(types) > workload.types:
    print(f"The path has a job of type {max(types)}, which the workload lacks.")
    raise SystemExit(2)

S = sum(p * s for p, s in zip(workload.probabilities, workload.transforms))
jobs = range(len(types))
recent, a = jobs[m + 1 :], list(accumulate(gaps))

start, free = {}, 0
while unserved := [j for j in jobs if j not in start]:
    now = max(free, a[unserved[0]])
    job = min((j for j in unserved if a[j] <= now), key=lambda j: rank[j])
    start[job], free = now, now + sizes[job]

# V is the work present at the origin. The jobs O that make it up began with job s.
V, s = max((sum(sizes[s : m + 1]) - (a[m] - a[s]), s) for s in range(m + 1))
if V - max(sizes[s : m + 1]) <= a[-1] - a[m]:
    print("Step 1 needs V to outlast the recent arrivals, even without its largest job.")
    raise SystemExit(2)
k = max((j for j in range(s, m + 1) if start[j] >= a[m]), key=lambda j: rank[j])
print(f"V = {V}, from job {s} on. Of the old jobs that still wait, job {k} is ranked last.")

# Step 1: job k, and each recent job that is ranked behind it, waits for all of V.
checks = {}
behind = [j for j in recent if rank[j] > rank[k]]
for j in (k, *behind):
    earliest = a[m] + V + sum(sizes[i] for i in recent if rank[i] <= rank[j])
    print(f"job {j} leaves at {start[j] + sizes[j]}, and could not before {earliest}")
    checks[f"job {j} leaves no sooner"] = start[j] + sizes[j] >= earliest


# Step 2: the jobs behind k pay their own cost, and k pays for those that pass it.
def P(j: int) -> object:
    return prod(workload.transforms[types[i] - 1] for i in recent if rank[i] <= rank[j])


paid = sum(P(j) / S ** (j - m) for j in behind) + P(k) / (S - 1)
batch = [types[j] for j in recent]
least = cb.order_cost(workload, batch, cb.gamma_counterboost(workload).service_order(batch))
print(f"they pay {paid.evalf(4)}; in γ-CounterBoost's order the batch costs {least.evalf(4)}")
checks["they pay at least that cost"] = cb.sign(paid - least) >= 0

raise SystemExit(cb.conclude("at this origin the ranking pays at least the least cost", checks))
