"""Lemma 3: rounding to enough digits makes every boost rational and keeps every floor."""

from bisect import bisect_left

import numpy as np
from flint import fmpq

from counterboost.exact.arguments import whole_number
from counterboost.exact.convert import difference
from counterboost.exact.real import Real
from counterboost.outcomes import BadInput, Cell, Refuted
from counterboost.paper.model.policy import Policy
from counterboost.paper.proof.parts import to_see

MAX_DIGITS = 12_000


def least_digits(policy: Policy) -> int:
    """The least n ≥ 1 with 10^−n < 1 − max {b(s) − b(s′)}."""
    digits = 1
    for arc in policy.circle.arcs():
        digits = _digits_below(arc, digits)
    return digits


def _digits_below(arc: Real, least: int) -> int:
    def enough(digits: int) -> bool:
        return arc.compare(fmpq(1, 10) ** digits) > 0

    most = least
    while not enough(most):
        if most == MAX_DIGITS:
            raise BadInput(f"Lemma 3 would need more than the limit of {MAX_DIGITS:,} digits")
        most = min(2 * most, MAX_DIGITS)
    return bisect_left(range(most), True, lo=least, key=enough)


def choose_digits(digits: int | None, *policies: Policy) -> int:
    least = max(map(least_digits, policies))
    if digits is None:
        return least
    if (digits := whole_number(digits, "digits", 0, MAX_DIGITS)) < least:
        raise BadInput(
            f"digits = {digits} is too few for Lemma 3; the least valid is {least}"
            + to_see("digits")
        )
    return digits


def rationalise(policy: Policy, digits: int | None = None) -> Policy:
    """Make a policy's boosts rational without changing its table N: Lemma 3.

    Every boost is rounded to the same number of decimal places, with halves rounded up.

    Parameters
    ----------
    policy : Policy
        Any real boosts.
    digits : int, optional
        The number of places. The default is the fewest that the lemma allows.

    Returns
    -------
    Policy
        It has rational boosts, and the same N.

    Raises
    ------
    BadInput
        If `digits` is fewer than the lemma allows, or the lemma needs more than the limit.

    Examples
    --------
    >>> import counterboost as cb
    >>> cb.rationalise(cb.Policy(["sqrt(2)", 0])).boosts
    (7/5, 0)
    """
    return rounded(policy, choose_digits(digits, policy))


def rounded(policy: Policy, places: int) -> Policy:
    return Policy([boost.round_half_up(places) for boost in policy.values], policy.window)


def check_same_table(claim: str, before: Policy, after: Policy, side: str = "b₀") -> None:
    """`side` is "b₀" for the start, and "b*" for the target."""
    old, new = (policy.circle.floors().clip(0) for policy in (before, after))
    for mine, theirs in np.argwhere(old != new)[:1].tolist():
        s, t = (before.contexts.names[x] for x in (mine, theirs))
        was, now = (difference(x.values[mine], x.values[theirs]).fixed(4) for x in (before, after))
        raise Refuted(
            claim,
            f"N({s}, {t}) was {old[mine, theirs]} and became {new[mine, theirs]}, "
            f"for {side}({s}) − {side}({t}) went from {was} to {now}",
        ).at(Cell(side, (x,)) for x in (mine, theirs))


def check_rationalised(before: Policy, after: Policy, side: str = "b₀") -> None:
    """Lemma 3's conclusion, from the two policies alone; raises `Refuted` if it fails."""
    for name, boost in zip(after.contexts.names, after.values):
        if boost.rational() is None:
            raise Refuted("rationalise", f"b({name}) = {boost} is not rational")
    check_same_table("rationalise", before, after, side)
