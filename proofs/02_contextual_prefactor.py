"""Theorem 2: c_W sums, over the types round a tagged job, the work that is served before it.

Here that work is read off the order in which the policy really serves each string.
"""

from itertools import product

import sympy

import counterboost as cb

workload = cb.Workload(probabilities=["2/3", "1/3"], transforms=[1.5, 3])
policy = cb.Policy({"default": 0, "112": 2, "211": 1.5}, window=1, types=2)

tagged = policy.overall_reach + policy.window  # U + M jobs stand on each side of it
if policy.types != workload.types:
    print("The policy and the workload must have the same number of types.")
    raise SystemExit(2)
if policy.types ** (2 * tagged + 1) > 200_000:
    print("There are too many strings to serve one by one. `cb.ratio` needs no such list.")
    raise SystemExit(2)

p, S = (dict(enumerate(x, start=1)) for x in (workload.probabilities, workload.transforms))
mean = sum(p[i] * S[i] for i in p)

waiting = dict.fromkeys(p, 0)
for v in product(p, repeat=2 * tagged + 1):  # oldest first
    order = policy.service_order(v)
    work = sympy.prod(S[v[job]] for job in order[: order.index(tagged)])
    chance = sympy.prod(p[job] for job in v) / p[v[tagged]]
    waiting[v[tagged]] += chance * work / mean**tagged

formula = dict(zip(p, cb.waiting_prefactors(workload, policy, "theorem-2")))
for i in p:
    print(f"c_W({i}) / c_Z = {waiting[i]} by serving, and {formula[i]} by the formula")
print("c_CCB / c_FCFS =", sum(p[i] * waiting[i] * S[i] for i in p) / mean)

checks = {f"the two agree for type {i}": cb.sign(waiting[i] - formula[i]) == 0 for i in p}
raise SystemExit(cb.conclude("the formula counts the work that this policy serves first", checks))
