"""The raising procedure, as in the proof of the main theorem."""

from collections.abc import Callable, Iterator
from itertools import count

from flint import fmpq

from counterboost.exact.convert import Number, rational
from counterboost.outcomes import BadInput, Refuted, shorten
from counterboost.proof.basis import EPSILON, Basis, Vector
from counterboost.proof.lookahead import HeapLookahead, Lookahead
from counterboost.proof.state import State, Step

ChooseQ = Callable[[Vector, int], fmpq]
"""From the room that qε must stay below, and the step's number, to q."""


def largest_power_of_ten(room: Vector, number: int) -> fmpq:
    basis = room.basis
    if not basis.zero < room:
        raise Refuted("optimality", f"there is no room for qε: the bound is {room}", number)
    # Start from an exponent that is surely no larger than the answer.
    shortfall = basis.fixed_point[EPSILON].bit_length() - room.bounds()[1].bit_length() - 1
    q = fmpq(1, 10 ** max(shortfall * 30102 // 100000, 0))
    while not Vector(basis, {EPSILON: q}) < room:
        q /= 10
    return q


def constant_q(value: Number) -> ChooseQ:
    """The same q at every crossing, refused where it is outside the paper's bounds."""
    q = rational(value, "q")
    if q <= 0:
        raise BadInput("q must be positive: with q = 0 two boosts stay a whole number apart")

    def choose(room: Vector, number: int) -> fmpq:
        if not Vector(room.basis, {EPSILON: q}) < room:
            raise BadInput(
                f"q = {shorten(str(q))} is too large at step {number}, where "
                f"{shorten(str(largest_power_of_ten(room, number)))} would do; "
                "leave q out to have it chosen at each step"
            )
        return q

    return choose


def raise_boosts(
    basis: Basis,
    choose_q: ChooseQ = largest_power_of_ten,
    lookahead: type[Lookahead] = HeapLookahead,
) -> Iterator[Step]:
    """Raise all of W⁺ together until every boost is at its target. Nothing is checked here."""
    state = State.initial(basis)
    ahead = lookahead(state)
    for number in count(1):
        to_target, to_crossing = ahead.nearest_target(state), ahead.nearest_crossing(state)

        if (
            to_crossing is None
            or to_crossing.fixed is None
            or to_target.length < to_crossing.length
        ):
            # Case 1, I_a < I_c: one context reaches its target and moves to W⁰.
            after = state.raised(to_target.length).settled(to_target.rising)
            yield Step(number, state, after, to_target, to_crossing)
            if not after.rising:
                return
            ahead = lookahead(after)
        else:
            # Case 2, I_c < I_a: one floor rises to k, and a further qε lowers its reverse.
            touching = state.raised(to_crossing.length)
            k = (touching.boost(to_crossing.rising) - touching.boost(to_crossing.fixed)).floor()
            q = choose_q(ahead.room(touching), number)
            after = touching.raised(basis.zero.plus(q, EPSILON))
            yield Step(number, state, after, to_target, to_crossing, k, q)

        state = after


def predicted_step_count(basis: Basis) -> int:
    """D + Σ over unordered pairs of |⌊b(s) − b(s′)⌋ − ⌊b*(s) − b*(s′)⌋|."""
    moves = abs(basis.start.circle.floors() - basis.target.circle.floors())
    return basis.contexts.count + int(moves.sum(dtype="int64")) // 2
