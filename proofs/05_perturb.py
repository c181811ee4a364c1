"""Lemma 4: square roots of primes keep N, and make the boosts independent."""

from itertools import product

import sympy

import counterboost as cb

start = [sympy.Rational(x) for x in ("2.42", "1.95", "3.72", "4.23")]
target = [sympy.Rational(x) for x in ("3.18", "2.06", "5.75", "3.79")]
c, D = 10, len(start)

roots = [sympy.sqrt(sympy.prime(n + 1)) for n in range(2 * D)]
epsilons = [root / (cb.floor(roots[-1]) + 1) for root in roots]  # each is below 1


def perturbed(b: list[sympy.Expr], epsilons: list[sympy.Expr]) -> list[sympy.Expr]:
    """The larger a boost, the larger its ε."""
    most = 1 - max(cb.fractional_part(x - y) for x, y in product(b, repeat=2))
    own = dict(zip(sorted(range(D), key=b.__getitem__), epsilons))
    return [b[s] + most * own[s] for s in range(D)]


low, high = perturbed(start, epsilons[:D]), [x + c for x in perturbed(target, epsilons[D:])]
for name, boosts in (("b", low), ("b*", high)):
    for s, boost in enumerate(boosts, start=1):
        print(f"{name}({s}) = {boost} ≈ {boost.evalf(5)}")

# The roots and 1 are independent, so the boosts are if their coefficients have full rank.
coefficients = sympy.Matrix([[x.coeff(root) for root in roots] for x in low + high])
checks = [
    cb.Policy(low).table == cb.Policy(start).table,
    cb.Policy(high).table == cb.Policy(target).table,
    coefficients.rank() == 2 * D,
    all(cb.sign(y - x) > 0 for x, y in zip(low, high)),
]

# The same in sympy's algebraic numbers, for the first three boosts. All lie in one number field,
# in which each is a list of rational coordinates. With 1 they are independent if those have rank 4.
some = low[:3]
theta = sum(root for root in roots if any(x.has(root) for x in some))
numbers = [sympy.to_number_field(x, theta) for x in (1, *some)]
degree = numbers[0].minpoly.degree()
rows = [[0] * (degree - len(x.coeffs())) + x.coeffs() for x in numbers]
rank = sympy.Matrix(rows).rank()
print(f"b(1) to b(3) are {type(numbers[1]).__name__}s of Q({theta}), which has degree {degree}")
print(f"together with 1, their coordinates have rank {rank}")
checks += [degree == 2**3, rank == 4]

raise SystemExit(cb.conclude("N is kept, the boosts are independent, and b < b*", checks))
