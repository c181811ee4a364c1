"""What a step must do besides keep the invariants. Each check raises `Refuted`."""

from collections.abc import Sequence
from itertools import permutations
from typing import Any

from counterboost.outcomes import Refuted
from counterboost.paper.audit.floor_record import FloorChange, FloorRecord
from counterboost.paper.audit.invariants import boosts_of
from counterboost.paper.model.contexts import Contexts
from counterboost.paper.model.policy import Table
from counterboost.paper.proof.single_swap import Swap, check_criterion, places_in
from counterboost.paper.proof.state import Step


def check_case(step: Step, record: FloorRecord) -> None:
    """It has the true I_a and I_c, goes by the smaller, and takes no boost past its target."""
    if not step.before.rising:
        raise Refuted(
            "termination", "there is another step after every boost has reached its target"
        )
    to_target, to_crossing = record.least_distances(step.before)
    stated = step.to_target.length, step.to_crossing and step.to_crossing.length
    if stated != (to_target, to_crossing):
        raise Refuted("optimality", f"(I_a, I_c) is {to_target, to_crossing}, not {stated}")
    target_first = to_crossing is None or not to_crossing < to_target
    if target_first != (step.k is None) or (target_first and step.q is not None):
        raise Refuted("optimality", f"the step takes the wrong case: I_a ≤ I_c is {target_first}")
    before, after = step.before.lift, step.after.lift
    surely_short = after.high < before.low + to_target.low
    if not (target_first or surely_short or after < before + to_target):
        basis, context = step.after.basis, step.to_target.rising
        raise Refuted(
            "optimality",
            f"q = {step.q} takes b({basis.contexts.names[context]}) to or past its target: it is "
            f"{step.after.boost(context).briefly()}, and its target "
            f"{basis.targets[context].briefly()}",
        ).at(boosts_of(context))


def check_bound_on_q(step: Step) -> None:
    if step.q is None:
        return
    touching, basis = step.before.raised(step.taken.length), step.before.basis
    boosts: list[Any] = [touching.boost(s).value() for s in range(basis.contexts.count)]
    pairs = permutations(enumerate(boosts), 2)
    largest, s, t = max(((a - b).fractional_part(), s, t) for (s, a), (t, b) in pairs)
    if not basis.nudge(step.q).value() < 1 - largest:
        names, gap = basis.contexts.names, touching.boost(s) - touching.boost(t)
        raise Refuted(
            "optimality",
            f"q = {step.q} breaks qε < 1 − max {{b(s) − b(s′)}}: qε is "
            f"{basis.nudge(step.q).briefly()}, and b({names[s]}) − b({names[t]}) leaves room for "
            f"{(1 - gap.fractional_part()).briefly()}",
        ).at(boosts_of(s, t))


def _describe(changes: Sequence[FloorChange], contexts: Contexts) -> str:
    names = contexts.names
    listed = (f"⌊b({names[s]}) − b({names[t]})⌋ {old} → {new}" for s, t, old, new in changes[:6])
    return ", ".join(listed) or "none"


def check_single_swap(
    changes: Sequence[FloorChange], contexts: Contexts, n_star: Table
) -> Swap | None:
    """N, the floors' positive part, changed at most once and towards N*. Returns that change."""
    swap = None
    for s, t, old, new in changes:
        if old > 0 or new > 0:
            if swap is not None or abs(max(new, 0) - max(old, 0)) > 1:
                moved = [change for change in changes if change.old > 0 or change.new > 0]
                witness = f"N changed more than once: {_describe(moved, contexts)}"
                cells = boosts_of(*(x for change in moved for x in change[:2]))
                raise Refuted("single-swap", witness).at(cells)
            swap = Swap(s, t, new, True) if new > old else Swap(s, t, old, False)
    if swap is None:
        return None
    try:
        check_criterion(swap, contexts, n_star)
    except Refuted as failure:
        raise failure.at(boosts_of(swap.newer, swap.older)) from None
    return swap


def check_floors(step: Step, changes: list[FloorChange]) -> None:
    """Just the floors that the step names have changed."""
    (_, rising, fixed), k = step.taken, step.k
    expected = [] if k is None else [(rising, fixed, k - 1, k), (fixed, rising, -k, -k - 1)]
    if changes != expected and changes != expected[::-1]:
        described = _describe(changes, step.after.basis.contexts)
        failure = Refuted("optimality", f"these are not the floors of the step: {described}")
        raise failure.at(boosts_of(*(x for change in changes for x in change[:2])))


def check_end(floors: Sequence[Sequence[int]], contexts: Contexts, n_star: Table) -> None:
    names, places = contexts.names, places_in(n_star, contexts)
    for mine, row in enumerate(floors):
        optimal = [n_star[places[mine]][place] for place in places]
        for theirs, floor in enumerate(row):
            if max(floor, 0) != optimal[theirs]:
                raise Refuted(
                    "optimality",
                    f"at the end N({names[mine]}, {names[theirs]}) = {max(floor, 0)}, "
                    f"but N* = {optimal[theirs]}",
                ).at(boosts_of(mine, theirs))
