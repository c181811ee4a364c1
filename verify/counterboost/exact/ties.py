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


def order_if_bounded(left: object, right: object) -> int | None:
    """`order`; or None, which leaves the question to sympy, if we cannot bound both sides."""
    if not (is_number(left) and is_number(right)):
        return None
    try:
        for side in (left, right):
            real(side).ball(64)
    except (BadInput, Undecided):
        return None
    return order(left, right)


def order(left: object, right: object) -> int:
    """The sign of left − right, where a float means the decimal that was typed."""
    first, second = real(left), real(right)
    for bits in (64, TIE_BITS):
        a, b = first.ball(bits), second.ball(bits)
        if a < b or a > b:
            return 1 if a > b else -1
    if (exact := second.rational()) is not None:
        return first.compare(exact)
    if (exact := first.rational()) is not None:
        return -second.compare(exact)
    return 0 if proved_equal(first, second) else difference(first, second).sign()


def proved_equal(left: Real, right: Real) -> bool:
    """False also where no proof is found."""
    if left is right or left.identity == right.identity:
        return True
    return left.leading_bits == right.leading_bits and _has_proof(left, right)


@lru_cache(maxsize=64)  # sympy asks about one pair many times
def _has_proof(left: Real, right: Real) -> bool:
    """The quickest proofs are tried first."""
    if _same_recipe(left.recipe, right.recipe) or left.is_plainly(right):
        return True
    if not left.ball(TIE_BITS).overlaps(right.ball(TIE_BITS)):
        return False
    with suppress(Undecided):
        if (gap := left.minus(right)) is not None:
            return bool(gap.equals(fmpq(0)))
        forms = left.closed_form(), right.closed_form()
        if forms[0] is not None and forms[1] is not None:
            return bool(real(forms[0] - forms[1]).equals(fmpq(0)))
    return False


def _same_recipe(left: tuple[object, ...], right: tuple[object, ...]) -> bool:
    def same(a: object, b: object) -> bool:
        return proved_equal(a, b) if isinstance(a, Real) and isinstance(b, Real) else a == b

    return len(left) == len(right) > 0 and all(map(same, left, right))
