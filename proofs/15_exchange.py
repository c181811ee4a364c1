"""The second proof. An order costs Σ_n S^−n Π S_m, over the jobs m served no later than job n.

γ-CounterBoost's order costs least for every sequence, and one more job adds c/c_FCFS on average.
"""

from itertools import pairwise, permutations, product

import sympy

import counterboost as cb

workload = cb.Workload(probabilities=["3/5", "2/5"], transforms=[1.2, 2])
rival = cb.Policy([0] * (workload.types - 1) + [2])  # the last type passes the others

long_enough = 2 * (rival.overall_reach + rival.window) + 1  # then no job sees both ends
if rival.types != workload.types or workload.exact is None:
    print("This needs exact transforms, and a rival with the same number of types.")
    raise SystemExit(2)
if workload.types**long_enough > 200_000:
    print("This rival sees too far for every batch to be listed.")
    raise SystemExit(2)

# Serving a just before b, rather than just after, changes the cost by this. Each w is an S^−n.
Sa, Sb, wa, wb = sympy.symbols("S_a S_b w_a w_b")
change = Sa * (wa + Sb * wb) - Sb * (wb + Sa * wa)
priorities = wb * Sb / (Sb - 1) - wa * Sa / (Sa - 1)
quotient = sympy.factor(change / priorities)
print("change / (w_b r_b − w_a r_a) =", quotient)
checks = {"the change has the sign of the priorities": quotient == (Sa - 1) * (Sb - 1)}

optimal = cb.gamma_counterboost(workload)
for arrivals in product(range(1, workload.types + 1), repeat=4):
    own = cb.order_cost(workload, arrivals, optimal.service_order(arrivals))
    others = (cb.order_cost(workload, arrivals, order) for order in permutations(range(4)))
    checks[f"its order of {arrivals} costs least"] = all(cb.sign(x - own) >= 0 for x in others)

costs = [cb.expected_cost(workload, rival, length) for length in range(long_enough + 1)]
added, ratio = [longer - shorter for shorter, longer in pairwise(costs)], cb.ratio(workload, rival)
print("under the rival, each job adds", *(x.evalf(5) for x in added))
print("and its c/c_FCFS is", ratio.evalf(5))
checks["the last job adds c/c_FCFS"] = cb.sign(added[-1] - ratio) == 0

raise SystemExit(cb.conclude("the exchange argument, on these sequences", checks))
