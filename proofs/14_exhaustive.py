"""Theorem 4 without its proof: list every policy of a class, and compute every prefactor.

Keep the class to some thousands of policies here. `cb.exhaust` takes far larger ones.
"""

from functools import cmp_to_key

import counterboost as cb

workload = cb.Workload(probabilities=["1/2", "1/3", "1/6"], transforms=[1.2, 1.5, 2])
policies = cb.PolicyClass(types=workload.types, window=0, reach=3)

if policies.types != workload.types:
    print("The class and the workload must have the same number of types.")
    raise SystemExit(2)

optimal = cb.gamma_counterboost(workload)
ratios = {table: cb.ratio(workload, policies.witness(table)) for table in policies}
ranked = sorted(ratios, key=cmp_to_key(lambda x, y: cb.sign(ratios[x] - ratios[y])))
print(f"The class {policies} has {len(ratios)} policies. The best few, and the worst:")
for table in dict.fromkeys((*ranked[:3], ranked[-1])):
    print(f"  N = {table}: c/c_FCFS = {ratios[table].evalf(6)}")
least = cb.ratio(workload, optimal)
print(f"γ-CounterBoost has N = {optimal.table}, and c/c_FCFS = {least.evalf(6)}")

checks = {f"N = {table} is no better": cb.sign(x - least) >= 0 for table, x in ratios.items()}
raise SystemExit(cb.conclude("no policy of the class beats γ-CounterBoost", checks))
