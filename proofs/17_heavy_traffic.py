"""Theorem 5: as the load tends to 1, c/c_FCFS tends to Π E[S_j]^(−p_j E[S_j]), as γ-Boost's does.

A few loads only sample a limit. `verify --coq` proves it.
"""

import sympy

import counterboost as cb

p = sympy.Rational(2, 3), sympy.Rational(1, 3)
means = sympy.Rational(1, 2), sympy.Integer(2)  # E[S] must be 1
laws = cb.exponential(means[0]), cb.erlang(means[1], phases=2)

limit = sympy.prod(mean ** (-chance * mean) for chance, mean in zip(p, means))
print(f"the limit is {limit} ≈ {limit.evalf(7)}")

checks = []
for nines in (1, 2, 3, 4):
    slack = sympy.Rational(1, 10**nines)
    ratios = cb.compare(cb.RealQueue(1 - slack, zip(p, laws))).ratios
    ours, theirs = ratios["counterboost"], ratios["gamma_boost"]
    print(f"load 0.{'9' * nines:4}: γ-CounterBoost {ours.evalf(7)}, γ-Boost {theirs.evalf(7)}")
    checks += [cb.sign(slack**2 - (ratio - limit) ** 2) > 0 for ratio in (ours, theirs)]

raise SystemExit(cb.conclude("at these loads both are within 1 − load of the limit", checks))
