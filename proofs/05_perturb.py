"""Lemma 4: square roots of primes keep N, and make the boosts independent."""

from itertools import product

import sympy

import counterboost as cb

start = [sympy.Rational(x) for x in ("2.42", "1.95", "3.72", "4.23")]
target = [sympy.Rational(x) for x in ("3.18", "2.06", "5.75", "3.79")]
c = 10

start, target, D = cb.Policy(start).boosts, cb.Policy(target).boosts, len(start)
if len(target) != D or not all(x.is_Rational for x in start + target):
    print("Lemma 4 starts from two lists of the same length, which Lemma 3 has made rational.")
    raise SystemExit(2)

roots = [sympy.sqrt(sympy.prime(n + 1)) for n in range(2 * D)]
epsilons = [root / (cb.floor(roots[-1]) + 1) for root in roots]  # each is below 1


def perturbed(b: list[sympy.Expr], epsilons: list[sympy.Expr]) -> list[sympy.Expr]:
    """The larger a boost, the larger its ε."""
    most = 1 - max(cb.fractional_part(x - y) for x, y in product(b, repeat=2))
    own = dict(zip(sorted(range(D), key=b.__getitem__), epsilons))
    return [b[s] + most * own[s] for s in range(D)]


low, high = perturbed(start, epsilons[:D]), [x + c for x in perturbed(target, epsilons[D:])]
if any(cb.sign(y - x) <= 0 for x, y in product(low, high)):
    print(f"c = {c} is too small: Lemma 4 asks that it lift every target above every start.")
    raise SystemExit(2)
for name, boosts in (("b", low), ("b*", high)):
    for s, boost in enumerate(boosts, start=1):
        print(f"{name}({s}) = {boost} ≈ {boost.evalf(5)}")

# The roots and 1 are independent, so the boosts are if their coefficients have full rank.
coefficients = sympy.Matrix([[x.coeff(root) for root in roots] for x in low + high])
checks = {
    "the start keeps its N": cb.Policy(low).table == cb.Policy(start).table,
    "the target keeps its N": cb.Policy(high).table == cb.Policy(target).table,
    "the coefficients have full rank": coefficients.rank() == 2 * D,
    "each boost is below its target": all(cb.sign(y - x) > 0 for x, y in zip(low, high)),
}

# The same in sympy's algebraic numbers, for up to three boosts. All lie in one number field, in
# which each is a list of rational coordinates. With 1 they are independent if those have full rank.
some = low[:3]
theta = sum(root for root in roots if any(x.has(root) for x in some))
numbers = [sympy.to_number_field(x, theta) for x in (1, *some)]
degree = numbers[0].minpoly.degree()
rows = [[0] * (degree - len(x.coeffs())) + x.coeffs() for x in numbers]
rank, names = sympy.Matrix(rows).rank(), ", ".join(f"b({s + 1})" for s in range(len(some)))
print(f"1, {names} are {type(numbers[1]).__name__}s of Q({theta}), which has degree {degree}")
print(f"their coordinates have rank {rank}")
checks["each root doubles the field's degree"] = degree == 2 ** len(some)
checks["the coordinates have full rank"] = rank == len(numbers)

raise SystemExit(cb.conclude("N is kept, the boosts are independent, and b < b*", checks))
