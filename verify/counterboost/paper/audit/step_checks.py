"""What a step must do besides keep the invariants. Each check raises `Refuted`."""

from collections.abc import Iterable, Sequence
from itertools import islice, permutations
from typing import Any, NamedTuple

from counterboost.outcomes import Refuted, briefly
from counterboost.paper.audit.floor_record import FloorChange
from counterboost.paper.audit.invariants import boosts_of
from counterboost.paper.audit.prefactor_tracker import PrefactorTracker
from counterboost.paper.model.policy import Table
from counterboost.paper.proof.account import Change, Effect
from counterboost.paper.proof.basis import Vector
from counterboost.paper.proof.single_swap import Swap, check_criterion, places_in
from counterboost.paper.proof.state import Step


class Seen(NamedTuple):
    """A step, with what the checker's own record of the floors shows of it."""

    step: Step
    distances: tuple[Vector, Vector | None]
    """The true I_a and I_c."""
    floors: Sequence[Sequence[int]]
    floor_changes: list[FloorChange]
    changes: tuple[Change, ...]
    swap: Swap | None
    effect: Effect | None
    n_star: Table
    tracker: PrefactorTracker
    is_literal: bool
    failures: list[Refuted]
    """Those that have been found in this step so far."""
    was_sound: bool
    """Whether the earlier steps passed every check."""


def check_case(seen: Seen) -> None:
    """It has the true I_a and I_c, goes by the smaller, and takes no boost past its target."""
    step, (to_target, to_crossing) = seen.step, seen.distances
    stated = step.to_target.length, step.to_crossing and step.to_crossing.length
    if stated != (to_target, to_crossing):
        raise Refuted(
            "optimality",
            f"the step has {_in_numbers(*stated)}, but in fact {_in_numbers(*seen.distances)}",
        )
    target_first = to_crossing is None or not to_crossing < to_target
    if target_first != (step.k is None) or (target_first and step.q is not None):
        raise Refuted(
            "optimality", f"the step takes the wrong case, for {_in_numbers(*seen.distances)}"
        )
    before, after = step.before.lift, step.after.lift
    surely_short = after.high < before.low + to_target.low
    if not (target_first or surely_short or after < before + to_target):
        basis, context = step.after.basis, step.to_target.rising
        raise Refuted(
            "optimality",
            f"q = {briefly(step.q)} takes b({basis.contexts.names[context]}) to or past its "
            f"target: it is {step.after.boost(context).briefly()}, and its target "
            f"{basis.targets[context].briefly()}",
        ).at(boosts_of(context))


def _in_numbers(to_target: Vector, to_crossing: Vector | None) -> str:
    i_c = "+∞" if to_crossing is None else to_crossing.briefly()
    return f"I_a = {to_target.briefly()} and I_c = {i_c}"


def check_bound_on_q(seen: Seen) -> None:
    """This looks at every pair. A fast run leaves it to `check_floors` to see any harm."""
    if not seen.is_literal or (step := seen.step).q is None:
        return
    touching, basis = step.before.raised(step.taken.length), step.before.basis
    boosts: list[Any] = [boost.value() for boost in touching.boosts]
    pairs = permutations(enumerate(boosts), 2)
    largest, s, t = max(((a - b).fractional_part(), s, t) for (s, a), (t, b) in pairs)
    if not basis.nudge(step.q).value() < 1 - largest:
        names = basis.contexts.names
        raise Refuted(
            "optimality",
            f"q = {briefly(step.q)} breaks qε < 1 − max {{b(s) − b(s′)}}: qε is "
            f"{basis.nudge(step.q).briefly()}, and b({names[s]}) − b({names[t]}) leaves room for "
            f"{(1 - touching.gap(s, t).fractional_part()).briefly()}",
        ).at(boosts_of(s, t))


def _describe(changes: Iterable[Change], step: Step, form: str) -> str:
    names = step.after.basis.contexts.names
    listed = (
        f"{form.format(names[s], names[t])} {briefly(old)} → {briefly(new)}"
        for s, t, old, new in islice(changes, 6)
    )
    return ", ".join(listed) or "none"


def check_single_swap(seen: Seen) -> None:
    """N, the floors' positive part, changed at most once and towards N*."""
    if seen.swap is not None:
        try:
            check_criterion(seen.swap, seen.step.after.basis.contexts, seen.n_star)
        except Refuted as failure:
            raise failure.at(boosts_of(seen.swap.newer, seen.swap.older)) from None
    elif seen.changes:
        described = _describe(seen.changes, seen.step, "N({}, {})")
        cells = boosts_of(*(x for change in seen.changes for x in change[:2]))
        raise Refuted("single-swap", f"N changed more than once: {described}").at(cells)


def check_floors(seen: Seen) -> None:
    """Just the floors that the step names have changed. After a failure, others may."""
    step, changes = seen.step, seen.floor_changes
    (_, rising, fixed), k = step.taken, step.k
    expected = [] if k is None else [(rising, fixed, k - 1, k), (fixed, rising, -k, -k - 1)]
    if changes != expected and changes != expected[::-1] and seen.was_sound and not seen.failures:
        described = _describe(changes, step, "⌊b({}) − b({})⌋")
        failure = Refuted("optimality", f"these are not the floors of the step: {described}")
        raise failure.at(boosts_of(*(x for change in changes for x in change[:2])))


def check_prefactor(seen: Seen) -> None:
    """Where c is computed, it moved as the Single Swap formulas and the step's effect say."""
    is_allowed = not seen.failures or all(x.claim != "single-swap" for x in seen.failures)
    seen.tracker.follow(seen.step, seen.swap, seen.effect, is_allowed)


def check_end(seen: Seen) -> None:
    """Once every boost is at its target, N is N*."""
    if seen.step.after.rising:
        return
    contexts, n_star = seen.step.after.basis.contexts, seen.n_star
    names, places = contexts.names, places_in(n_star, contexts)
    for mine, row in enumerate(seen.floors):
        optimal = [n_star[places[mine]][place] for place in places]
        for theirs, floor in enumerate(row):
            if max(floor, 0) != optimal[theirs]:
                raise Refuted(
                    "optimality",
                    f"at the end N({names[mine]}, {names[theirs]}) = {max(floor, 0)}, "
                    f"but N* = {optimal[theirs]}",
                ).at(boosts_of(mine, theirs))


STEP_CHECKS = [
    check_case,
    check_bound_on_q,
    check_single_swap,
    check_floors,
    check_prefactor,
    check_end,
]
"""A replay and a `Procedure` both run these, in this order, after the invariants."""
