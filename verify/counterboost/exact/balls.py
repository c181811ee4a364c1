"""Any sympy number as a ball, by Arb's arithmetic rather than by sympy's `evalf`."""

from collections.abc import Callable
from functools import lru_cache, reduce
from math import prod
from typing import Any

import sympy
from flint import acb, acb_poly, arb, fmpq, fmpz_poly

from counterboost.exact.precision import working_precision
from counterboost.exact.real import Enclosure
from counterboost.outcomes import Undecided, shorten

ISOLATION_BITS = 256
LARGEST_ROOT = 2**31 - 1
"""FLINT takes the order of a root as a machine word."""

IsReal = Callable[[sympy.Expr], bool]
"""Whether an expression is proved to be real."""

_SAME_NAME = (
    *("exp", "log", "sin", "cos", "tan", "cot", "sec", "csc", "sinc", "asin", "acos", "atan"),
    *("sinh", "cosh", "tanh", "coth", "sech", "csch", "asinh", "acosh", "atanh"),
    *("gamma", "erf", "erfc", "erfi", "erfinv", "erfcinv", "zeta", "li"),
)
_METHODS = {name: name for name in _SAME_NAME} | {
    **{"loggamma": "lgamma", "Ei": "ei", "Si": "si", "Ci": "ci", "Shi": "shi", "Chi": "chi"},
    **{"fresnels": "fresnel_s", "fresnelc": "fresnel_c", "airyai": "airy_ai", "airybi": "airy_bi"},
    **{"besselj": "bessel_j", "bessely": "bessel_y", "besseli": "bessel_i", "besselk": "bessel_k"},
    **{"lowergamma": "gamma_lower", "uppergamma": "gamma_upper", "polylog": "polylog"},
    **{"expint": "expint", "legendre": "legendre_p", "hermite": "hermite_h"},
}
"""sympy has an order or other parameter first, and Arb the argument."""
_ALSO_COMPLEX = (*_SAME_NAME[:8], "sinh", "cosh", "tanh")
_OF_REALS: dict[str, Callable[..., Any]] = {
    "acot": lambda x: (1 / x).atan(),
    "asec": lambda x: (1 / x).acos(),
    "acsc": lambda x: (1 / x).asin(),
    "acoth": lambda x: (1 / x).atanh(),
    "asech": lambda x: (1 / x).acosh(),
    "acsch": lambda x: (1 / x).asinh(),
    "atan2": arb.atan2,
    "factorial": lambda x: (x + 1).gamma(),
    "binomial": lambda n, k: (n + 1).gamma() * (k + 1).rgamma() * (n - k + 1).rgamma(),
    "beta": lambda a, b: a.gamma() * b.gamma() * (a + b).rgamma(),
    "zeta": lambda s, a=1: acb(s).zeta(a) if a > 0 else arb("nan"),
    "polygamma": lambda n, x: acb(x).polygamma(n),
    "LambertW": lambda x, branch=0: acb(x).lambertw(int(arb(branch).unique_fmpz())),
    "elliptic_k": lambda m: acb(m).elliptic_k(),
    "Max": lambda *xs: reduce(arb.max, xs),
    "Min": lambda *xs: reduce(arb.min, xs),
}
_PARTS: dict[str, Callable[[acb], Any]] = {
    "Abs": abs,
    "re": lambda z: z.real,
    "im": lambda z: z.imag,
    "arg": acb.arg,
    "conjugate": acb.conjugate,
}
_CONSTANTS = {
    sympy.pi: arb.pi,
    sympy.E: arb.const_e,
    sympy.EulerGamma: arb.const_euler,
    sympy.Catalan: arb.const_catalan,
    sympy.I: lambda: acb(0, 1),
}


def to_rational(number: sympy.Rational) -> fmpq:
    return fmpq(int(number.p), int(number.q))


def coefficients(root: sympy.CRootOf) -> list[int]:
    return [int(coefficient) for coefficient in reversed(root.poly.all_coeffs())]


@lru_cache(maxsize=256)
def _isolated(root: sympy.CRootOf) -> acb:
    """A ball that holds this root of its polynomial, and no other."""
    with working_precision(ISOLATION_BITS):
        balls = [ball for ball, _ in fmpz_poly(coefficients(root)).complex_roots()]
        if balls[root.index].imag.is_zero():
            return balls[root.index]  # both libraries list the real roots first, in rising order
        for bits in (8, 32, 128, 512):
            error = sympy.Rational(1, 2**bits)
            parts = map(to_rational, root.eval_rational(error, error).as_real_imag())
            box = acb(*(arb(part) + arb(0, 2 * to_rational(error)) for part in parts))
            if len(near := [ball for ball in balls if ball.overlaps(box)]) == 1:
                return near[0]
    return acb("nan")


def _root(root: sympy.CRootOf, bits: int) -> acb:
    """By Newton's method on balls: a ball is convex, so its image still holds the root."""
    ball, polynomial = _isolated(root), acb_poly(coefficients(root))
    slope = polynomial.derivative()
    while ball.is_finite() and (accuracy := ball.rel_accuracy_bits()) < bits:
        with working_precision(min(2 * max(accuracy, 0), bits) + ISOLATION_BITS):
            narrower = ball.mid() - polynomial(ball.mid()) / slope(ball)
        if not narrower.is_finite() or narrower.rel_accuracy_bits() <= accuracy:
            near = fmpz_poly(coefficients(root)).complex_roots()  # slow, but always gets there
            near = [candidate for candidate, _ in near if candidate.overlaps(ball)]
            return near[0] if len(near) == 1 else ball
        ball = narrower
    return ball


def _power(base: acb, exponent: acb, exact: sympy.Expr) -> acb:
    if exact.is_Integer:
        return base ** int(exact)
    if exact.is_Rational and exact.p > 0 and base.contains(0):
        size = arb(0, (base.abs_upper() ** exponent.real).upper() if not base.is_zero() else 0)
        return acb(size, size)
    if exact.is_Rational and exact.q <= LARGEST_ROOT:
        return base.root(int(exact.q)) ** int(exact.p)
    return base**exponent


def _function(number: sympy.Expr, arguments: list[acb]) -> Any:
    name, is_sympys = (
        number.func.__name__,
        getattr(sympy, number.func.__name__, None) is number.func,
    )
    if is_sympys and name in _PARTS:
        return _PARTS[name](*arguments)
    if not is_sympys or name not in _METHODS | _OF_REALS or (name == "log" and arguments[1:]):
        raise Undecided(f"we have no proved error bound for {shorten(name)}")
    value = arb("nan")
    if all(argument.imag.is_zero() for argument in arguments):
        *parameters, x = reals = [argument.real for argument in arguments]
        special = _OF_REALS.get(name)
        value = special(*reals) if special else getattr(x, _METHODS[name])(*parameters)
    if not value.is_finite() and name in (*_ALSO_COMPLEX, "asin", "acos", "acosh", "atanh"):
        complex_value = getattr(arguments[0], name)()
        # On their branch cuts the libraries differ, but agree that the value is not real.
        return complex_value if name in _ALSO_COMPLEX else _either_side(complex_value)
    return value


def _either_side(value: acb) -> acb:
    if value.is_finite() and abs(value.imag) > 0:
        raise NotReal
    return acb("nan")


class NotReal(Exception):
    """An inverse function is outside its real domain."""


def complex_ball(number: sympy.Expr, bits: int, is_real: IsReal) -> acb:
    """The caller has set the working precision to `bits`."""
    if number.is_Rational:
        return acb(to_rational(number))
    if isinstance(number, Enclosure):
        return acb(number.value.enclose(bits))
    if number in _CONSTANTS:
        return acb(_CONSTANTS[number]())
    if isinstance(number, sympy.CRootOf):
        return _root(number, bits)
    if not all(isinstance(argument, sympy.Expr) for argument in number.args):
        raise Undecided(f"we have no proved error bound for {shorten(number.func.__name__)}")
    parts = [complex_ball(argument, bits, is_real) for argument in number.args]
    if number.is_Add or number.is_Mul:
        return sum(parts) if number.is_Add else prod(parts)
    if number.func in (sympy.re, sympy.im, sympy.Abs, sympy.conjugate):
        return acb(_function(number, parts))
    # A real number that was reached through complex ones must not straddle a branch cut.
    parts = [
        acb(part.real) if part.imag.contains(0) and part.imag.rad() > 0 and is_real(x) else part
        for part, x in zip(parts, number.args)
    ]
    return (
        _power(parts[0], parts[1], number.exp) if number.is_Pow else acb(_function(number, parts))
    )
