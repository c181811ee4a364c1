"""The invariants (i1)–(i5), clause by clause. Each looks at a step from outside.

The literal check gives every clause all contexts, and compares numbers by value. The incremental
check gives it only the contexts that can matter, and compares vectors; `Scope` says why that is
enough.
"""

from collections.abc import Callable, Container, Hashable, Iterable, Sequence
from itertools import permutations
from operator import methodcaller
from typing import NamedTuple, TypeVar

from counterboost.outcomes import Cell, Refuted
from counterboost.paper.proof.basis import EPSILON, Vector
from counterboost.paper.proof.state import State, Step

FULL_CHECK_CONTEXTS = 12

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
        return cls({s: after.boost(s) for s in contexts}, sorted(named), _itself)


def _itself(vector: Vector) -> Vector:
    return vector


def _name(state: State, context: int) -> str:
    return state.basis.contexts.names[context]


def boosts_of(*contexts: int | None) -> list[Cell]:
    return [Cell("boosts", (s,)) for s in contexts if s is not None]


def _fails(
    claim: str, clause: str, state: State, context: int, scope: Scope, at: Iterable[int | None]
) -> Refuted:
    """`at` has the dimensions at fault."""
    failure = Refuted(claim, f"{clause}, but b({_name(state, context)}) = {scope.boosts[context]}")
    return failure.at(Cell("boosts", (context,), dimension) for dimension in at)


def check_i1(state: State, scope: Scope, step: Step | None) -> None:
    first = state.basis.first_target
    for context, boost in scope.boosts.items():
        ones = {n - first: c for n, c in boost.coordinates.items() if n >= first}
        if not ones.keys() <= state.fixed:
            clause = "the target dimension of a context in W⁺ is zero in every boost"
        elif context in state.fixed:
            if ones == {context: 1}:
                continue
            clause = "a boost at its target keeps a one in its own target dimension, and no other"
        elif step is None:
            continue
        elif step.case == "target":
            if ones == {step.taken.rising: 1}:
                continue
            clause = "when s⁺ arrives, all of W⁺ has a one in the s⁺* dimension and no other"
        elif ones == {step.taken.fixed: 1}:
            continue
        else:
            clause = "when a floor with b(s⁺) changes, all of W⁺ has a one in s⁺* and no other"
        raise _fails("i1", clause, state, context, scope, [first + s for s in ones] or [None])


def check_i2(state: State, scope: Scope, step: Step | None) -> None:
    q = step.q if step is not None and step.case != "target" else 0
    if step is not None and step.case != "target" and (q is None or q < 0):
        # q = 0 is left to (i4), as in the paper: it leaves a gap at a whole number.
        raise Refuted("i2", f"a crossing adds a rational q > 0, but q = {q}")
    for context, boost in scope.boosts.items():
        if context in state.fixed:
            if boost[EPSILON] != 0:
                clause = "the ε dimension stays zero in W⁰"
                raise _fails("i2", clause, state, context, scope, [EPSILON])
        elif boost[EPSILON] != q:
            when = "initially" if step is None else "after this step"
            clause = f"{when} all of W⁺ has {q} in the ε dimension"
            raise _fails("i2", clause, state, context, scope, [EPSILON])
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
        old = before.boost(context)
        if boost != (old if context in before.fixed else old + increment):
            clause = f"the step adds {increment} to all of W⁺ and nothing to W⁰"
            raise _fails("i3", clause, state, context, scope, [None])
    expected = before.settled(step.taken.rising) if step.case == "target" else before
    same_fixed = state.fixed is expected.fixed or state.fixed == expected.fixed
    if not same_fixed or not (state.rising is expected.rising or state.rising == expected.rising):
        raise Refuted("i3", "D_a loses one element at a target step, and none at a crossing")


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


def in_order_of_time(claims: Iterable[str]) -> list[str]:
    """(i5) is about the distances before a step, and the others about what the step leaves."""
    return sorted(claims, key=lambda claim: claim != "i5")


def check_invariants(
    state: State, scope: Scope, step: Step | None = None, among: Container[object] | None = None
) -> None:
    """All of them on the state after `step`, or on the initial state; raises `Refuted`."""
    for claim in in_order_of_time(CHECKS):
        if among is None or CHECKS[claim] in among:
            CHECKS[claim](state, scope, step)


def failure_of(check: Callable[..., object], *arguments: object) -> Refuted | None:
    try:
        check(*arguments)
    except Refuted as failure:
        return failure
    return None


def invariant_failures(step: Step) -> dict[str, Refuted | None]:
    """Each invariant on this one step, with its witness if it fails."""
    basis = step.after.basis
    in_full = basis.contexts.count <= FULL_CHECK_CONTEXTS or not basis.is_independent
    scope = Scope.everything(step.after) if in_full else Scope.changed_by(step)
    return {claim: failure_of(check, step.after, scope, step) for claim, check in CHECKS.items()}
