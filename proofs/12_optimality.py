"""Theorem 4: the raising procedure leads from any policy to γ-CounterBoost, and only downhill.

Each policy on the way has its prefactor computed afresh. `verify --coq` proves this for them all.
"""

import counterboost as cb

workload = cb.Workload(probabilities=["1/2", "1/3", "1/6"], transforms=[1.2, 1.5, 2])
policy = cb.Policy([0, "sqrt(3)", 2.5])  # the largest jobs first: about as wrong as can be

if policy.types != workload.types:
    print("The policy and the workload must have the same number of types.")
    raise SystemExit(2)

N_star, ratio = cb.n_star(workload), cb.ratio(workload, policy)
names, types = policy.contexts.names, policy.contexts.job_types
print(f"N* = {N_star}; at the start, c/c_FCFS = {ratio.evalf(6)}")

replay = cb.replay(cb.Instance(workload, policy))
checks = {"the replay": replay}  # one that stopped has only the steps before its failure
for step in replay.passed_steps():
    last, ratio = ratio, cb.ratio(workload, step.after.policy())
    checks[f"c does not rise in step {step.number}"] = cb.sign(ratio - last) <= 0
    if step.case in ("a", "b"):  # a pass is added, or removed
        _, rising, fixed = step.taken
        s, t = (rising, fixed) if step.case == "a" else (fixed, rising)
        i, j = types[s], types[t]
        k, bound = abs(step.k), N_star[i][j]
        move = f"rises to {k} ≤" if step.case == "a" else f"falls from {k} >"
        print(
            f"step {step.number:2}: N({names[s]}, {names[t]}) {move} N*({i + 1}, {j + 1})", end=""
        )
        print(f" = {bound}; c/c_FCFS = {ratio.evalf(6)} ({step.effect})")
        checks[f"step {step.number} moves N towards N*"] = (k <= bound) == (step.case == "a")

checks["the last ratio is γ-CounterBoost's"] = cb.sign(ratio - cb.optimal_ratio(workload)) == 0
raise SystemExit(cb.conclude("γ-CounterBoost is no worse than this policy", checks))
