"""Theorem 5: as the load tends to 1, c/c_FCFS tends to Π E[S_j]^(−p_j E[S_j]), as γ-Boost's does.

A few loads only sample a limit, so they can bear it out, but never refute it. `verify --coq`
proves it.
"""

import sympy

import counterboost as cb

p = sympy.Rational(2, 3), sympy.Rational(1, 3)
means = sympy.Rational(1, 2), sympy.Integer(2)
laws = cb.exponential(means[0]), cb.erlang(means[1], phases=2)

if len(laws) != len(p):
    print("Each type needs one probability and one law.")
    raise SystemExit(2)

queue = cb.RealQueue(0.5, zip(p, laws))
p, means = queue.probabilities, [law.moments()[0].to_sympy() for law in laws]
unit = sum(chance * mean for chance, mean in zip(p, means))  # the paper takes E[S] = 1
means = [mean / unit for mean in means]

limit = sympy.prod(mean ** (-chance * mean) for chance, mean in zip(p, means))
print(f"the limit is {limit} ≈ {limit.evalf(7)}")

for nines in (1, 2, 3, 4):
    ratios = cb.compare(queue.at_load(1 - sympy.Rational(1, 10**nines))).ratios
    ours, theirs = ratios["counterboost"], ratios["gamma_boost"]
    print(f"load 0.{'9' * nines:4}: γ-CounterBoost {ours.evalf(7)}, γ-Boost {theirs.evalf(7)}")


def is_near(x: sympy.Expr, within: str) -> bool:
    return cb.sign(sympy.Rational(within) ** 2 - (x - limit) ** 2) > 0


checks = {
    "`cb.heavy_traffic_limit` agrees": is_near(cb.heavy_traffic_limit(queue), "1e-30"),
    "γ-CounterBoost is that near": is_near(ours, "1e-3") or "undecided",
    "γ-Boost is that near": is_near(theirs, "1e-3") or "undecided",
}
raise SystemExit(cb.conclude("at the last load, both are within 0.001 of the limit", checks))
