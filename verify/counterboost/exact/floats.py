"""One rule for every binary float: it means the shortest decimal that gives it back."""

import sys
from bisect import bisect_left
from fractions import Fraction

import sympy
from flint import fmpz
from mpmath.libmp import from_rational

from counterboost.outcomes import BadInput

MAX_BITS = 33_000
"""Of a float's precision, and of its exponent: about 10,000 digits."""


def _shortest(parts: tuple[int, int, int, int], precision: int) -> str:
    """For mpmath's (sign, mantissa, exponent, bit count), at so many bits."""
    negative, mantissa, exponent, bits = map(int, parts)
    if not mantissa:
        return "nan" if exponent else "0.0"
    if max(abs(exponent + bits), precision) > MAX_BITS:
        raise BadInput("a float is past the limit of 10,000 digits, or of 10,000 in its exponent")
    value = mantissa * Fraction(2) ** exponent

    def nearest_that_fits(place: int) -> int | None:
        unit = Fraction(10) ** -place
        below = value // unit
        for units in sorted((below, below + 1), key=lambda n: (abs(n * unit - value), n % 2)):
            back = from_rational(*(units * unit).as_integer_ratio(), precision, "n")
            if back == (0, mantissa, exponent, bits):
                return units
        return None

    first = -(exponent + bits) * 30103 // 100_000 - 2
    places = range(first, first + precision // 3 + 8)
    place = places[bisect_left(places, True, key=lambda n: nearest_that_fits(n) is not None)]
    return f"{'-' * negative}{fmpz(nearest_that_fits(place))}e{-place}"


def as_decimal(value: object) -> tuple[str, int] | None:
    """A float of Python, numpy, mpmath or sympy as text, and its bits; None for anything else."""
    if isinstance(value, float):
        return repr(float(value)), sys.float_info.mant_dig
    if isinstance(value, sympy.Float):
        return _shortest(value._mpf_, value._prec), value._prec
    if type(value).__name__ == "mpf" and hasattr(value, "_mpf_"):
        # An mpf keeps no precision of its own, only its context's and the bits that it has.
        precision = max(value.context.prec, value._mpf_[3])  # type: ignore[attr-defined]
        return _shortest(value._mpf_, precision), precision
    numpy = sys.modules.get("numpy")
    if numpy is not None and isinstance(value, numpy.floating):
        text = numpy.format_float_scientific(value, unique=True)
        return text, numpy.finfo(type(value)).nmant + 1
    return None
