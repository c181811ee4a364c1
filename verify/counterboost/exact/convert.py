"""From what a user has (int, str, Fraction, sympy number) to a number with a proved sign."""

from decimal import Decimal
from math import prod
from numbers import Rational
from typing import Any, TypeAlias

import sympy
from flint import fmpq, fmpz

from counterboost.exact.parse import NumberReader
from counterboost.exact.real import Enclosure, Real
from counterboost.exact.surd import Surd, generators
from counterboost.exact.symbolic import Symbolic, to_rational
from counterboost.outcomes import BadInput, shorten

MAX_ROOTS_IN_A_POWER = 7

Number: TypeAlias = Any
"""An int, Fraction, string, real sympy number or `Real`. A float means the decimal it prints as."""


def real(value: Number) -> Real:
    """The value as a `Surd` where it is one, and otherwise as an enclosure."""
    if isinstance(value, Real):
        return value
    if isinstance(value, sympy.Expr):
        return _from_sympy(value)
    if isinstance(value, fmpq | fmpz):
        return Surd(value)
    if isinstance(value, Rational) and not isinstance(value, bool):
        return Surd(fmpq(int(value.numerator), int(value.denominator)))
    if isinstance(value, str | float | Decimal):
        return NumberReader().read(str(value))
    raise BadInput(f"{shorten(repr(value))} is not a number")


def surd(value: Number, name: str) -> Surd:
    number = real(value)
    if not isinstance(number, Surd):
        raise BadInput(f"{name} must be a rational combination of square roots")
    return number


def rational(value: Number, name: str) -> fmpq:
    number = real(value).rational()
    if number is None:
        raise BadInput(f"{name} must be rational")
    return number


def difference(left: Real, right: Real) -> Real:
    if left is right:
        return Surd()
    gap = left.minus(right)
    return real(left.to_sympy() - right.to_sympy()) if gap is None else gap


def without_floats(expression: sympy.Expr) -> sympy.Expr:
    """Each Float as the decimal that it stands for."""
    floats = expression.atoms(sympy.Float)
    return expression.xreplace({atom: sympy.Rational(str(atom)) for atom in floats})


def _from_sympy(number: sympy.Expr) -> Real:
    if number.is_Rational:
        return Surd(to_rational(number))
    if isinstance(number, Enclosure):
        return number.value
    infinite = number.has(sympy.nan, sympy.oo, -sympy.oo, sympy.zoo)
    if number.free_symbols or infinite or number.has(sympy.I):
        raise BadInput(f"{shorten(str(number))} is not a real number")
    plain = without_floats(number).xreplace(
        {atom: atom.as_expr() for atom in number.atoms(sympy.AlgebraicNumber)}
        | {sympy.GoldenRatio: (1 + sympy.sqrt(5)) / 2}
    )
    try:
        return _to_surd(plain)
    except _NotSurd:
        return Symbolic(plain)
    except ZeroDivisionError:
        raise BadInput(f"{shorten(str(number))} divides by zero") from None


class _NotSurd(Exception):
    pass


def _to_surd(number: sympy.Expr) -> Surd:
    if number.is_Rational:
        return Surd(to_rational(number))
    if isinstance(number, Enclosure) and isinstance(number.value, Surd):
        return number.value
    if number.is_Add:
        return sum(map(_to_surd, number.args), Surd())
    if number.is_Mul:
        return prod(map(_to_surd, number.args), start=Surd(1))
    if number.is_Pow and number.exp.is_Rational and number.exp.q <= 2:
        base, power = _to_surd(number.base), int(number.exp.p)
        if number.exp.q == 2:
            square = base.rational()
            if square is None:
                raise _NotSurd
            base = Surd.sqrt(square)
        # Each further root doubles the length of an inverse or a power; enclosures do better.
        if power != 1 and len(generators([base])) > MAX_ROOTS_IN_A_POWER:
            raise _NotSurd
        return base**power
    raise _NotSurd


def sign(value: Number) -> int:
    """The proved sign, −1, 0 or 1; raises `Undecided` rather than guess.

    >>> sign("sqrt(2) + sqrt(3) - sqrt(10)")
    -1
    """
    return real(value).sign()


def floor(value: Number) -> int:
    """The proved ⌊x⌋, however near x is to an integer.

    >>> floor("(1 + sqrt(2))^100 + (1 - sqrt(2))^100") % 10
    4
    """
    return real(value).floor()


def fractional_part(value: Number) -> sympy.Expr:
    """{x} = x − ⌊x⌋.

    >>> fractional_part(sympy.pi)
    -3 + pi
    """
    return real(value).fractional_part().to_sympy()
