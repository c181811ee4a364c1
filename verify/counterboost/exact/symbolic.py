"""Any real sympy number, and how to tell when it is exactly a given rational."""

from functools import cached_property, lru_cache

import sympy
from flint import acb, arb, fmpq

from counterboost.exact.balls import NotReal, complex_ball
from counterboost.exact.long_numbers import rational_to_sympy
from counterboost.exact.precision import working_precision
from counterboost.exact.real import Enclosure, Real, is_clear_of_one, precisions
from counterboost.exact.separation import separation
from counterboost.exact.surd import coprime_base, multiplicity
from counterboost.outcomes import BadInput, Undecided, shorten

MAX_SEPARATION_BITS = 1 << 20


class Symbolic(Real):
    """A sympy number outside the field of `Surd`, such as π, log 2 or a cube root."""

    def __init__(self, expression: sympy.Expr) -> None:
        self.expression, self.recipe = expression, ("sympy", expression)
        atoms = expression.atoms(Enclosure)
        self.patience = min((atom.value.patience for atom in atoms), default=Real.patience)

    def enclose(self, bits: int) -> arb:
        try:
            ball = complex_ball(self.expression, bits, _is_real)
            if abs(ball.imag) > 0:
                raise NotReal
        except NotReal:
            raise BadInput(f"{shorten(sympy.sstr(self.expression))} is not a real number") from None
        known = ball.imag.is_zero() or (ball.is_finite() and _is_real(self.expression))
        return ball.real if known else arb("nan")

    def equals(self, value: fmpq) -> bool | None:
        gap = self.expression - rational_to_sympy(value)
        if (algebraic := is_algebraic_zero(gap)) is not None:
            return algebraic
        if _cancels(gap):
            return True
        forms = {atom: atom.value.closed_form() for atom in gap.atoms(Enclosure)}
        if forms and None not in forms.values():
            return Symbolic(gap.xreplace(forms)).equals(fmpq(0))
        return _logarithms_cancel(gap)

    def to_sympy(self) -> sympy.Expr:
        return self._shown

    @cached_property
    def _shown(self) -> sympy.Expr:
        functions = self.expression.atoms(sympy.Function)
        return self._as_sympy(self.expression, all(map(_survives_rounding, functions)))

    def closed_form(self) -> sympy.Expr:
        return self.expression

    def __str__(self) -> str:
        try:
            return str(self.expression)
        except ValueError:  # Python will not print an integer of thousands of digits
            return super().__str__()


def _ball(number: sympy.Expr, bits: int) -> acb:
    with working_precision(bits):
        return complex_ball(number, bits, _is_real)


def _survives_rounding(call: sympy.Expr) -> bool:
    """sympy evaluates a function at a rounded argument, with only a few bits to spare."""
    try:
        if isinstance(call, sympy.log):
            return is_clear_of_one(_ball(call.args[0], 64))
        return bool(_ball(call, 64).rel_accuracy_bits() > 52)
    except (NotReal, Undecided):
        return True


def is_algebraic_zero(number: sympy.Expr) -> bool | None:
    """By a ball inside the separation bound; None if there is no bound, or it is past the limit."""
    try:
        bits, magnitude = separation(number)
    except Undecided:
        return None
    if bits > MAX_SEPARATION_BITS:
        return None
    # A root of something that is 0 in disguise has only a fraction of the bits that went in.
    for precision in precisions(16 * (bits + magnitude) + 2048):
        size = abs(_ball(number, precision))
        if size < fmpq(1, 2) ** bits:
            return True
        if size > 0:
            return False
    return None


@lru_cache(maxsize=256)
def _is_real(number: sympy.Expr) -> bool:
    if number.is_Add or number.is_Mul:
        # Parts first: their bounds are far smaller, and some may not be algebraic at all.
        parts = [(part, _ball(part, 64).imag) for part in number.args]
        if all(y.is_zero() or (y.contains(0) and _is_real(x)) for x, y in parts):
            return True
        if number.is_Add and len(rest := [x for x, y in parts if not y.is_zero()]) < len(parts):
            return _is_real(sympy.Add(*rest))
    return bool(is_algebraic_zero(sympy.im(number, evaluate=False)))


def _logarithms_cancel(number: sympy.Expr) -> bool | None:
    """Σ c·log a, over any denominator, is 0 exactly when Π a^c is 1, for whole c and positive a."""
    names = {atom: sympy.Dummy() for atom in number.atoms(sympy.log)}
    numerator, _ = sympy.together(number.xreplace(names)).as_numer_denom()
    shares = sympy.expand(numerator).as_coefficients_dict()
    if not names or not shares.keys() <= set(names.values()):
        return None
    scale = sympy.ilcm(1, 1, *(share.q for share in shares.values()))
    powers = {log.args[0]: shares[name] * scale for log, name in names.items() if name in shares}
    if not all(_is_positive(base) for base in powers):
        return None
    # Unevaluated, so that the limit on the separation bound comes before any large power.
    factors = (sympy.Pow(base, power, evaluate=False) for base, power in powers.items())
    return is_algebraic_zero(sympy.Add(sympy.Mul(*factors, evaluate=False), -1, evaluate=False))


def _is_positive(number: sympy.Expr) -> bool:
    try:
        return Symbolic(number).sign() > 0
    except (BadInput, Undecided):
        return False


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
