"""Whether a formula is 0 whatever its arguments. Both tests give up past a limit on their work."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Sequence
from math import prod
from typing import Any, Self

from flint import fmpq, fmpq_mpoly_ctx

MAX_OPERATIONS = 500_000
MAX_TERM_PAIRS = 2_000_000
"""That all the products of polynomials in one formula may multiply."""

Function = Callable[[list[Any]], Any]
"""A formula in +, −, ×, ÷ and whole powers."""


class _TooLong(Exception):
    pass


class _Operators:
    """All of a field's operators, from `apply` and `lift`."""

    def lift(self, value: Any) -> Self:
        raise NotImplementedError

    def apply(self, operator: str, other: Self) -> Self:
        raise NotImplementedError

    def __add__(self, other: Any) -> Self:
        return self.apply("+", self.lift(other))

    def __mul__(self, other: Any) -> Self:
        return self.apply("*", self.lift(other))

    def __truediv__(self, other: Any) -> Self:
        return self.apply("/", self.lift(other))

    __radd__, __rmul__ = __add__, __mul__

    def __sub__(self, other: Any) -> Self:
        return self.apply("+", self.lift(other) * -1)

    def __rsub__(self, other: Any) -> Self:
        return self.lift(other).apply("+", self * -1)

    def __rtruediv__(self, other: Any) -> Self:
        return self.lift(other) / self

    def __pow__(self, exponent: int) -> Self:
        value = self.lift(1)
        for bit in f"{abs(exponent):b}":
            value = value * value * self if bit == "1" else value * value
        return value if exponent >= 0 else 1 / value


class _Computation(_Operators):
    """Two values have the same `number` just when the same operations made them."""

    def __init__(self, numbers: dict[Hashable, int], made_by: Hashable) -> None:
        if len(numbers) > MAX_OPERATIONS:
            raise _TooLong
        self._numbers, self.number = numbers, numbers.setdefault(made_by, len(numbers))

    def lift(self, value: Any) -> Self:
        return value if isinstance(value, type(self)) else type(self)(self._numbers, value)

    def apply(self, operator: str, other: Self) -> Self:
        return type(self)(self._numbers, (operator, self.number, other.number))


class _RationalFunction(_Operators):
    """In lowest terms. `budget` has one entry: the work that is left, shared by all values."""

    def __init__(self, above: Any, below: Any, budget: list[int]) -> None:
        common = below.gcd(above)
        self.above, self.below, self._budget = above / common, below / common, budget

    def lift(self, value: Any) -> Self:
        if isinstance(value, type(self)):
            return value
        constant = self.above.context().constant
        return type(self)(constant(value), constant(1), self._budget)

    def apply(self, operator: str, other: Self) -> Self:
        a, b, c, d = self.above, self.below, other.above, other.below
        self._budget[0] -= (len(a) + len(b)) * (len(c) + len(d)) + a.total_degree() ** 2
        if self._budget[0] < 0:
            raise _TooLong
        if operator == "+":
            return type(self)(a * d + c * b, b * d, self._budget)
        return type(self)(*((a * c, b * d) if operator == "*" else (a * d, b * c)), self._budget)


def same_computation(first: Function, second: Function, arguments: int) -> bool:
    """Whether the two apply the very same operations to their arguments."""
    numbers: dict[Hashable, int] = {}
    symbols = [_Computation(numbers, ("argument", n)) for n in range(arguments)]
    try:
        return symbols[0].lift(first(symbols)).number == symbols[0].lift(second(symbols)).number
    except _TooLong:
        return False


def _expanded(
    formula: Function, arguments: Sequence[fmpq | int], term_pairs: int | None = None
) -> _RationalFunction | None:
    """A rational argument stands for itself, and an `int` for the variable with that number."""
    ring = fmpq_mpoly_ctx.get(("x", 1 + max(n for n in (0, *arguments) if type(n) is int)))
    budget, one = [term_pairs or MAX_TERM_PAIRS], ring.constant(1)
    values = [
        _RationalFunction(ring.gen(x) if type(x) is int else ring.constant(x), one, budget)
        for x in arguments
    ]
    try:
        return values[0].lift(formula(values))
    except _TooLong:
        return None


def is_always_zero(formula: Function, arguments: Sequence[fmpq | int]) -> bool:
    """False also if the formula is too long to tell."""
    value = _expanded(formula, arguments)
    return value is not None and bool(value.above.is_zero())


def has_few_terms(formula: Function, arguments: Sequence[fmpq | int], most: int) -> bool:
    value = _expanded(formula, arguments)
    return value is not None and len(value.above) + len(value.below) <= most


def can_expand(formula: Function, elements: Sequence[Any], term_pairs: int) -> bool:
    """Whether sympy could run the formula on these elements of one of its function fields.

    FLINT does the same products first, hundreds of times as fast, and counts them.
    """

    def at(polynomial: Any, point: list[Any]) -> Any:
        monomials = (
            prod(map(pow, point, powers)) * fmpq(int(c.numerator), int(c.denominator))
            for powers, c in polynomial.terms()
        )
        return sum(monomials, point[0].lift(0))

    def composed(point: list[Any]) -> Any:
        return formula([at(x.numer, point) / at(x.denom, point) for x in elements])

    return _expanded(composed, range(elements[0].field.ngens), term_pairs) is not None
