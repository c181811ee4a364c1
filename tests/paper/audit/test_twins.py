"""The replay in sympy and the quick check of a crossing, each held against its twin."""

from dataclasses import replace

import pytest
import sympy
from flint import fmpq
from hypothesis import given, settings
from hypothesis import strategies as st

import counterboost as cb
from counterboost.claims import running_example
from counterboost.exact.surd import Surd
from counterboost.examples import example
from counterboost.formats import json_output
from counterboost.paper.audit import in_sympy
from counterboost.paper.audit.audit import Audit
from counterboost.paper.audit.invariants import Scope, failed_invariants
from counterboost.paper.audit.quick import crossing_keeps_invariants
from counterboost.paper.proof.lookahead import HeapLookahead, LiteralLookahead
from counterboost.paper.proof.prepare import prepare
from counterboost.paper.proof.raising import raise_boosts
from counterboost.strategies import instances
from support import CONTEXTUAL, RUNNING


@settings(max_examples=12)
@given(instances(max_contexts=5, max_n_star=6))
def test_sympy_gives_the_same_events_and_json(instance):
    ours, theirs = cb.replay(instance), cb.replay(instance, numbers="sympy")
    assert (theirs.verdict, theirs.events) == ("holds", ours.events)
    assert json_output.replay(theirs, True) == json_output.replay(ours, True)


def test_with_contexts_and_at_a_near_tie():
    near = cb.Instance(None, cb.Policy([0, "1 - 1e-60"]), target=["1 + 1e-70", 0])
    for instance in (replace(CONTEXTUAL, policy=cb.Policy([1, 0]).widened(1)), near):
        assert cb.replay(instance, numbers="sympy").events == cb.replay(instance).events != ()


def test_the_twins_vectors_are_read_from_its_expressions():
    ours = prepare(RUNNING)
    theirs = in_sympy.in_sympy(ours).basis
    for dimension in range(10):
        twins = [
            basis.meeting(1, 2, 3) + basis.multiple(fmpq(2, 3), dimension)
            for basis in (ours.basis, theirs)
        ]
        assert twins[0].coordinates == twins[1].coordinates
        assert [twins[1].star(s) for s in range(4)] == twins[0].row()[6:]


def test_the_twin_uses_neither_our_arithmetic_nor_sympys_floor(monkeypatch):
    bare = replace(RUNNING, workload=None, target=[3, 2, 5.5, 4], q=None)
    setup = in_sympy.in_sympy(prepare(bare))
    for name in ("__add__", "__sub__", "__mul__", "floor"):
        monkeypatch.setattr(Surd, name, None)
    monkeypatch.setattr(sympy.floor, "eval", None)
    audit = Audit(setup, literal=True)
    for step in raise_boosts(setup.basis, setup.choose_q, LiteralLookahead):
        audit.check(step)
    audit.finish()
    assert step.after.boost(0).expression == setup.basis.to_sympy()[6]


@pytest.mark.parametrize(("q", "claim"), [(0, "i4"), (1, "optimality")])
def test_the_twin_rejects_a_wrong_q(q, claim):
    setup = in_sympy.in_sympy(prepare(RUNNING))
    audit = Audit(setup, literal=True)
    with pytest.raises(cb.Refuted, match=f"step 2: {claim}"):
        for step in raise_boosts(setup.basis, lambda *_: fmpq(q), LiteralLookahead):
            audit.check(step)


def test_the_twins_floor_where_sympys_is_wrong():
    root = sympy.sqrt(2)
    power = sympy.expand((1 + root) ** 200)
    assert in_sympy.floor(power) == sympy.expand(power + (1 - root) ** 200) - 1
    assert (in_sympy.floor(-power) + in_sympy.floor(power), in_sympy.floor(-sympy.S.Half)) == (
        -1,
        -1,
    )


@given(st.fractions(-99, 99, max_denominator=9), st.sampled_from([2, 3, 5]), st.integers(0, 9))
def test_the_twins_bounds_hold_the_number(share, prime, bits):
    low, high = in_sympy.bounds(sympy.Rational(share) * sympy.sqrt(prime), bits)
    square = share * abs(share) * prime * 4**bits
    assert low * abs(low) <= square <= high * abs(high)


def test_a_difference_between_the_twins_is_reported(monkeypatch):
    perturbed = in_sympy._perturbed
    monkeypatch.setattr(in_sympy, "_perturbed", lambda *a: perturbed(*a)[::-1])
    assert cb.replay(RUNNING, numbers="sympy").failure.claim == "perturb"
    with pytest.raises(cb.Refuted, match="in sympy differs"):
        running_example.CLAIM.check(None)
    with pytest.raises(cb.BadInput, match="did you mean 'sympy'"):
        cb.replay(RUNNING, numbers="simpy")


CROSSINGS = [step for step in cb.replay(RUNNING).steps if step.k is not None]


def forgeries(step):
    """The step with one thing changed, or with two changes that hide each other."""
    basis, after = step.after.basis, step.after
    for extra in (basis.multiple(sign, n) for n in range(10) for sign in (-1, 1)):
        lifted = step._replace(after=after.raised(extra))
        yield lifted
        for field in ("to_target", "to_crossing"):
            distance = getattr(step, field)
            moved = {field: distance._replace(length=distance.length + extra)}
            yield from (step._replace(**moved), lifted._replace(**moved))
    for context in range(4):
        yield step._replace(after=after._replace(fixed=after.fixed ^ {context}))
        yield step._replace(to_target=step.to_target._replace(rising=context))
        for end in ("rising", "fixed"):
            yield step._replace(to_crossing=step.to_crossing._replace(**{end: context}))
    yield from (step._replace(q=q) for q in (fmpq(0), -step.q, 2 * step.q, None))


@pytest.mark.parametrize("step", CROSSINGS, ids=lambda step: step.number)
def test_the_quick_check_accepts_only_what_the_clauses_do(step):
    assert crossing_keeps_invariants(step)
    accepted = [forged for forged in forgeries(step) if crossing_keeps_invariants(forged)]
    assert 0 < len(accepted) < 50
    for forged in accepted:
        assert failed_invariants(forged.after, Scope.everything(forged.after), forged) == []


@given(st.lists(st.fractions(-3, 3, max_denominator=6), min_size=1, max_size=6))
def test_rational_boosts_wind_as_any_others_do(boosts):
    fast = cb.Policy(boosts).circle
    literal = cb.Policy([sympy.sqrt(2) + boost for boost in boosts]).circle
    assert (fast.turns, fast.ranks, fast.arcs()) == (literal.turns, literal.ranks, literal.arcs())


def test_asking_for_the_room_changes_nothing():
    class AsksTwice(HeapLookahead):
        def room(self, touching):
            super().room(touching)
            return super().room(touching)

    basis = prepare(example("contextual")).basis
    runs = (raise_boosts(basis, lookahead=kind) for kind in (AsksTwice, LiteralLookahead))
    twice, literal = ([step.event for step in run] for run in runs)
    assert twice == literal
    assert sum(event.k is not None for event in twice) > 10
