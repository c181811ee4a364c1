"""With two types γ-CounterBoost is Nudge-M, and no Nudge policy of the class 𝓕 beats it."""

import sympy

import counterboost as cb

workload = cb.Workload(probabilities=["3/5", "2/5"], transforms=[1.2, 2])

if workload.types != 2 or cb.sign(workload.transforms[1] - workload.transforms[0]) < 0:
    print("Nudge-M is for two types, of which the first has the smaller transform.")
    raise SystemExit(2)

(p1, p2), (S1, S2) = workload.probabilities, workload.transforms

M_opt = cb.floor(sympy.log(S1 * (S2 - 1) / (S2 * (S1 - 1))) / sympy.log(p1 * S1 + p2 * S2))
print(f"M_opt = {M_opt}, and N*(1, 2) = {cb.n_star(workload)[0][1]}")
if M_opt > 19:
    print(
        "The rule below is tried on every string of M_opt + 1 types, and here those are too many."
    )
    raise SystemExit(2)

# Nudge-M: a type-1 job passes the type-2 jobs among the last M arrivals.
nudge_m = cb.rule_ratio(workload, lambda types, k: (types[0], types[k]) == (1, 2), reach=M_opt)
checks = {
    "M_opt is N*(1, 2)": M_opt == cb.n_star(workload)[0][1],
    "Nudge-M has γ-CounterBoost's ratio": cb.sign(nudge_m - cb.optimal_ratio(workload)) == 0,
}

print("each member of 𝓕 with M = 2, as n(11), n(12), n(21), n(22):")
for member in cb.nudge_class(2):
    ratio = cb.ratio(workload, member.as_policy())  # it is a CCB policy too
    print(f"  {tuple(member.skips.values())}: c/c_FCFS = {ratio.evalf(6)}")
    checks[f"{tuple(member.skips.values())} is no better"] = cb.sign(ratio - nudge_m) >= 0

raise SystemExit(cb.conclude("Nudge-M_opt is γ-CounterBoost, and the best of these", checks))
