"""The raising procedure, as in the proof of the main theorem."""

from collections.abc import Callable, Iterator
from functools import cache
from itertools import count

from flint import fmpq

from counterboost.exact.convert import Number, rational
from counterboost.outcomes import BadInput, Refuted, shorten
from counterboost.paper.proof.basis import RATIONAL, Basis, Vector
from counterboost.paper.proof.lookahead import HeapLookahead, Lookahead
from counterboost.paper.proof.parts import to_see
from counterboost.paper.proof.state import State, Step

ChooseQ = Callable[[Vector, int], fmpq]
"""From the room that qε must stay below, and the step's number, to q."""


@cache
def _tenth_power(exponent: int) -> fmpq:
    return fmpq(1, 10**exponent)


def largest_power_of_ten(room: Vector, number: int) -> fmpq:
    basis = room.basis
    if not basis.zero < room:
        raise Refuted("optimality", f"there is no room for qε: the bound is {room}", number)
    # Start from an exponent that is surely no larger than the answer.
    shortfall = basis.epsilon.low.bit_length() - room.high.bit_length() - 1
    exponent = shortfall * 30102 // 100000 + 1 if shortfall > 0 else 0
    if basis.epsilon.low >= room.high * 10**exponent:  # the bounds rule that one out
        exponent += 1
    while not basis.nudge(q := _tenth_power(exponent)) < room:
        exponent += 1
    return q


def any_q(q: fmpq) -> ChooseQ:
    """The same q at every crossing, even outside the paper's bounds, where a check will fail."""
    return lambda _room, _number: q


def constant_q(value: Number) -> ChooseQ:
    """The same q at every crossing, refused where it is outside the paper's bounds."""
    q = rational(value, "q")
    if q <= 0:
        raise BadInput(
            "q must be positive: with q = 0 two boosts stay a whole number apart"
            + to_see("epsilon")
        )

    def choose(room: Vector, number: int) -> fmpq:
        if not room.basis.nudge(q) < room:
            raise BadInput(
                f"q = {shorten(str(q))} is too large at step {number}, where "
                f"{shorten(str(largest_power_of_ten(room, number)))} would do; "
                f"leave q out to have it chosen at each step{to_see('bound')}"
            )
        return q

    return choose


def raise_boosts(
    basis: Basis,
    choose_q: ChooseQ = largest_power_of_ten,
    lookahead: type[Lookahead] = HeapLookahead,
    last: Step | None = None,
) -> Iterator[Step]:
    """Raise all of W⁺ together until every boost is at its target. Nothing is checked here.

    With `last`, go on from that step.
    """
    state = State.initial(basis) if last is None else last.after  # at first W⁺ is everything
    ahead = lookahead(state)
    for number in count(1 if last is None else last.number + 1):
        i_a, i_c = ahead.nearest_target(state), ahead.nearest_crossing(state)

        if i_c is None or not i_c.length < i_a.length:  # a tie comes here too, against (i5)
            # Case 1: add I_a to W⁺. One context reaches its target, and moves to W⁰.
            after = state.raised(i_a.length).settled(i_a.rising)
            yield Step(number, state, after, i_a, i_c)
            if not after.rising:
                return
            ahead = lookahead(after)
        else:
            # Case 2: add I_c, so that one floor rises to k; then qε, so that its reverse falls.
            touching = state.raised(i_c.length)
            k = int(touching.lift[RATIONAL])  # for the lift is now b*(fixed) + k − b₀(rising)
            q = choose_q(ahead.room(touching), number)
            after = touching.raised(basis.nudge(q))
            ahead.pass_crossing()
            yield Step(number, state, after, i_a, i_c, k, q)

        state = after


def predicted_step_count(basis: Basis) -> int:
    """D + Σ over unordered pairs of |⌊b(s) − b(s′)⌋ − ⌊b*(s) − b*(s′)⌋|."""
    moves = abs(basis.start.circle.floors() - basis.target.circle.floors())
    return basis.contexts.count + int(moves.sum(dtype="int64")) // 2
