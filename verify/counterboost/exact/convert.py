"""From what a user has (int, str, Fraction, sympy number) to a number with a proved sign."""

from contextlib import suppress
from decimal import Decimal
from math import prod
from numbers import Complex, Rational
from numbers import Real as RealNumber
from typing import Any, SupportsFloat, TypeAlias, cast

import sympy
from flint import fmpq, fmpz

from counterboost.exact.balls import to_rational
from counterboost.exact.durations import DURATIONS
from counterboost.exact.floats import as_decimal
from counterboost.exact.long_numbers import rational_to_sympy
from counterboost.exact.parse import NumberReader
from counterboost.exact.real import Enclosure, Real, Valued
from counterboost.exact.surd import Rounded, Surd, generators
from counterboost.exact.symbolic import Symbolic
from counterboost.outcomes import BadInput, Undecided, shorten

MAX_ROOTS_IN_A_POWER = 7

Number: TypeAlias = SupportsFloat | str
"""An integer, fraction, float or string, a real sympy number, or a `Real`."""

_X = sympy.Symbol("x")
_HOW_TO_CONVERT = {
    "symengine": "; convert it with sympy.sympify(x)",
    "gmpy2": "; convert it with str(x) for the decimal that it prints, or with gmpy2.mpq(x)",
    "pyarrow": "; convert it with x.as_py()",
}
_ROUNDINGS = 4
"""A float that was computed may be this many units in its last place from the number meant."""


def real(value: object) -> Real:
    """The value as a `Surd` where it is one, and otherwise as an enclosure."""
    if isinstance(value, Real):
        return value
    if type(value) is int:
        return Surd(value)
    if isinstance(value, Valued):
        return value.as_real()
    if (written := as_decimal(value)) is not None:
        return _from_float(*written)
    if isinstance(value, sympy.Expr) and not value.is_Matrix:
        return _from_sympy(value)
    if isinstance(value, fmpq | fmpz):
        return Surd(value)
    if isinstance(value, DURATIONS):  # numpy would pass one for a whole number
        raise BadInput(
            f"{shorten(str(value))} is a duration, not a number; divide it by a unit, as in "
            'x / numpy.timedelta64(1, "s")'
        )
    if isinstance(value, Rational) and not isinstance(value, bool):
        return Surd(fmpq(int(value.numerator), int(value.denominator)))
    if isinstance(value, str | Decimal):
        return NumberReader().read(str(value))
    array: Any = value
    if getattr(array, "ndim", None) == 0 and type(array[()]) is not type(array):
        return real(array[()])
    if isinstance(value, Complex) and not isinstance(value, RealNumber):
        raise BadInput(f"{shorten(str(value))} is of a complex type; give a real number")
    advice = _HOW_TO_CONVERT.get(type(value).__module__.partition(".")[0], "")
    raise BadInput(
        f"expected one number, not the {type(value).__name__} {shorten(repr(value))}{advice}"
    )


def _from_float(text: str, bits: int) -> Surd:
    if text.lstrip("+-") in ("nan", "inf"):
        raise BadInput("a float that is infinite or nan is not a real number")
    number = NumberReader().read(text)
    if isinstance(number, Rounded):
        number.slack = max(number.slack, _ROUNDINGS * abs(number.terms[1]) / 2**bits)
    return number


def surd(value: object, name: str) -> Surd:
    number = real(value)
    if not isinstance(number, Surd):
        raise BadInput(f"{name} must be a rational combination of square roots")
    return number


def rational(value: object, name: str) -> fmpq:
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
    return expression.xreplace(
        {atom: rational_to_sympy(rational(atom, "a Float")) for atom in floats}
    )


def _from_sympy(number: sympy.Expr) -> Real:
    if number.is_Rational:
        return Surd(to_rational(number))
    if isinstance(number, Enclosure):
        return cast(Real, number.value)
    if number.is_Mul and isinstance(atom := -number, Enclosure):
        return cast(Real, atom.value.negated())
    infinite = number.has(sympy.nan, sympy.oo, -sympy.oo, sympy.zoo)
    if number.free_symbols or infinite:
        raise BadInput(f"{shorten(str(number))} is not a real number")
    plain = without_floats(number)
    plain = plain.xreplace({atom: atom.as_expr() for atom in plain.atoms(sympy.AlgebraicNumber)})
    plain = plain.xreplace({sympy.GoldenRatio: (1 + sympy.sqrt(5)) / 2})
    if plain.has(sympy.TribonacciConstant):
        root = sympy.CRootOf(_X**3 - _X**2 - _X - 1, 0)
        plain = plain.xreplace({sympy.TribonacciConstant: root})
    try:
        return _to_surd(plain)
    except _NotSurd:
        symbolic = Symbolic(plain)
        if not plain.has(Enclosure):
            with suppress(Undecided):
                symbolic.ball(64)  # refuses what is plainly not real
        return symbolic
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
            if square is None or square < 0:
                raise _NotSurd
            base = Surd.sqrt(square)
        # Each further root doubles the length of an inverse or a power; enclosures do better.
        if power != 1 and len(generators([base])) > MAX_ROOTS_IN_A_POWER:
            raise _NotSurd
        return base**power
    raise _NotSurd


def sign(value: Number) -> int:
    """The sign of a real number, proved.

    The number is enclosed in an interval that narrows until its sign shows, and an exact tie is
    recognised algebraically. Use this in place of sympy's `<`, which can be wrong near a tie.

    Parameters
    ----------
    value : number
        An integer, a fraction, a float, a string such as "sqrt(2)/3", or a real sympy number.

    Returns
    -------
    int
        −1, 0 or 1.

    Raises
    ------
    BadInput
        If the value is not a real number.
    Undecided
        If it is too near 0 to tell, and is not of a kind whose ties we can recognise.

    Examples
    --------
    >>> import counterboost as cb
    >>> cb.sign("sqrt(2) + sqrt(3) - sqrt(10)")
    -1
    """
    return real(value).sign()


def floor(value: Number) -> int:
    """The floor ⌊x⌋, proved, however near x is to an integer.

    Parameters
    ----------
    value : number
        An integer, a fraction, a float, a string such as "sqrt(2)/3", or a real sympy number.

    Returns
    -------
    int
        The largest integer that is not above x.

    Raises
    ------
    BadInput
        If the value is not a real number.
    Undecided
        If it may be exactly an integer, and we cannot tell.

    Examples
    --------
    >>> import counterboost as cb
    >>> cb.floor("(1 + sqrt(2))^100 + (1 - sqrt(2))^100") % 10
    4
    """
    return real(value).floor()


def fractional_part(value: Number) -> sympy.Expr:
    """The fractional part {x} = x − ⌊x⌋, which lies in [0, 1) for negative x too.

    Parameters
    ----------
    value : number
        An integer, a fraction, a float, a string such as "sqrt(2)/3", or a real sympy number.

    Returns
    -------
    sympy.Expr
        The exact fractional part.

    Raises
    ------
    BadInput
        If the value is not a real number.
    Undecided
        If it may be exactly an integer, and we cannot tell.

    Examples
    --------
    >>> import counterboost as cb
    >>> cb.fractional_part("-sqrt(2)")
    2 - sqrt(2)
    """
    return real(value).fractional_part().to_sympy()
