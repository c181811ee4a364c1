"""Theorem 3: one more pass, from k places back, helps exactly when k ≤ N*(i, j).

The change in the prefactor is the paper's criterion times something positive, for every workload.
"""

import sympy

import counterboost as cb

distances = (1, 2, 3)  # the values of k, each at least 1

w1, w2, S1, S2 = sympy.symbols("w1 w2 S1 S2", positive=True)
p = w1 / (w1 + w2)  # so that the signs of p and 1 − p can be seen
workload, S = cb.Workload([p, 1 - p], [S1, S2]), p * S1 + (1 - p) * S2

checks = {}
for k in distances:
    change = cb.ratio(workload, cb.Policy([k, 0])) - cb.ratio(workload, cb.Policy([k - 1, 0]))
    criterion = S**k * S2 * (S1 - 1) - S1 * (S2 - 1)  # at most 0 exactly when k ≤ N*(1, 2)
    quotient = sympy.factor(change / criterion)
    print(f"k = {k}: change / criterion =", quotient)
    checks[f"the quotient is positive for k = {k}"] = quotient.is_positive

raise SystemExit(cb.conclude("each change has the sign of the criterion", checks))
