"""How near 0 a non-zero algebraic number can be (Burnikel, Funke, Mehlhorn, Schirra and Schmitt).

Write the number as α/β, algebraic integers of degree at most n whose conjugates are below 2^u and
2^l. The norm of α is an integer, so a non-zero number exceeds 2^−(u(n − 1) + l). The bound holds
whichever branch each root is on, so complex radicals need no care.
"""

from collections import Counter
from math import lcm, prod

import sympy
from flint import fmpz

from counterboost.exact.balls import coefficients
from counterboost.outcomes import Undecided

Bounds = tuple[int, int]
"""(u, l)."""
Degrees = dict[object, int]
"""The degree of each root that is adjoined. Under `UNITY`, the order of the roots of unity.

Two roots may share a key only if they are the same number. So the key of a root names what it is
the root of: the base of a power, or a label and the expression from which that base comes.
"""

UNITY = "roots of unity"
MAX_ORDER = 10**12
ONE: Bounds = (0, 0)


def _sum(*terms: Bounds) -> Bounds:
    below = sum(denominator for _, denominator in terms)
    return max(above - own for above, own in terms) + below + len(terms).bit_length(), below


def _product(*factors: Bounds) -> Bounds:
    return sum(above for above, _ in factors), sum(below for _, below in factors)


def _power(base: Bounds, exponent: sympy.Rational, key: object, degrees: Degrees) -> Bounds:
    (above, below), power, order = base, int(exponent.p), int(exponent.q)
    degrees[key, order] = order
    above = -(-(above + (order - 1) * below) // order)
    return (above * power, below * power) if power > 0 else (-below * power, -above * power)


def _unity(order: int, degrees: Degrees) -> Bounds:
    degrees[UNITY] = lcm(degrees.get(UNITY, 1), order)
    if degrees[UNITY] > MAX_ORDER:
        raise Undecided("too many roots of unity")
    return ONE


def _exponential(exponent: sympy.Expr, degrees: Degrees) -> Bounds:
    """For e^exponent, a rational combination of logarithms, iπ, and i times inverse sines."""
    factors = []
    for term in sympy.Add.make_args(sympy.expand_mul(exponent, deep=False)):
        share, rest = term.as_coeff_Mul()
        angle = rest / sympy.I
        if isinstance(rest, sympy.log):
            base = conjugate_bounds(rest.args[0], degrees)
        elif angle == sympy.pi:
            base, share = _unity(2 * int(share.q), degrees), sympy.S.One
        elif isinstance(angle, sympy.acos | sympy.asin | sympy.atan | sympy.acot):
            # e^(i·angle) is x + i·√(1 − x²), or the square root of (1 + ix)/(1 − ix), or the like.
            x = conjugate_bounds(angle.args[0], degrees)
            root = _power(_sum(ONE, _product(x, x)), sympy.S.Half, ("side", angle), degrees)
            is_sine = isinstance(angle, sympy.acos | sympy.asin)
            base = _sum(x, root) if is_sine else _product(_sum(x, ONE), root[::-1])
            _unity(4, degrees)
        else:
            raise Undecided("not algebraic, as far as we can see")
        factors.append(_power(base, share, ("exp", rest), degrees))
    return _product(*factors)


def _trigonometric(number: sympy.Expr, degrees: Degrees) -> Bounds:
    """With z = e^(ix), the sine and the cosine are (z ∓ 1/z)/2, but for a factor i."""
    name = number.func.__name__
    z = _exponential(number.args[0] * (1 if name.endswith("h") else sympy.I), degrees)
    half_sum = _product(_sum(z, z[::-1]), (0, 1), _unity(4, degrees))
    if name[:3] in ("tan", "cot"):
        return _product(half_sum, half_sum[::-1])
    return half_sum if name[:3] in ("sin", "cos") else half_sum[::-1]


def _with_conjugate(number: sympy.Expr, degrees: Degrees) -> Bounds:
    """The complex conjugate has the same bounds, but may need each root a second time."""
    own: Degrees = {}
    z = conjugate_bounds(number.args[0], own)
    _unity(lcm(4, own.pop(UNITY, 1)), degrees)
    degrees |= own | {("conjugate", key): degree for key, degree in own.items()}
    if isinstance(number, sympy.Abs):
        return _power(_product(z, z), sympy.S.Half, ("modulus", number), degrees)
    return z if isinstance(number, sympy.conjugate) else _product(_sum(z, z), (0, 1))


_TRIGONOMETRIC = tuple(
    getattr(sympy, name + kind)
    for name in ["sin", "cos", "tan", "cot", "sec", "csc"]
    for kind in ("", "h")
)


def conjugate_bounds(number: sympy.Expr, degrees: Degrees) -> Bounds:
    """Raises `Undecided` if the number is not written in a way that shows it to be algebraic."""
    if number.is_Rational:
        return int(number.p).bit_length(), int(number.q).bit_length()
    if number is sympy.I:
        return _unity(4, degrees)
    if isinstance(number, sympy.CRootOf):
        polynomial = coefficients(number)
        degrees[number] = len(polynomial) - 1
        return max(map(abs, polynomial)).bit_length() + 1, polynomial[-1].bit_length()
    if number.is_Pow and number.exp.is_Rational:
        if number.base == -1:
            return _unity(2 * int(number.exp.q), degrees)
        return _power(conjugate_bounds(number.base, degrees), number.exp, number.base, degrees)
    if isinstance(number, sympy.exp):
        return _exponential(number.args[0], degrees)
    if isinstance(number, _TRIGONOMETRIC):
        return _trigonometric(number, degrees)
    if isinstance(number, sympy.re | sympy.im | sympy.Abs | sympy.conjugate):
        return _with_conjugate(number, degrees)
    if not (number.is_Add or number.is_Mul or isinstance(number, sympy.Max | sympy.Min)):
        raise Undecided("not algebraic, as far as we can see")
    parts = [conjugate_bounds(argument, degrees) for argument in number.args]
    return _sum(*parts) if number.is_Add else _product(*parts)


def separation(number: sympy.Expr) -> tuple[int, int]:
    """(n, u): if the number is not 0 it exceeds 2^−n, and its terms are below about 2^u."""
    degrees: Degrees = {}
    above, below = conjugate_bounds(number, degrees)
    cyclotomic = int(fmpz(degrees.pop(UNITY, 1)).euler_phi())
    # Of one polynomial's n roots, the first adds a degree of n, the second n − 1, and so on.
    seen = Counter[sympy.Poly]()
    for key in degrees:
        root = key[1] if isinstance(key, tuple) and key[0] == "conjugate" else key
        if isinstance(root, sympy.CRootOf):
            degrees[key] = max(degrees[key] - seen[root.poly], 1)
            seen[root.poly] += 1
    return above * (cyclotomic * prod(degrees.values()) - 1) + below, above
