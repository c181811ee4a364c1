from dataclasses import replace
from heapq import heapify
from itertools import pairwise, permutations

import pytest
import sympy
from flint import fmpq
from hypothesis import given, settings
from hypothesis import strategies as st

from counterboost.exact.convert import real
from counterboost.outcomes import BadInput
from counterboost.paper.audit.audit import Audit
from counterboost.paper.audit.floor_record import HeapFloorRecord, LiteralFloorRecord
from counterboost.paper.audit.invariants import Scope, failed_invariants
from counterboost.paper.audit.prefactor_tracker import affordable_schedule
from counterboost.paper.audit.replay import replay
from counterboost.paper.model.contexts import Contexts
from counterboost.paper.model.optimal import gamma_counterboost
from counterboost.paper.model.policy import Policy
from counterboost.paper.model.prefactor import optimal_ratio, ratio
from counterboost.paper.model.workload import Workload
from counterboost.paper.proof.basis import Basis, Vector
from counterboost.paper.proof.instance import Instance
from counterboost.paper.proof.lookahead import HeapLookahead, LiteralLookahead
from counterboost.paper.proof.prepare import prepare
from counterboost.paper.proof.raising import largest_power_of_ten, raise_boosts
from counterboost.paper.proof.state import State, case_of
from counterboost.strategies import instances
from support import CONTEXTUAL, REFERENCE, RUNNING, TIE


def test_running_example_steps():
    result = replay(RUNNING)
    assert result.verdict == "holds"
    assert [(e.rising, e.fixed, e.k) for e in result.events] == [
        (step.get("context") or step["rising"], step.get("fixed"), step.get("k"))
        for step in REFERENCE["running_example"]["steps"]
    ]
    assert [step.case for step in result.steps[:5]] == ["target", "b", "c", "target", "a"]


@given(instances(max_contexts=27, max_n_star=6))
def test_whole_replays(instance):
    result = replay(instance)
    assert result.verdict == "holds", result.failure
    assert result.ratio == ratio(instance.workload, instance.policy)
    assert result.optimal_ratio == optimal_ratio(instance.workload)
    step = result.steps[len(result.steps) // 2]
    assert step.ratio == ratio(instance.workload, step.after.policy())


@settings(max_examples=25)
@given(instances(max_n_star=6))
def test_fast_equals_literal(instance):
    literal = replay(instance, literal=True)
    assert literal.verdict == "holds", literal.failure
    assert replay(instance).events == literal.events


@pytest.mark.parametrize("bits", [1, 6, 12])
def test_a_coarse_fixed_point_changes_no_answer(bits):
    setup = prepare(CONTEXTUAL)
    old = setup.basis
    basis = Basis(old.contexts, old.start.values, old.target.values, old.values[1], bits)
    audit = Audit(replace(setup, perturbed=replace(setup.perturbed, basis=basis)))
    for coarse, fine in zip(raise_boosts(basis), raise_boosts(old), strict=True):
        audit.check(coarse)
        assert (coarse.taken, coarse.k, coarse.q) == (fine.taken, fine.k, fine.q)
    audit.finish()


@given(
    st.dictionaries(
        st.integers(0, 9), st.integers(-99, 99) | st.fractions().map(lambda x: real(x).rational())
    )
)
def test_bounds_enclose_a_vector(coordinates):
    basis = prepare(RUNNING).basis
    vector = Vector(basis, coordinates)
    low, high = vector.bounds()
    scaled = vector.value() * 2**basis.bits
    assert not scaled < low
    assert not scaled > high
    assert real((vector.row() * basis.to_sympy())[0]) == vector.value()


def test_default_q_is_the_largest_valid_power_of_ten():
    for step in replay(CONTEXTUAL).steps:
        if step.q is not None:
            touching = step.before.raised(step.taken.length)
            boosts = touching.policy().values
            room = min(
                1 - max((a - b).fractional_part() for a in boosts for b in boosts),
                *(distance.length.value() for distance in touching.target_distances()),
            )
            assert room * fmpq(1, 10) < touching.basis.values[1] * step.q < room


def test_schedules_agree_where_they_compute():
    every = replay(CONTEXTUAL, prefactors="every-step").events
    targets = replay(CONTEXTUAL, prefactors="target-steps").events
    assert [e.ratio for e in targets] == [e.ratio if e.case == "target" else None for e in every]
    ends = replay(CONTEXTUAL, prefactors="ends").events
    assert [e.ratio for e in ends] == [None] * (len(every) - 1) + [every[-1].ratio]


def test_a_target_in_place_of_a_workload():
    result = replay(replace(RUNNING, workload=None, target=[3.18, 2.06, 5.75, 3.79]))
    assert [e[:4] for e in result.events] == [e[:4] for e in replay(RUNNING).events]
    assert (result.verdict, result.ratio, result.prefactors) == ("holds", None, None)


@pytest.mark.parametrize(
    "instance",
    [
        Instance(TIE, Policy([sympy.log(2), sympy.pi])),
        Instance(TIE, gamma_counterboost(TIE)),
        Instance(TIE, Policy(["1e-300", 0])),
        Instance(Workload(["1/2", "1/2"], ["sqrt(2)", 5]), CONTEXTUAL.policy),
        Instance(Workload(["1/2", "1/2"], [sympy.pi / 3, 5]), CONTEXTUAL.policy),
    ],
)
def test_irrational_and_extreme_instances(instance):
    result = replay(instance)
    assert result.verdict == "holds"
    assert real(result.ratio).decimal() == real(ratio(instance.workload, instance.policy)).decimal()


def test_a_tie_that_cannot_be_recognised_is_undecided():
    result = replay(Instance(TIE, Policy([sympy.sin(1) ** 2 + sympy.cos(1) ** 2, 0])))
    assert (result.verdict, result.optimal_ratio) == ("undecided", None)
    assert "b(2) and b(1)" in str(result.failure)


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"q": 0}, "q must be positive"),
        ({"q": "1/10"}, "too large at step 2"),
        ({"digits": 1}, "least valid is 2"),
        ({"shift": 2}, "must exceed 2.244"),
        ({"policy": None}, "no \\[policy\\]"),
        ({"workload": None}, "needs a \\[workload\\]"),
        ({"target": [1, 2, 3, 4]}, "not both"),
        ({"workload": TIE}, "number of types"),
        ({"workload": None, "target": [0, 0, 0, 9 * 10**7]}, "at least 269,999,99. steps"),
    ],
)
def test_invalid_choices_are_bad_input(change, cause):
    with pytest.raises(BadInput, match=cause):
        replay(replace(RUNNING, **change))


def test_vectors_read_as_sums():
    state = replay(RUNNING).steps[1].after
    assert repr(state.boost(0)) == "-2 + 1/1000·ε + b₀(1) - b₀(2) + b*(4) ≈ 12.310"
    assert (str(state.basis.zero), str(state.boost(3) + state.boost(3))) == ("0", "2·b*(4)")
    assert not state.basis.zero < state.basis.zero
    assert RUNNING.require_workload() is RUNNING.workload
    with pytest.raises(BadInput, match=r"no \[workload\]"):
        Instance().require_workload()


@pytest.mark.parametrize(
    ("shape", "reach", "steps", "schedule"),
    [
        ((3, 2), 3, 60_000, "every-step"),
        ((4, 2), 4, 10**6, "target-steps"),
        ((4, 2), 30, 10**6, "ends"),
    ],
)
def test_the_default_schedule(shape, reach, steps, schedule):
    assert affordable_schedule(TIE.exact, Contexts(*shape), reach, steps) == schedule


def test_cases_events_and_progress():
    assert [case_of(k) for k in (None, 2, 1, 0, -1, -2)] == ["target", "a", "a", "c", "b", "b"]
    result = replay(RUNNING)
    assert ([e.q for e in result.events[:2]], result.stand_in) == (
        [None, sympy.Rational(1, 1000)],
        None,
    )
    told = []
    replay(
        Instance(None, Policy([0, 0]), target=[130, 0]), progress=lambda *pair: told.append(pair)
    )
    assert told == [(1, 133), (64, 133), (128, 133), (133, 133)]
    assert type(told[0][1]) is int


@pytest.mark.parametrize("literal", [False, True])
def test_each_path_uses_only_its_own_parts(monkeypatch, literal):
    fast = (HeapLookahead, "room"), (HeapFloorRecord, "advance"), (Scope, "changed_by")
    slow = (LiteralLookahead, "room"), (LiteralFloorRecord, "advance"), (Scope, "everything")
    for owner, name in fast if literal else slow:
        monkeypatch.delattr(owner, name)
    assert replay(RUNNING, literal=literal).verdict == "holds"


def test_the_heap_record_orders_pairs_that_its_keys_cannot():
    old = prepare(replace(RUNNING, q=None)).basis
    for bits in (1, 2, 3, 4):
        basis = Basis(old.contexts, old.start.values, old.target.values, old.values[1], bits)
        record = HeapFloorRecord(State.initial(basis))
        for step in raise_boosts(basis):
            assert record.least_distances(step.before)[1] == (
                step.to_crossing and step.to_crossing.length
            )
            assert len(record.advance(step)) == 2 * (step.case != "target")


def test_swaps_are_counted_where_the_prefactor_moved():
    result = replay(RUNNING, prefactors="every-step")
    ratios = [result.ratio, *(event.ratio for event in result.events)]
    assert result.swaps_tested == sum(a != b for a, b in pairwise(ratios)) > 1
    assert replay(RUNNING, prefactors="ends").swaps_tested == 0


def test_the_incremental_scope():
    step = replay(RUNNING).steps[4]  # 3 crosses 2, with 1 still rising and 4 fixed
    scope = Scope.changed_by(step)
    assert (scope.entangled, sorted(scope.boosts)) == ([1, 2], [0, 1, 2, 3])
    assert [step.after.basis.owner(n) for n in range(2, 10)] == [0, 1, 2, 3] * 2
    assert failed_invariants(step.after, scope, step) == []
    for room, q in (("1/3", "1/100"), (5, 1), (4, "1/10")):
        vector = step.after.basis.zero.plus(real(room).rational())
        assert largest_power_of_ten(vector, 1) == real(q).rational()


@pytest.mark.parametrize("order", list(permutations(range(3))))
@pytest.mark.parametrize("far", [None, 0, 1, 2])
def test_the_heap_record_looks_at_every_key_within_its_slack(order, far):
    step = replay(RUNNING).steps[1]  # three pairs, of which that of context 2 is the nearest
    record = HeapFloorRecord(step.before)
    keys = [10**9 if rising == far != 1 else 100 + place for place, rising in enumerate(order)]
    record._pairs = [(key, rising, 3) for key, rising in zip(keys, order)]
    heapify(record._pairs)
    assert record.least_distances(step.before)[1] == step.to_crossing.length


@pytest.mark.parametrize("fails", [False, True])
def test_a_long_replay_keeps_no_events_but_gives_them_when_asked(fails, monkeypatch):
    if fails:
        monkeypatch.setattr(
            "counterboost.paper.proof.prepare.Setup.choose_q",
            lambda _, room, n: largest_power_of_ten(room, n) * (n < 30),
        )
    kept = replay(CONTEXTUAL)
    monkeypatch.setattr("counterboost.paper.audit.replay.KEPT_STEPS", 5)
    lean, asked = replay(CONTEXTUAL), replay(CONTEXTUAL, keep_events=True)
    assert (lean.verdict == "holds", lean.step_count > 20) == (not fails, True)
    assert (lean.step_count, lean.cases, lean.optimal_ratio) == (
        len(kept.events),
        kept.cases,
        kept.optimal_ratio,
    )
    assert tuple(step.event for step in lean.iterate_steps()) == kept.events
    assert (vars(lean)["events"], vars(asked)["events"]) == (None, kept.events)
    assert lean.events == kept.events
