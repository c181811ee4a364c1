"""Whether two numbers are equal, and if not, which is the larger."""

from contextlib import suppress
from functools import lru_cache

import sympy
from flint import fmpq

from counterboost.exact.convert import difference, real
from counterboost.exact.real import TIE_BITS, Real
from counterboost.outcomes import BadInput, Undecided


def is_number(value: object) -> bool:
    """Whether it is a finite real number. Text is not, though it may spell one."""
    if isinstance(value, str) or (isinstance(value, sympy.Basic) and not value.is_number):
        return False
    try:
        real(value)
    except BadInput:
        return False
    return True


def order(left: object, right: object) -> int:
    """The sign of left − right, where a float means the decimal that was typed."""
    first, second = real(left), real(right)
    for bits in (64, TIE_BITS):
        a, b = first.ball(bits), second.ball(bits)
        if a < b or a > b:
            return 1 if a > b else -1
    if quickly_equal(first, second):
        return 0
    if (exact := second.rational()) is not None:
        return first.compare(exact)
    if (exact := first.rational()) is not None:
        return -second.compare(exact)
    return difference(first, second).sign()


def quickly_equal(left: Real, right: Real) -> bool:
    """Whether a proof that takes little work shows the two to be equal."""
    if left is right or left.identity == right.identity:
        return True
    return left.leading_bits == right.leading_bits and _has_short_proof(left, right)


@lru_cache(maxsize=64)  # sympy asks about one pair many times
def _has_short_proof(left: Real, right: Real) -> bool:
    if _same_recipe(left.recipe, right.recipe) or left.is_plainly(right):
        return True
    if not (left.has_short_form and right.has_short_form):
        return False
    if not left.ball(TIE_BITS).overlaps(right.ball(TIE_BITS)):
        return False
    forms = left.closed_form(), right.closed_form()
    with suppress(Undecided):
        if forms[0] is not None and forms[1] is not None:
            return bool(real(forms[0] - forms[1]).equals(fmpq(0)))
    return False


def _same_recipe(left: tuple[object, ...], right: tuple[object, ...]) -> bool:
    def same(a: object, b: object) -> bool:
        return quickly_equal(a, b) if isinstance(a, Real) and isinstance(b, Real) else a == b

    return len(left) == len(right) > 0 and all(map(same, left, right))
