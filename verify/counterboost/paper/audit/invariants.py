"""The invariants (i1)–(i5), clause by clause. Each looks at a step from outside.

The literal check gives every clause all contexts, and compares numbers by value. The incremental
check gives it only the contexts that can matter, and compares vectors; `Scope` says why that is
enough.
"""

from collections.abc import Callable, Hashable, Iterable, Sequence
from itertools import permutations
from operator import methodcaller
from typing import NamedTuple, TypeVar

from counterboost.outcomes import Cell, Refuted, briefly
from counterboost.paper.proof.basis import EPSILON, Vector
from counterboost.paper.proof.state import State, Step

Label = TypeVar("Label")

STATEMENTS = {
    "i1": "no boost has an entry in the dimension of a target that has not been reached",
    "i2": "the rising boosts have the last q in the ε dimension, and the next step clears it",
    "i3": "no two rising boosts are equally far from their targets, so D_a has no duplicates",
    "i4": "no difference of boosts is an integer and no two agree mod 1, so D_c has no duplicates",
    "i5": "I_a ≠ I_c, so no floor changes just as a boost reaches its target",
}


class Scope(NamedTuple):
    """The contexts that a check looks at, and when two vectors count as the same number."""

    boosts: dict[int, Vector]
    """b(s) after the step, for each context in scope."""
    entangled: Sequence[int]
    """The contexts that could take part in a duplicate."""
    number: Callable[[Vector], Hashable]

    @classmethod
    def everything(cls, state: State) -> "Scope":
        contexts = range(state.basis.contexts.count)
        return cls({s: state.boost(s) for s in contexts}, contexts, methodcaller("value"))

    @classmethod
    def changed_by(cls, step: Step) -> "Scope":
        """Enough when the basis is independent, which is checked before the first step.

        A boost is its own unit vector, plus the lift if it is rising. So contexts that neither the
        step nor the lift names look alike, and one of W⁺ and one of W⁰ speak for the rest. Nor
        can they be in a duplicate, for nothing else has their dimension.
        """
        after, owner = step.after, step.after.basis.owner
        named = {owner(dimension) for dimension in after.lift.coordinates if dimension > EPSILON}
        contexts = {*named, step.taken.rising}
        if step.taken.fixed is not None:
            contexts.add(step.taken.fixed)
        for group in (after.rising, after.fixed):
            for context in group:
                if context not in contexts:
                    contexts.add(context)
                    break
        return cls({s: after.boost(s) for s in contexts}, sorted(named), _coordinates)


def _coordinates(vector: Vector) -> Hashable:
    return frozenset(vector.coordinates.items())


def _name(state: State, context: int) -> str:
    return state.basis.contexts.names[context]


def boosts_of(*contexts: int | None) -> list[Cell]:
    return [Cell("boosts", (s,)) for s in contexts if s is not None]


def _wrong_entry(
    claim: str, scope: Scope, context: int, dimension: int, wanted: object, why: str
) -> Refuted:
    boost = scope.boosts[context]
    name, label = boost.basis.contexts.names[context], boost.basis.labels[dimension]
    return Refuted(
        claim,
        f"b({name}) has {briefly(boost[dimension])} in the {label} dimension, but should have "
        f"{briefly(wanted)} there, because {why}",
    ).at([Cell("boosts", (context,), dimension)])


def check_i1(state: State, scope: Scope, step: Step | None) -> None:
    """Each boost has a one in just one target dimension, which is that of a context in W⁰."""
    first = state.basis.first_target
    for context, boost in scope.boosts.items():
        ones = {n - first: c for n, c in boost.coordinates.items() if n >= first}
        if early := ones.keys() - state.fixed:
            why = f"context {_name(state, min(early))} is still in W⁺"
            raise _wrong_entry("i1", scope, context, first + min(early), 0, why)
        if context in state.fixed:
            holder, why = context, "context {} is fixed at its target"
        elif step is None:
            continue
        elif step.taken.fixed is None:
            holder, why = step.taken.rising, "context {} has just reached its target"
        else:
            holder, why = step.taken.fixed, "the floor that changed is with b({})"
        if ones != {holder: 1}:
            wrong = holder if ones.get(holder) != 1 else min(ones.keys() - {holder})
            why = why.format(_name(state, holder))
            raise _wrong_entry("i1", scope, context, first + wrong, int(wrong == holder), why)


def check_i2(state: State, scope: Scope, step: Step | None) -> None:
    q = step.q if step is not None and step.case != "target" else 0
    if step is not None and step.case != "target" and (q is None or q < 0):
        # q = 0 is left to (i4), as in the paper: it leaves a gap at a whole number.
        raise Refuted("i2", f"this crossing has q = {q}, which is no positive rational")
    for context, boost in scope.boosts.items():
        if context in state.fixed:
            if boost[EPSILON] != 0:
                raise _wrong_entry("i2", scope, context, EPSILON, 0, "it is in W⁰")
        elif boost[EPSILON] != q:
            why = "that is this step's q" if q else "this step adds no qε"
            raise _wrong_entry("i2", scope, context, EPSILON, q, why if step else "it is the start")
    if step is not None:
        last_q = step.before.lift[EPSILON]
        for name, distance in (("I_a", step.to_target), ("I_c", step.to_crossing)):
            if distance is not None and distance.length[EPSILON] != -last_q:
                raise Refuted(
                    "i2",
                    f"{name} should have {-last_q} in the ε dimension, but is {distance.length}",
                ).at([Cell("boosts", (distance.rising,), EPSILON)])


def _first_duplicate(items: Iterable[tuple[Hashable, Label]]) -> tuple[Label, Label] | None:
    seen: dict[Hashable, Label] = {}
    for key, label in items:
        if seen.setdefault(key, label) != label:
            return seen[key], label
    return None


def check_i3(state: State, scope: Scope, step: Step | None) -> None:
    targets = state.basis.targets
    left = {s: targets[s] - scope.boosts[s] for s in scope.entangled if s not in state.fixed}
    if twins := _first_duplicate((scope.number(x), s) for s, x in left.items()):
        first, second = (_name(state, s) for s in twins)
        raise Refuted(
            "i3",
            f"contexts {first} and {second} are equally far from their targets: "
            f"each has {left[twins[0]].briefly()} to go",
        ).at(Cell("D_a", (s,)) for s in twins)
    if step is None:
        return
    before, increment = step.before, step.taken.length.plus(step.q or 0, EPSILON)
    for context, boost in scope.boosts.items():
        gain = state.basis.zero if context in before.fixed else increment
        if boost != (old := before.boost(context)) + gain:
            raise Refuted(
                "i3",
                f"b({_name(state, context)}) moved by {(boost - old).briefly()}, but this step "
                f"adds {gain.briefly()} to all of {'W⁰' if context in before.fixed else 'W⁺'}",
            ).at(boosts_of(context))
    expected = before.settled(step.taken.rising) if step.case == "target" else before
    same_fixed = state.fixed is expected.fixed or state.fixed == expected.fixed
    if not same_fixed or not (state.rising is expected.rising or state.rising == expected.rising):
        strays = (set(state.rising) ^ set(expected.rising)) | (state.fixed ^ expected.fixed)
        stray = min(strays, default=step.taken.rising)
        name, distance = _name(state, stray), before.raised(increment).distance_to_target(stray)
        where = "has stayed in" if stray in expected.fixed else "should have stayed only in"
        raise Refuted(
            "i3",
            f"context {name} {where} W⁺, with {distance.label} = {distance.length.briefly()}; "
            "D_a must lose an element just when a boost reaches its target",
        ).at([Cell("D_a", (stray,))])


def check_i4(state: State, scope: Scope, step: Step | None) -> None:
    """Equal fractional parts cover duplicates, pairs a whole number apart, and so D_c."""
    zero, boosts, parts = scope.number(state.basis.zero), scope.boosts, []

    def fails(what: str, *pairs: tuple[int, int]) -> Refuted:
        gaps = (
            (f"b({_name(state, s)}) − b({_name(state, t)})", (boosts[s] - boosts[t]).briefly())
            for s, t in pairs
        )
        labels, values = map(" and ".join, zip(*gaps))
        cells = [Cell("D_c", pair[::way]) for pair in pairs for way in (1, -1)]
        cells += boosts_of(*(s for pair in pairs for s in pair))
        return Refuted("i4", f"{labels} {what}: {values}").at(cells)

    for mine, theirs in permutations(scope.entangled, 2):
        part = scope.number((boosts[mine] - boosts[theirs]).fractional_part())
        if part == zero:
            raise fails("is an integer", (mine, theirs))
        parts.append((part, (mine, theirs)))
    if twins := _first_duplicate(parts):
        raise fails("are equal or differ by an integer", *twins)


def check_i5(state: State, scope: Scope, step: Step | None) -> None:
    if step is None:
        return
    to_target, to_crossing = step.to_target.length, step.to_crossing
    name = _name(state, step.to_target.rising)
    dimension = state.basis.first_target + step.to_target.rising
    if to_crossing is not None:
        if scope.number(to_target) == scope.number(to_crossing.length):
            raise Refuted(
                "i5",
                f"I_a = I_c = {to_target.briefly()}: {step.to_target.label} and "
                f"{to_crossing.label} were equal, so a floor changes just as b({name}) arrives",
            ).at(boosts_of(step.to_target.rising, to_crossing.rising, to_crossing.fixed))
        if to_crossing.length[dimension] != 0:
            raise Refuted("i5", f"I_c should be zero in b*({name}), but is {to_crossing.length}")
    if to_target[dimension] == 0:
        raise Refuted("i5", f"I_a should not be zero in b*({name}), but is {to_target}")


CHECKS = {"i1": check_i1, "i2": check_i2, "i3": check_i3, "i4": check_i4, "i5": check_i5}


def failure_of(check: Callable[..., object], *arguments: object) -> Refuted | None:
    try:
        check(*arguments)
    except Refuted as failure:
        return failure
    return None


def failed_invariants(
    state: State, scope: Scope, step: Step | None = None, claims: Iterable[str] = CHECKS
) -> list[Refuted]:
    """Those that fail on the state after `step`, or on the initial state.

    (i5) comes first, for it is about the distances before a step, and the others about what the
    step leaves.
    """
    in_order = sorted(claims, key=lambda claim: claim != "i5")
    return [x for claim in in_order if (x := failure_of(CHECKS[claim], state, scope, step))]
