"""Any real sympy number, enclosed by ball arithmetic rather than by sympy's `evalf`."""

from math import prod

import sympy
from flint import arb, fmpq, fmpz_poly

from counterboost.exact.real import Enclosure, Real, rational_to_sympy
from counterboost.exact.surd import coprime_base, multiplicity
from counterboost.outcomes import Undecided, shorten

_FUNCTIONS = {
    getattr(sympy, name): name
    for name in (
        *("exp", "log", "sin", "cos", "tan", "cot", "asin", "acos", "atan", "sinh", "cosh"),
        *("tanh", "asinh", "acosh", "atanh", "gamma", "erf", "erfc", "zeta"),
    )
}
_CONSTANTS = {
    sympy.pi: arb.pi,
    sympy.E: arb.const_e,
    sympy.EulerGamma: arb.const_euler,
    sympy.Catalan: arb.const_catalan,
}
MAX_SEPARATION_BITS = 1 << 20


def to_rational(number: sympy.Rational) -> fmpq:
    return fmpq(int(number.p), int(number.q))


class Symbolic(Real):
    """A sympy number outside the field of `Surd`, such as π, log 2 or a cube root."""

    def __init__(self, expression: sympy.Expr) -> None:
        self.expression = expression
        atoms = expression.atoms(Enclosure)
        self.patience = min((atom.value.patience for atom in atoms), default=Real.patience)

    def enclose(self, bits: int) -> arb:
        return _enclose(self.expression, bits)

    def equals(self, value: fmpq) -> bool | None:
        gap = self.expression - rational_to_sympy(value)
        algebraic = _is_algebraic_zero(gap)
        if algebraic is not None:
            return algebraic
        return True if _cancels(gap) else None

    def to_sympy(self) -> sympy.Expr:
        return self.expression

    def __str__(self) -> str:
        try:
            return str(self.expression)
        except ValueError:  # Python will not print an integer of thousands of digits
            return super().__str__()


def _coefficients(root: sympy.CRootOf) -> list[int]:
    return [int(coefficient) for coefficient in reversed(root.poly.all_coeffs())]


def _enclose(number: sympy.Expr, bits: int) -> arb:
    if number.is_Rational:
        return arb(to_rational(number))
    if isinstance(number, Enclosure):
        return number.value.enclose(bits)
    if number in _CONSTANTS:
        return _CONSTANTS[number]()
    if isinstance(number, sympy.CRootOf):
        # Both libraries list the real roots first, in increasing order.
        root = fmpz_poly(_coefficients(number)).complex_roots()[number.index][0]
        return root.real if root.imag.is_zero() else arb("nan")
    if not (number.is_Add or number.is_Mul or number.is_Pow or number.func in _FUNCTIONS):
        if number.func is sympy.Abs:
            return abs(_enclose(number.args[0], bits))
        raise Undecided(f"there is no proved enclosure for {number.func.__name__}")
    parts = [_enclose(argument, bits) for argument in number.args]
    if number.is_Add:
        return sum(parts)
    if number.is_Mul:
        return prod(parts)
    if number.is_Pow:
        return parts[0] ** (int(number.exp) if number.exp.is_Integer else parts[1])
    if len(parts) > 1:
        raise Undecided(f"there is no proved enclosure for {shorten(str(number))}")
    return getattr(parts[0], _FUNCTIONS[number.func])()


def _is_algebraic_zero(number: sympy.Expr) -> bool | None:
    """Decide by root separation (Burnikel, Funke, Mehlhorn, Schirra and Schmitt).

    Write the number as α/β, algebraic integers of degree at most n whose conjugates are below
    2^u and 2^l. The norm of α is an integer, so a non-zero number exceeds 2^−(u(n − 1) + l).
    """
    degrees: dict[object, int] = {}
    try:
        above, below = _conjugate_bounds(number, degrees)
    except Undecided:
        return None
    bits = above * (prod(degrees.values()) - 1) + below
    if bits > MAX_SEPARATION_BITS:
        return None
    size = abs(Symbolic(number).ball(2 * (bits + above) + 256))
    if size < fmpq(1, 2) ** bits:
        return True
    return False if size > 0 else None


def _conjugate_bounds(number: sympy.Expr, degrees: dict[object, int]) -> tuple[int, int]:
    """(u, l) as above; `degrees` gathers the degree of each root that is adjoined."""
    if number.is_Rational:
        return int(number.p).bit_length(), int(number.q).bit_length()
    if isinstance(number, sympy.CRootOf):
        coefficients = _coefficients(number)
        degrees[number] = len(coefficients) - 1
        return max(map(abs, coefficients)).bit_length() + 1, coefficients[-1].bit_length()
    if number.is_Pow and number.exp.is_Rational:
        above, below = _conjugate_bounds(number.base, degrees)
        power, order = int(number.exp.p), int(number.exp.q)
        degrees[number.base, order] = order
        above = -(-(above + (order - 1) * below) // order)
        return (above * power, below * power) if power > 0 else (-below * power, -above * power)
    if not (number.is_Add or number.is_Mul):
        raise Undecided("not built from rationals and roots")
    bounds = [_conjugate_bounds(argument, degrees) for argument in number.args]
    below = sum(denominator for _, denominator in bounds)
    if number.is_Mul:
        return sum(numerator for numerator, _ in bounds), below
    return max(n - d for n, d in bounds) + below + len(bounds).bit_length(), below


def _cancels(number: sympy.Expr) -> bool:
    """Whether the number is zero as a rational function, once logarithms are split."""
    logarithms = [atom for atom in number.atoms(sympy.log) if atom.args[0].is_Rational]
    fractions = [(int(atom.args[0].p), int(atom.args[0].q)) for atom in logarithms]
    base = {n: sympy.Dummy() for n in coprime_base(n for pair in fractions for n in pair)}
    split = {
        atom: sum((multiplicity(n, p) - multiplicity(n, q)) * log for n, log in base.items())
        for atom, (p, q) in zip(logarithms, fractions)
    }
    opaque = {atom: sympy.Dummy() for atom in number.atoms(Enclosure)}
    numerator, _ = sympy.together(number.xreplace(split | opaque)).as_numer_denom()
    return sympy.expand(numerator) is sympy.S.Zero
