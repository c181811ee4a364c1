"""Lemma 3: rounding to enough digits makes boosts rational, and keeps N."""

from itertools import count, product

import sympy

import counterboost as cb

b = [sympy.sqrt(2), sympy.sqrt(2) - 2, sympy.pi, sympy.Rational(29, 7)]

b = cb.Policy(b).boosts  # as exact numbers, however they were written
pairs = list(product(range(len(b)), repeat=2))

# The least n with 10^−n < 1 − max {b(s) − b(s′)}.
rooms = [1 - cb.fractional_part(b[s] - b[t]) for s, t in pairs]
n = next(n for n in count(1) if all(cb.sign(x - sympy.Rational(1, 10**n)) > 0 for x in rooms))

# Halves go up, so that boosts a whole number apart stay so.
rounded = [sympy.Rational(cb.floor(x * 10**n + sympy.S.Half), 10**n) for x in b]
print(f"n = {n}")
for s, (old, new) in enumerate(zip(b, rounded), start=1):
    print(f"b({s}) = {old} becomes {new}")

checks = {
    f"⌊b({s + 1}) − b({t + 1})⌋ is kept": cb.floor(b[s] - b[t]) == cb.floor(rounded[s] - rounded[t])
    for s, t in pairs
}
checks["`cb.rationalise` rounds alike"] = tuple(rounded) == cb.rationalise(cb.Policy(b)).boosts
raise SystemExit(cb.conclude("every floor is kept, and so is N", checks))
