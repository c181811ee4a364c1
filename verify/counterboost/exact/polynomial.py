"""Polynomials over the surds, and exact arithmetic at one of their real roots."""

from __future__ import annotations

from collections.abc import Iterable
from itertools import zip_longest
from math import lcm
from operator import mul
from typing import Any

import sympy
from flint import arb, fmpq, fmpq_poly, fmpz_poly
from sympy.printing.precedence import precedence
from sympy.printing.pretty.stringpict import prettyForm

from counterboost.exact.convert import Number, surd
from counterboost.exact.precision import working_precision
from counterboost.exact.real import MAX_BITS, Real, precisions
from counterboost.exact.surd import Surd, generators, power
from counterboost.outcomes import Undecided


class Polynomial:
    """Σ coefficients[n]·x^n."""

    def __init__(self, coefficients: Iterable[Surd]) -> None:
        self.coefficients = list(coefficients)
        while self.coefficients and self.coefficients[-1] == 0:
            self.coefficients.pop()

    def __bool__(self) -> bool:
        return bool(self.coefficients)

    def __add__(self, other: Polynomial) -> Polynomial:
        pairs = zip_longest(self.coefficients, other.coefficients, fillvalue=Surd())
        return Polynomial(a + b for a, b in pairs)

    def __mul__(self, other: Polynomial) -> Polynomial:
        product = [Surd()] * (len(self.coefficients) + len(other.coefficients))
        for m, a in enumerate(self.coefficients):
            for n, b in enumerate(other.coefficients):
                product[m + n] += a * b
        return Polynomial(product)

    def __divmod__(self, divisor: Polynomial) -> tuple[Polynomial, Polynomial]:
        rest, quotient = list(self.coefficients), list[Surd]()
        inverse = divisor.coefficients[-1].inverse()
        for shift in range(len(rest) - len(divisor.coefficients), -1, -1):
            quotient.append(rest[shift + len(divisor.coefficients) - 1] * inverse)
            for n, coefficient in enumerate(divisor.coefficients):
                rest[shift + n] -= quotient[-1] * coefficient
        return Polynomial(reversed(quotient)), Polynomial(rest)

    def gcd(self, other: Polynomial) -> Polynomial:
        while other:
            self, other = other, divmod(self, other)[1]
        return self * Polynomial([self.coefficients[-1].inverse()])

    def inverse_modulo(self, modulus: Polynomial) -> Polynomial | None:
        """None if the two have a common factor."""
        minus, old, new = Polynomial([Surd(-1)]), Polynomial([]), Polynomial([Surd(1)])
        while len(self.coefficients) > 1:
            quotient, rest = divmod(modulus, self)
            modulus, self, old, new = self, rest, new, old + minus * quotient * new
        return new * Polynomial([self.coefficients[0].inverse()]) if self else None

    def at(self, point: sympy.Expr) -> sympy.Expr:
        """Over one denominator, which keeps a separation bound small."""
        scale = lcm(*(int(x.q) for c in self.coefficients for x in c.terms.values()))
        terms = ((c * scale).to_sympy() * point**n for n, c in enumerate(self.coefficients))
        return sympy.Mul(sympy.Rational(1, scale), sympy.Add(*terms), evaluate=False)

    def is_proved_nonzero_at(self, point: Real, bits: int) -> bool:
        with working_precision(bits):
            x, value = point.enclose(bits), arb(0)
            for coefficient in reversed(self.coefficients):
                value = value * x + coefficient.enclose(bits)
        return bool(abs(value) > 0)

    def norm(self) -> fmpz_poly:
        """A multiple with integer coefficients: the product of the conjugates."""
        product = self
        while roots := generators(product.coefficients):
            product *= Polynomial(c.conjugate(roots[0]) for c in product.coefficients)
        return fmpq_poly([c.rational() for c in product.coefficients]).numer()


def _vanishing(factors: list[Polynomial], root: Real) -> int:
    """Which factor is zero at `root`, given that exactly one is."""
    left = list(range(len(factors)))
    for bits in precisions(MAX_BITS):
        left = [index for index in left if not factors[index].is_proved_nonzero_at(root, bits)]
        if len(left) == 1:
            return left[0]
    raise Undecided("cannot separate the roots of a polynomial")


def shares_root(candidate: Polynomial, defining: Polynomial, root: Real) -> bool:
    """Whether `candidate` is zero at `root`, a simple root of `defining`."""
    common = defining.gcd(candidate)
    return _vanishing([common, divmod(defining, common)[0]], root) == 0


def minimal_polynomial(defining: Polynomial, root: Real) -> sympy.Poly:
    factors = [factor.coeffs() for factor, _ in defining.norm().factor()[1]]
    chosen = factors[_vanishing([Polynomial(map(Surd, factor)) for factor in factors], root)]
    return sympy.Poly([int(c) for c in reversed(chosen)], sympy.Symbol("x"))


def algebraic_root(defining: Polynomial, root: Real) -> sympy.Expr:
    """`root` as a sympy number: in radicals up to degree 2, and otherwise a `CRootOf`."""
    minimal = minimal_polynomial(defining, root)
    integral = fmpz_poly([int(c) for c in reversed(minimal.all_coeffs())])
    for bits in precisions(MAX_BITS):
        with working_precision(bits):
            roots = [ball.real for ball, _ in integral.complex_roots() if ball.imag.is_zero()]
            near = [index for index, ball in enumerate(roots) if ball.overlaps(root.enclose(bits))]
        if len(near) == 1:
            return sympy.CRootOf(minimal, near[0], radicals=True)
    raise Undecided("cannot separate the roots of a polynomial")


class AlgebraicNumber(sympy.AlgebraicNumber):  # type: ignore[misc]
    """sympy's, and equal to it, but it keeps its brackets: sympy prints 2·(1 + √2) as 2*1 + √2."""

    @property
    def precedence(self) -> int:
        return int(precedence(self.as_expr()))

    def _latex(self, printer: Any) -> str:
        """This printer ignores precedence after a minus sign, so a sum always has its brackets."""
        text = str(printer._print(value := self.as_expr()))
        return rf"\left({text}\right)" if value.is_Add else text

    def _pretty(self, printer: Any) -> Any:
        """This one ignores it too, and takes a short fraction for an atom."""
        form = printer._print(value := self.as_expr())
        return prettyForm(*form.parens()) if value.is_Rational and value.q != 1 else form

    def __eq__(self, other: object) -> bool:
        return isinstance(other, sympy.AlgebraicNumber) and bool(self.args == other.args)

    __hash__ = sympy.AlgebraicNumber.__hash__  # it goes by the class's name, which is the same


def algebraic_number(number: Number) -> sympy.AlgebraicNumber:
    """A rational combination of square roots, with its minimal polynomial.

    sympy alone finds that polynomial very slowly when there are several roots.

    Parameters
    ----------
    number : number
        A rational combination of square roots of rationals.

    Returns
    -------
    sympy.AlgebraicNumber
        The same number. Its `minpoly` is the minimal polynomial.

    Raises
    ------
    BadInput
        If the number is of another kind, or has too many different roots.

    Examples
    --------
    >>> import counterboost as cb
    >>> cb.algebraic_number("sqrt(2) + sqrt(3)").minpoly.as_expr()
    x**4 - 10*x**2 + 1
    """
    value = surd(number, "the number")
    minimal = minimal_polynomial(Polynomial([-value, Surd(1)]), value)
    return AlgebraicNumber((minimal, value.to_sympy()))


class Quotient:
    """A rational function of x; with a `modulus`, of a root of that polynomial."""

    def __init__(
        self, above: Polynomial, below: Polynomial, modulus: Polynomial | None = None
    ) -> None:
        if modulus is not None:
            above, below = divmod(above, modulus)[1], divmod(below, modulus)[1]
        self.above, self.below, self.modulus = above, below, modulus

    @classmethod
    def variable(cls, modulus: Polynomial | None = None) -> Quotient:
        return cls(Polynomial([Surd(), Surd(1)]), Polynomial([Surd(1)]), modulus)

    def lift(self, value: Quotient | Surd | fmpq | int) -> Quotient:
        if isinstance(value, Quotient):
            return value
        return Quotient(Polynomial([Surd() + value]), Polynomial([Surd(1)]), self.modulus)

    def simplified(self) -> Quotient:
        """With no denominator, if it can be so, for then sums do not grow."""
        inverse = None if self.modulus is None else self.below.inverse_modulo(self.modulus)
        if inverse is None:
            return self
        return Quotient(self.above * inverse, Polynomial([Surd(1)]), self.modulus)

    def _make(self, above: Polynomial, below: Polynomial) -> Quotient:
        if self.modulus is None:
            common = below.gcd(above)
            above, below = divmod(above, common)[0], divmod(below, common)[0]
        return Quotient(above, below, self.modulus)

    def __add__(self, value: Quotient | int) -> Quotient:
        other = self.lift(value)
        above = self.above * other.below + other.above * self.below
        return self._make(above, self.below * other.below)

    def __mul__(self, value: Quotient | int) -> Quotient:
        other = self.lift(value)
        return self._make(self.above * other.above, self.below * other.below)

    def __truediv__(self, value: Quotient | int) -> Quotient:
        other = self.lift(value)
        return self._make(self.above * other.below, self.below * other.above)

    def __pow__(self, exponent: int) -> Quotient:
        return power(self, exponent, self.lift(1), mul, self.lift(1).__truediv__)

    __radd__ = __add__
    __rmul__ = __mul__

    def __sub__(self, value: Quotient | int) -> Quotient:
        return self + self.lift(value) * -1

    def __rtruediv__(self, value: int) -> Quotient:
        return self.lift(value) / self

    def __rsub__(self, value: int) -> Quotient:
        return self.lift(value) - self
