"""Rational combinations of square roots: a field in which zero is recognised on sight."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Mapping
from contextlib import suppress
from functools import lru_cache
from math import gcd, isqrt
from operator import mul
from typing import TypeVar

import sympy
from flint import arb, fmpq, fmpz

from counterboost.exact.long_numbers import is_printable, rational_to_sympy
from counterboost.exact.real import MAX_BITS, Arithmetic, Real
from counterboost.outcomes import BadInput

FACTORED_BELOW = 1 << 48
"""Radicands below this are made square-free. Larger ones are never factored."""
MAX_PRODUCT_TERMS = 1 << 16
_BRACKET_SCALE = fmpz(1 << 60)

Element = TypeVar("Element")


def coprime_base(numbers: Iterable[int]) -> list[int]:
    """Pairwise coprime integers above 1 whose powers multiply to each of the numbers."""
    base: list[int] = []
    waiting = list(numbers)
    while waiting:
        number = waiting.pop()
        if number == 1:
            continue
        shared = next((member for member in base if gcd(member, number) > 1), None)
        if shared is None:
            base.append(number)
        else:
            base.remove(shared)
            common = gcd(shared, number)
            waiting += [common, shared // common, number // common]
    return sorted(base)


def multiplicity(factor: int, number: int) -> int:
    count = 0
    while number % factor == 0:
        number //= factor
        count += 1
    return count


def power(
    base: Element,
    exponent: int,
    one: Element,
    times: Callable[[Element, Element], Element],
    invert: Callable[[Element], Element],
) -> Element:
    """By repeated squaring, in any field."""
    value, factor = one, invert(base) if exponent < 0 else base
    for bit in f"{abs(exponent):b}":
        value = times(value, value)
        if bit == "1":
            value = times(value, factor)
    return value


@lru_cache(maxsize=1 << 14)
def _root_below(radicand: int) -> fmpz:
    return (radicand * _BRACKET_SCALE**2).isqrt()


def _is_square(number: int) -> bool:
    return bool(fmpz(number).is_square())


def _add_term(terms: dict[int, fmpq], radicand: int, coefficient: fmpq) -> None:
    """Add coefficient·√radicand, keeping the roots in `terms` independent over ℚ."""
    if radicand not in terms and max(radicand, 1, *terms) >= FACTORED_BELOW:
        # √a is a rational multiple of √b exactly when ab is a square; no factoring is needed.
        for known in (1, *terms):
            if _is_square(known * radicand):
                coefficient, radicand = coefficient * isqrt(known * radicand) / known, known
                break
    if total := terms[radicand] + coefficient if radicand in terms else coefficient:
        terms[radicand] = total
    else:
        terms.pop(radicand, None)


class Surd(Arithmetic):
    """Σ coefficient·√radicand, where no two radicands have a square product.

    Such roots are independent over ℚ, so the number is zero exactly when it has no terms.

    >>> (1 / (Surd.sqrt(2) - 1)).floor()
    2
    """

    __slots__ = ("terms",)
    patience = MAX_BITS

    def __init__(self, value: fmpq | int = 0) -> None:
        self.terms: Mapping[int, fmpq] = {1: fmpq(value)} if value != 0 else {}

    @staticmethod
    def _of(terms: Mapping[int, fmpq]) -> Surd:
        number = Surd.__new__(Surd)
        number.terms = terms
        return number

    @classmethod
    def sqrt(cls, value: fmpq | int) -> Surd:
        square = fmpq(value)
        if square < 0:
            raise BadInput("the square root of a negative number is not real")
        if square == 0:
            return cls()
        radicand, coefficient = int(square.p * square.q), fmpq(1, square.q)
        if radicand < FACTORED_BELOW:
            for prime, count in fmpz(radicand).factor():
                root = int(prime) ** (count // 2)
                radicand, coefficient = radicand // root**2, coefficient * root
        terms: dict[int, fmpq] = {}
        _add_term(terms, radicand, coefficient)
        return cls._of(terms)

    def rational(self) -> fmpq | None:
        return self.terms.get(1, fmpq(0)) if self.terms.keys() <= {1} else None

    def enclose(self, bits: int) -> arb:
        if len(self.terms) == 1 and 1 in self.terms:
            return arb(self.terms[1])
        return sum((arb(n).sqrt() * c for n, c in self.terms.items()), arb(0))

    def equals(self, value: fmpq) -> bool:
        return not (self - value).terms

    def _bracket(self) -> tuple[fmpq, fmpq]:
        """Two rationals on either side. They settle most questions, and cost less than a ball."""
        centre = error = fmpq(0)
        for radicand, coefficient in self.terms.items():
            centre, error = centre + coefficient * _root_below(radicand), error + abs(coefficient)
        return (centre - error) / _BRACKET_SCALE, (centre + error) / _BRACKET_SCALE

    def compare(self, value: fmpq | int) -> int:
        if (exact := self.rational()) is not None:
            return int(exact > value) - int(exact < value)
        low, high = self._bracket()
        return 1 if low > value else -1 if high < value else super().compare(value)

    def floor(self) -> int:
        if (exact := self.rational()) is not None:
            return int(exact.floor())
        low, high = self._bracket()
        return int(floor) if (floor := low.floor()) == high.floor() else super().floor()

    def __float__(self) -> float:
        exact = self.rational()
        if exact is not None and exact.height_bits() < 1000:
            return int(exact.p) / int(exact.q)
        return super().__float__()

    def shifted(self, offset: fmpq | int) -> Surd:
        return self + offset

    def scaled(self, factor: fmpq | int) -> Surd:
        return Surd._of({n: c * factor for n, c in self.terms.items()} if factor != 0 else {})

    def negated(self) -> Surd:
        return -self

    def minus(self, other: Real) -> Surd | None:
        return self - other if isinstance(other, Surd) else None

    def to_sympy(self) -> sympy.Expr:
        return self._sum() if len(self.terms) < 2 else self._as_sympy(self._sum())

    def closed_form(self) -> sympy.Expr | None:
        return None if len(self.terms) < 2 else self._sum()

    def _sum(self) -> sympy.Expr:
        return sympy.Add(*(_term_to_sympy(n, c) for n, c in self.terms.items()))

    def recognised_rational(self) -> fmpq | None:
        return self.rational()

    @property
    def leading_bits(self) -> tuple[int, ...]:
        return self._find_leading_bits()

    @property
    def identity(self) -> str:
        return str(self)

    def printed(self, latex: bool = False) -> str:
        if not latex:
            return f"({self})"
        text = re.sub(r"\*sqrt\((\d+)\)", r" \\sqrt{\1}", str(self))
        return rf"\left({text}\right)"

    def bit_length(self) -> int:
        """The size of the largest integer that it takes to write the number."""
        sizes = (max(n.bit_length(), c.height_bits()) for n, c in self.terms.items())
        return int(max(sizes, default=0))

    def conjugate(self, generator: int) -> Surd:
        """The image under √generator ↦ −√generator, for one of `generators`."""
        odd = {n for n in self.terms if multiplicity(generator, n) % 2}
        return Surd._of({n: -c if n in odd else c for n, c in self.terms.items()})

    def inverse(self, times: Callable[[Surd, Surd], Surd] = mul) -> Surd:
        """Multiply by conjugates until the denominator is rational. `times` may meter the work."""
        if not self.terms:
            raise ZeroDivisionError("division by zero")
        above, below = Surd(1), self
        while (exact := below.rational()) is None:
            conjugate = below.conjugate(generators([below])[0])
            above, below = times(above, conjugate), times(below, conjugate)
        return times(above, Surd(1 / exact))

    def __add__(self, other: Surd | fmpq | int) -> Surd:
        terms = dict(self.terms)
        for radicand, coefficient in _surd(other).terms.items():
            _add_term(terms, radicand, coefficient)
        return Surd._of(terms)

    def __mul__(self, other: Surd | fmpq | int) -> Surd:
        if not isinstance(other, Surd):
            return self.scaled(other)
        if len(self.terms) * len(other.terms) > MAX_PRODUCT_TERMS:
            raise BadInput(f"a product has more than {MAX_PRODUCT_TERMS:,} square roots")
        terms: dict[int, fmpq] = {}
        for m, a in self.terms.items():
            for n, b in other.terms.items():
                common = gcd(m, n)
                radicand, coefficient = m * n // common**2, a * b * common
                if radicand < FACTORED_BELOW <= max(m, n):
                    # An unfactored radicand may have left a square behind.
                    ((radicand, root),) = Surd.sqrt(radicand).terms.items()
                    coefficient *= root
                _add_term(terms, radicand, coefficient)
        return Surd._of(terms)

    def __pow__(self, exponent: int) -> Surd:
        return power(self, exponent, Surd(1), mul, Surd.inverse)

    __radd__ = __add__
    __rmul__ = __mul__

    def __neg__(self) -> Surd:
        return self.scaled(-1)

    def __sub__(self, other: Surd | fmpq | int) -> Surd:
        terms = dict(self.terms)
        for radicand, coefficient in _surd(other).terms.items():
            _add_term(terms, radicand, -coefficient)
        return Surd._of(terms)

    def __rsub__(self, other: fmpq | int) -> Surd:
        return -self + other

    def __truediv__(self, other: Surd | fmpq | int) -> Surd:
        return self * _surd(other).inverse()

    def __rtruediv__(self, other: fmpq | int) -> Surd:
        return self.inverse() * other

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Surd | fmpq | int) and not (self - other).terms

    def __hash__(self) -> int:
        exact = self.rational()
        if exact is not None:
            return hash(exact)
        # A term's signed square is the same however its radicand is written.
        squares = (c * abs(c) * n for n, c in self.terms.items())
        return hash(frozenset((int(square.p), int(square.q)) for square in squares))

    def __lt__(self, other: Surd | fmpq | int) -> bool:
        return (self - other).sign() < 0

    def __gt__(self, other: Surd | fmpq | int) -> bool:
        return (self - other).sign() > 0

    def __str__(self) -> str:
        """In the syntax of instance files."""
        terms = sorted(self.terms.items())
        parts = [str(c) if n == 1 else f"{c}*sqrt({fmpz(n)})" for n, c in terms]
        return " + ".join(parts).replace("+ -", "- ") or "0"

    def __repr__(self) -> str:
        return f"Surd({self})"


class Rounded(Surd):
    """A decimal as it was written. It is taken exactly, but may stand for a number `slack` away."""

    __slots__ = ("slack",)

    def __init__(self, value: fmpq, slack: fmpq) -> None:
        super().__init__(value)
        self.slack = slack


def _term_to_sympy(radicand: int, coefficient: fmpq) -> sympy.Expr:
    """A term that sympy cannot form or print stays one exact atom, which `real` takes back."""
    if radicand == 1:
        return rational_to_sympy(coefficient)
    if all(map(is_printable, (radicand, int(coefficient.p), int(coefficient.q)))):
        # sympy 1.14 raises this when it splits a radicand into two close factors, one composite.
        with suppress(ValueError):
            return rational_to_sympy(coefficient) * sympy.sqrt(radicand)
    return Surd._of({radicand: coefficient}).as_atom()


def _surd(value: Surd | fmpq | int) -> Surd:
    return value if isinstance(value, Surd) else Surd(value)


def generators(numbers: Iterable[Surd]) -> list[int]:
    """Coprime non-squares whose roots generate a field that holds all the numbers."""
    radicands = {radicand for number in numbers for radicand in number.terms}
    return [
        member
        for member in coprime_base(radicands)
        if not _is_square(member) and any(multiplicity(member, n) % 2 for n in radicands)
    ]
