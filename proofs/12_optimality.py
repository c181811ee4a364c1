"""Theorem 4: the raising procedure leads from any policy to γ-CounterBoost, and only downhill.

Each policy on the way has its prefactor computed afresh. `verify --coq` proves this for them all.
"""

import counterboost as cb

workload = cb.Workload(probabilities=["1/2", "1/3", "1/6"], transforms=[1.2, 1.5, 2])
policy = cb.Policy([0, "sqrt(3)", 2.5])  # the largest jobs first: about as wrong as can be

N_star, ratio = cb.n_star(workload), cb.ratio(workload, policy)
print(f"N* = {N_star}; at the start, c/c_FCFS = {ratio.evalf(6)}")

replay = cb.replay(cb.Instance(workload, policy))
checks = [replay.verdict]  # a replay that stopped has only the steps before its failure
for step in replay.steps:
    last, ratio = ratio, cb.ratio(workload, step.after.policy())
    checks.append(cb.sign(ratio - last) <= 0)
    if step.case in ("a", "b"):  # a pass is added, or removed
        _, rising, fixed = step.taken
        i, j = (rising, fixed) if step.case == "a" else (fixed, rising)
        k, bound = abs(step.k), N_star[i][j]
        move = f"rises to {k} ≤" if step.case == "a" else f"falls from {k} >"
        print(f"step {step.number:2}: N({i + 1}, {j + 1}) {move} {bound}; {ratio.evalf(6)}")
        checks.append((k <= bound) == (step.case == "a"))

checks.append(cb.sign(ratio - cb.optimal_ratio(workload)) == 0)
raise SystemExit(cb.conclude("γ-CounterBoost is no worse than this policy", checks))
