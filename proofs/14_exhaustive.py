"""Theorem 4 without its proof: list every policy of a class, and compute every prefactor.

`cb.exhaust` does the same for classes of millions.
"""

import counterboost as cb

workload = cb.Workload(probabilities=["1/2", "1/3", "1/6"], transforms=[1.2, 1.5, 2])
policies = cb.PolicyClass(types=3, window=0, reach=3)
optimal = cb.gamma_counterboost(workload)

ratios = {table: cb.ratio(workload, policies.witness(table)) for table in policies}
print(f"{len(ratios)} policies have {policies}. The best three, and the worst:")
ranked = sorted(ratios, key=ratios.get)
for table in (*ranked[:3], ranked[-1]):
    print(f"  N = {table}: c/c_FCFS = {ratios[table].evalf(6)}")
print(f"γ-CounterBoost has N = {optimal.table}")

least = cb.ratio(workload, optimal)
checks = [cb.sign(ratio - least) >= 0 for ratio in ratios.values()]
raise SystemExit(cb.conclude("no policy of the class beats γ-CounterBoost", checks))
