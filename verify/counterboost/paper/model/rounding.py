"""Printed numbers do not add up exactly. They are scaled if rounding explains the miss."""

from collections.abc import Mapping, Sequence

import sympy
from flint import fmpq

from counterboost.exact.convert import real
from counterboost.exact.real import Real
from counterboost.exact.surd import Rounded, Surd
from counterboost.outcomes import BadInput, shorten

MOST_ADJUSTED = fmpq(1, 500)
DOUBLE_ROUNDING = fmpq(1, 2**50)
"""Relative. A program that printed a number had worked it out in floats."""


def is_rounding(miss: Surd, numbers: Sequence[Real], scale: Surd) -> bool:
    """Whether a sum of the numbers can be this far off by their written digits alone."""
    slacks = [number.slack for number in numbers if isinstance(number, Rounded)]
    allowed = sum(slacks, Surd())
    if any(scale * DOUBLE_ROUNDING < 1000 * slack for slack in slacks) or _has_tiny(numbers, scale):
        allowed += scale * DOUBLE_ROUNDING
    size = miss * miss.sign()
    return not (size > allowed or size > scale * MOST_ADJUSTED)


def _has_tiny(numbers: Sequence[Real], scale: Surd) -> bool:
    """As in [1, 1e-102], where the float that is printed as 1 could not show what it lacks."""
    rounded = (number for number in numbers if isinstance(number, Rounded))
    return any(x * x.sign() < scale * DOUBLE_ROUNDING for x in rounded)


def briefly(number: Real) -> str:
    """Exactly if that is short, and as a decimal if it was written as one."""
    exact = number.rational()
    if exact is not None and 10**20 % exact.q == 0 and abs(exact) < 10**9:
        return number.fixed(20).rstrip("0").rstrip(".")
    return shorten(str(number)) if len(str(number)) <= 60 else number.decimal(20)


def distribution(weights: Sequence[Real], name: str) -> tuple[list[Real], tuple[str, ...]]:
    """The weights, adding up to exactly 1, and a note if they had to be scaled for that."""
    total = real(sympy.Add(*(weight.to_sympy() for weight in weights)))
    if not total.compare(1):
        return list(weights), ()
    exact = total.rational()
    if exact is None or not is_rounding(Surd(exact - 1), weights, Surd(1)):
        raise BadInput(f"{name} must add up to 1, not {briefly(total)}")
    miss = f"1 {'+' if exact > 1 else '−'} {float(abs(exact - 1)):.3g}"
    note = f"{name} added up to {miss}, as rounded numbers may; they were scaled to add up to 1"
    return [weight.scaled(1 / exact) for weight in weights], (note,)


def agreed(quantity: str, given: Mapping[str, Surd | None]) -> Surd:
    """One quantity, from whichever of several keys were given; all must say the same of it."""
    known = {key: value for key, value in given.items() if value is not None}
    if not known:
        raise BadInput(f"give {' or '.join(given)}")
    (first, value), *others = known.items()
    for key, other in others:
        if (value - other) * (value - other).sign() > value * DOUBLE_ROUNDING:
            raise BadInput(
                f"{first} and {key} disagree: {key} gives a {quantity} of "
                f"{briefly(other)}, not {briefly(value)}; give only one"
            )
    return min(known.values(), key=Surd.bit_length)
