"""The proof's numbers as sympy expressions: a twin of the basis that shares none of its arithmetic.

A boost is a rational combination of square roots of primes. Its vector is read from the expression.
Its sign and floor come from rational bounds on the roots, for sympy's own can be wrong near a tie.
"""

from __future__ import annotations

from dataclasses import replace
from functools import cached_property, lru_cache
from itertools import count, permutations
from typing import Any

import sympy
from flint import fmpq

from counterboost.exact.convert import real
from counterboost.exact.real import Real
from counterboost.outcomes import Refuted
from counterboost.paper.model.policy import Policy
from counterboost.paper.proof.basis import EPSILON, RATIONAL, Basis, Coordinate, Coordinates, Vector
from counterboost.paper.proof.prepare import Setup

BITS = 64


@lru_cache(maxsize=4096)
def _root_below(root: sympy.Expr, bits: int) -> int:
    """⌊root·2^bits⌋, for 1 or the square root of a prime."""
    return int(sympy.integer_nthroot(int(root**2) << 2 * bits, 2)[0])


def bounds(number: sympy.Expr, bits: int) -> tuple[int, int]:
    """Integers below and above number·2^bits."""
    low = high = 0
    for term in sympy.Add.make_args(number):
        share, root = term.as_coeff_Mul()
        below = _root_below(root, bits)
        ends = share.p * below, share.p * (below + 1)
        low, high = low + min(ends) // share.q, high + max(ends) // share.q + 1
    return low, high


@lru_cache(maxsize=1 << 14)
def floor(number: sympy.Expr) -> int:
    """Roots of distinct primes are independent, so only a `Rational` can be an integer."""
    if number.is_Rational:
        return int(number.p // number.q)
    brackets = ((bits, *bounds(number, bits)) for bits in (BITS << n for n in count()))
    return next(low >> bits for bits, low, high in brackets if low >> bits == high >> bits)


class Expression(Vector):
    """A number of the proof. It is its own `value`, and equal numbers have equal expressions."""

    basis: SympyBasis

    def __init__(self, basis: SympyBasis, expression: sympy.Expr) -> None:
        self.basis, self.expression = basis, expression

    @cached_property
    def coordinates(self) -> Coordinates:  # type: ignore[override]
        """Each root belongs to one number of the basis. What they leave over is rational."""
        found, rest = {}, self.expression.as_coeff_Add()[0]
        for root, share in self.expression.as_coefficients_dict().items():
            if root != 1:
                dimension, whole, scale = self.basis.owners[root]
                found[dimension] = share / scale
                rest -= whole * found[dimension]
        found[RATIONAL] = rest
        return {n: int(c) if c.q == 1 else fmpq(int(c.p), int(c.q)) for n, c in found.items() if c}

    @property
    def low(self) -> int:  # type: ignore[override]
        return bounds(self.expression, self.basis.bits)[0]

    @property
    def high(self) -> int:  # type: ignore[override]
        return bounds(self.expression, self.basis.bits)[1]

    def __add__(self, other: Any) -> Expression:
        return Expression(self.basis, self.expression + other.expression)

    def __sub__(self, other: Any) -> Expression:
        return Expression(self.basis, self.expression - getattr(other, "expression", other))

    def __rsub__(self, other: Any) -> Expression:
        return Expression(self.basis, other - self.expression)

    def __lt__(self, other: Any) -> bool:
        if self.near[1] < other.near[0] or other.near[1] < self.near[0]:
            return bool(self.near < other.near)
        return floor(self.expression - other.expression) < 0

    @cached_property
    def near(self) -> tuple[int, int]:
        return bounds(self.expression, BITS)

    def floor(self) -> int:
        return floor(self.expression)

    def fractional_part(self) -> Vector:
        return self.plus(-self.floor())

    def value(self) -> Any:
        return self

    def as_real(self) -> Real:
        """For messages alone."""
        return real(self.expression)

    def to_sympy(self) -> sympy.Expr:
        return self.expression

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Expression) and self.expression == other.expression

    def __hash__(self) -> int:
        return hash(self.expression)


class SympyBasis(Basis):
    """`numbers` are 1, ε, the starts and the targets. The two policies serve only for their N."""

    def __init__(self, twin: Basis, numbers: list[sympy.Expr]) -> None:
        self.contexts, self.start, self.target = twin.contexts, twin.start, twin.target
        self.first_start, self.first_target = twin.first_start, twin.first_target
        self.bits, self._nudges, self.numbers = twin.bits, {}, numbers
        self.owners = {}
        for dimension, number in enumerate(numbers[EPSILON:], start=EPSILON):
            whole, irrational = number.as_coeff_Add()
            scale, root = irrational.as_coeff_Mul()
            self.owners[root] = dimension, whole, scale
        self._name_vectors(len(numbers))

    def multiple(self, amount: Coordinate, dimension: int = RATIONAL) -> Vector:
        share = sympy.Rational(int(amount.numerator), int(amount.denominator))
        return Expression(self, share * self.numbers[dimension])

    def meeting(self, rising: int, fixed: int, k: Coordinate) -> Vector:
        return (self.targets[fixed] - self.starts[rising]).plus(k)

    def to_sympy(self) -> sympy.Matrix:
        return sympy.Matrix(self.numbers)


def _perturbed(policy: Policy, primes: list[int], divisor: int) -> list[sympy.Expr]:
    """Lemma 4: the k-th smallest boost gains ε_max·√q_k/⌈√q_2D⌉."""
    boosts = policy.boosts
    gaps = (a - b - floor(a - b) for a, b in permutations(set(boosts), 2))
    epsilon_max = 1 - max(gaps, default=sympy.S.Zero)
    prime_of = dict(zip(sorted(range(len(boosts)), key=boosts.__getitem__), primes))
    return [b + epsilon_max * sympy.sqrt(prime_of[s]) / divisor for s, b in enumerate(boosts)]


def in_sympy(setup: Setup) -> Setup:
    """Lemma 4 again, in sympy, from the rounded boosts. It must give the same basis."""
    contexts, shift = setup.basis.contexts, setup.perturbed.shift
    size = contexts.count
    primes = [int(sympy.prime(n + 1)) for n in range(2 * size + 1)]
    divisor = floor(sympy.sqrt(primes[-2])) + 1
    start = _perturbed(setup.rounded_start, primes[:size], divisor)
    target = _perturbed(setup.rounded_target.widened(contexts.window), primes[size:], divisor)
    lifted = (boost + sympy.Rational(int(shift.p), int(shift.q)) for boost in target)
    basis = SympyBasis(setup.basis, [sympy.S.One, sympy.sqrt(primes[-1]), *start, *lifted])
    if basis.to_sympy() != setup.basis.to_sympy():
        raise Refuted("perturb", "Lemma 4 gives another basis in sympy")
    return replace(setup, perturbed=replace(setup.perturbed, basis=basis))
