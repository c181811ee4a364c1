"""The second proof. An order costs Σ_n S^−n Π S_m, over the jobs m served no later than job n.

γ-CounterBoost's order costs least for every sequence, and one more job adds c/c_FCFS on average.
"""

from itertools import pairwise, permutations, product

import sympy

import counterboost as cb

# Serving a just before b, rather than just after, changes the cost by this. Each w is an S^−n.
Sa, Sb, wa, wb = sympy.symbols("S_a S_b w_a w_b")
change = Sa * (wa + Sb * wb) - Sb * (wb + Sa * wa)
priorities = wb * Sb / (Sb - 1) - wa * Sa / (Sa - 1)
quotient = sympy.factor(change / priorities)
print("change / (w_b r_b − w_a r_a) =", quotient)
checks = [quotient == (Sa - 1) * (Sb - 1)]

workload = cb.Workload(probabilities=["3/5", "2/5"], transforms=[1.2, 2])
optimal = cb.gamma_counterboost(workload)
for arrivals in product((1, 2), repeat=4):
    least = min(cb.order_cost(workload, arrivals, order) for order in permutations(range(4)))
    own = cb.order_cost(workload, arrivals, optimal.service_order(arrivals))
    checks.append(cb.sign(own - least) == 0)

rival = cb.Policy([0, 2])
costs = [cb.expected_cost(workload, rival, length) for length in range(8)]
added = [longer - shorter for shorter, longer in pairwise(costs)]
print("each job adds", *(x.evalf(5) for x in added))
print("c/c_FCFS is  ", cb.ratio(workload, rival).evalf(5))
checks.append(cb.sign(added[-1] - cb.ratio(workload, rival)) == 0)

raise SystemExit(cb.conclude("the exchange argument, on these sequences", checks))
