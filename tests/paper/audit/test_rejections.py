"""Every check is fed something false."""

from dataclasses import replace
from itertools import permutations
from types import SimpleNamespace

import pytest
from flint import fmpq

from counterboost.exact.convert import real
from counterboost.exact.surd import Surd
from counterboost.outcomes import Refuted
from counterboost.paper.audit import prefactor_audit
from counterboost.paper.audit.audit import Audit
from counterboost.paper.audit.examiner import account_of
from counterboost.paper.audit.invariants import CHECKS, Scope
from counterboost.paper.audit.prefactor_audit import PrefactorAudit
from counterboost.paper.audit.quick import crossing_keeps_invariants
from counterboost.paper.audit.replay import replay
from counterboost.paper.model.contexts import Contexts
from counterboost.paper.model.policy import Policy
from counterboost.paper.proof import prepare as prepare_module
from counterboost.paper.proof.basis import EPSILON, Basis
from counterboost.paper.proof.instance import Instance
from counterboost.paper.proof.lookahead import LiteralLookahead
from counterboost.paper.proof.perturb import Perturbation
from counterboost.paper.proof.prepare import prepare
from counterboost.paper.proof.raising import any_q, largest_power_of_ten, raise_boosts
from counterboost.paper.proof.single_swap import Swap
from counterboost.paper.proof.state import State
from support import RUNNING, TIE

SETUP = prepare(RUNNING)
BASIS = SETUP.basis
STEPS = list(raise_boosts(BASIS, SETUP.choose_q))
both_checkers = pytest.mark.parametrize("literal", [False, True])


def failure_of(steps, setup=SETUP, literal=False, schedule=None):
    with pytest.raises(Refuted) as caught:
        audit = Audit(setup, literal, schedule)
        for step in steps:
            audit.check(step)
        audit.finish()
    return caught.value


def lifted(number, extra):
    step = STEPS[number - 1]
    return step._replace(after=step.after.raised(extra))


def with_distance(number, field, extra):
    step = STEPS[number - 1]
    distance = getattr(step, field)
    return step._replace(**{field: distance._replace(length=distance.length + extra)})


def with_basis(start, target):
    contexts = Contexts(len(start), 0)
    return Basis(contexts, [*map(real, start)], [*map(real, target)], Surd.sqrt(101))


ONE, EPS, STAR = BASIS.zero.plus(1), BASIS.epsilon, BASIS.targets
FORGERIES = [
    (lifted(2, STAR[0]), "i1", r"b\(1\) has 1 in the b\*\(1\) .* have 0 .* 1 is still in W⁺"),
    (lifted(1, STAR[3]), "i1", "has 2 .* should have 1 .* 4 has just reached"),
    (lifted(5, STAR[3] - STAR[1]), "i1", r"has 0 in the b\*\(2\) .* floor that changed"),
    (lifted(2, EPS), "i2", "has 1001/1000 in the ε .* should have 1/1000"),
    (lifted(4, EPS), "i2", "has 1 in the ε .* should have 0"),
    (with_distance(3, "to_target", EPS), "i2", "I_a should have -1/1000"),
    (with_distance(4, "to_crossing", EPS), "i2", "I_c should have -1/1000"),
    (lifted(2, ONE), "i3", "adds .* to all of W⁺"),
    (STEPS[1]._replace(after=STEPS[1].after._replace(rising=(0, 1))), "i3", "3 should have stayed"),
    (
        with_distance(4, "to_crossing", STEPS[3].to_target.length - STEPS[3].to_crossing.length),
        "i5",
        "I_a = I_c",
    ),
    (with_distance(4, "to_crossing", STAR[1]), "i5", "I_c should be zero"),
    (with_distance(2, "to_target", BASIS.zero - STAR[1]), "i5", "I_a should not be zero"),
    (with_distance(2, "to_target", ONE), "optimality", "I_a = 1.59.* in fact I_a = 0.59"),
    (with_distance(4, "to_crossing", ONE), "optimality", "I_c = 1.31.* in fact .* I_c = 0.31"),
    (STEPS[1]._replace(k=-1), "optimality", "not the floors"),
    (STEPS[1]._replace(before=STEPS[0].before), "optimality", "does not start where"),
]


@both_checkers
@pytest.mark.parametrize(("forged", "claim", "witness"), FORGERIES)
def test_a_forged_step_is_named_with_its_invariant(forged, claim, witness, literal):
    failure = failure_of([*STEPS[: forged.number - 1], forged], literal=literal)
    assert (failure.step, failure.claim) == (forged.number, claim)
    with pytest.raises(Refuted, match=f"step {forged.number}: {claim} fails: .*{witness}"):
        raise failure


@pytest.mark.parametrize(
    ("claim", "context", "extra", "witness"),
    [
        ("i1", 3, STAR[3], "should have 1 .* is fixed"),
        ("i1", 3, BASIS.zero - STAR[3], "should have 1 .* is fixed"),
        ("i2", 3, EPS, "should have 0 there, because it is in W⁰"),
        ("i3", 3, ONE, "moved by 1, but this step adds 0 to all of W⁰"),
        ("i3", 0, STAR[0] - STAR[1] + BASIS.starts[1] - BASIS.starts[0], "equally far"),
        ("i4", 0, BASIS.starts[1] - BASIS.starts[0] + ONE, "is an integer"),
        (
            "i4",
            0,
            BASIS.starts[1] + BASIS.starts[1] - BASIS.starts[2] - BASIS.starts[0],
            "differ by",
        ),
    ],
)
def test_one_corrupted_boost(claim, context, extra, witness):
    step = STEPS[1]
    scope = Scope.everything(step.after)
    CHECKS[claim](step.after, scope, step)
    scope.boosts[context] += extra
    with pytest.raises(Refuted, match=f"{claim} fails: .*{witness}"):
        CHECKS[claim](step.after, scope, step)


def test_initial_state_must_be_free_of_epsilon():
    state = State.initial(BASIS).raised(EPS)
    with pytest.raises(Refuted, match="it is the start"):
        CHECKS["i2"](state, Scope.everything(state), None)


@pytest.mark.parametrize("offset", [0, fmpq(1, 2)])
def test_i4_fails_before_q_epsilon_is_added(offset):
    step = STEPS[1]
    touching = step._replace(after=step.before.raised(step.taken.length.plus(offset)))
    assert "i4" in account_of(touching).failures_by_claim
    with pytest.raises(Refuted, match="i4"):
        CHECKS["i4"](touching.after, Scope.changed_by(touching), touching)
    assert not account_of(step).failures


def test_skipping_lemma_4_is_caught(monkeypatch):
    for start, target, claim in [([0, "1/3"], [5, "16/3"], "i3"), ([0, 1], [5, "16/3"], "i4")]:
        setup = replace(SETUP, perturbed=replace(SETUP.perturbed, basis=with_basis(start, target)))
        assert failure_of([], setup, literal=True).claim == claim
    monkeypatch.setattr(Perturbation, "apply", lambda _, policy: list(policy.values))
    result = replay(RUNNING)
    assert (result.verdict, result.failure.claim) == ("refuted", "perturb")


def test_no_q_is_chosen_where_there_is_no_room():
    with pytest.raises(Refuted, match="no room"):
        largest_power_of_ten(BASIS.zero, 1)


@pytest.mark.parametrize("which", [0, 1])
def test_truncation_in_a_replay_is_caught(monkeypatch, which):
    def truncate(policy, digits):
        return Policy([int(boost * 10**digits) * fmpq(1, 10**digits) for boost in policy.boosts])

    monkeypatch.setattr(prepare_module, "rounded", truncate)
    policy, target = ([0.95, -0.05], [0, 0]) if which else ([0, 0], [0.95, -0.05])
    assert replay(Instance(None, Policy(policy), target=target)).failure.claim == "rationalise"


@both_checkers
@pytest.mark.parametrize(
    ("q", "claim", "step"),
    [
        (0, "i4", 2),
        (fmpq(-1, 1000), "i2", 2),
        (fmpq(1, 20), "optimality", 2),
        (fmpq(1, 50), "optimality", 3),
        (1, "optimality", 2),
    ],
)
def test_a_wrong_q_is_caught(q, claim, step, literal):
    failure = failure_of(raise_boosts(BASIS, lambda *_: fmpq(q)), literal=literal)
    assert (failure.claim, failure.step) == (claim, step)


def test_two_changes_of_n_in_one_step_are_caught():
    setup = prepare(Instance(None, Policy([0, 0, 0]), target=[0, 9, 9]))
    failure = failure_of(raise_boosts(setup.basis, lambda *_: fmpq(1, 20)), setup)
    assert "N changed more than once" in failure.witness


def test_the_literal_checker_holds_q_to_the_papers_bound():
    # qε exceeds a gap inside W⁺, which does no harm, but the paper forbids it.
    setup = prepare(Instance(None, Policy([0, 0.3, 0.3]), target=[0, 9, 9]))
    steps = raise_boosts(setup.basis, lambda *_: fmpq(1, 20))
    assert "breaks qε <" in failure_of(steps, setup, literal=True).witness


@both_checkers
def test_taking_the_wrong_case_is_caught(literal):
    step = STEPS[1]
    after = step.before.raised(step.to_target.length).settled(step.to_target.rising)
    early = step._replace(after=after, k=None, q=None)
    assert "wrong case" in failure_of([STEPS[0], early], literal=literal).witness


@pytest.mark.parametrize(
    ("target", "claim", "witness"),
    [
        ([3, 0], "single-swap", "N(1, 2) 1 → 2 goes the wrong way"),
        ([0, 0], "optimality", "at the end"),
    ],
)
def test_a_wrong_target_is_caught(target, claim, witness):
    right = prepare(Instance(TIE, Policy([0, 0])))
    wrong = prepare(Instance(None, Policy([0, 0]), target=target))
    setup = replace(wrong, instance=right.instance, n_star=right.n_star)
    failure = failure_of(raise_boosts(setup.basis), setup)
    assert (failure.claim, witness in failure.witness) == (claim, True)


@pytest.mark.parametrize("schedule", ["every-step", "target-steps", "ends"])
def test_prefactors_catch_a_wrong_n_star(schedule):
    setup = prepare(Instance(None, Policy([1, 0]), target=[3, 0]))
    setup = replace(setup, instance=Instance(TIE, Policy([1, 0])))
    assert "rose from" in failure_of(raise_boosts(setup.basis), setup, schedule=schedule).witness


def test_stopping_short_of_the_least_prefactor_is_caught():
    setup = replace(
        prepare(replace(RUNNING, workload=None, target=RUNNING.policy.boosts)), instance=RUNNING
    )
    assert "γ-CounterBoost has" in failure_of(raise_boosts(setup.basis), setup).witness


def test_wrong_swap_formulas_are_caught(monkeypatch):
    right = prefactor_audit.share_changes
    monkeypatch.setattr(prefactor_audit, "share_changes", lambda *a: [2 * x for x in right(*a)])
    failure = replay(RUNNING).failure
    assert (failure.step, failure.claim) == (2, "single-swap")


@pytest.mark.parametrize(("forged", "moves"), [([0, 0], True), ([0, 1], False)])
def test_formulas_must_be_right_about_whether_anything_moves(monkeypatch, forged, moves):
    contexts = Contexts(2, 1)
    newer, older = next(
        pair for pair in permutations(range(8), 2) if contexts.can_stand(*pair, 1) == moves
    )

    def moved():
        audit = PrefactorAudit(TIE.exact, contexts, [[0] * 8] * 8, reach=1)
        audit._transfer.numerator = lambda _: 0  # the swap may go either way
        return audit.record_and_check(Swap(newer, older, 1))

    assert moved() is moves
    monkeypatch.setattr(prefactor_audit, "share_changes", lambda *_: forged)
    with pytest.raises(Refuted, match="the formulas give"):
        moved()


def test_a_swap_past_both_ends_is_caught():
    audit = PrefactorAudit(TIE.exact, Contexts(2, 0), [[0, 1], [0, 0]], reach=1)
    with pytest.raises(Refuted, match="overshoots"):
        audit.record(Swap(0, 1, 2))


def test_no_case_applies_once_every_context_is_fixed():
    last = STEPS[-1]
    assert (
        "another step after"
        in failure_of([*STEPS, last._replace(number=13, before=last.after)]).witness
    )


def test_termination_checks():
    assert "still in W⁺" in failure_of(STEPS[:-1]).witness
    assert (
        "their number gives 13"
        in failure_of(STEPS, replace(SETUP, predicted_step_count=13)).witness
    )
    last = STEPS[-1]
    assert failure_of([*STEPS, last._replace(number=13, before=last.after)]).step == 13
    assert failure_of([STEPS[0], STEPS[1]._replace(number=3)]).step == 2
    assert STEPS[1].after.lift[EPSILON] == STEPS[1].q


@pytest.mark.parametrize("step", [None, STEPS[3], STEPS[4]])
@pytest.mark.parametrize("context", range(4))
def test_i1_looks_at_every_context(step, context):
    state = State.initial(BASIS) if step is None else step.after
    scope = Scope.everything(state)
    scope.boosts[context] += STAR[0]
    with pytest.raises(Refuted, match=rf"i1 fails: b\({context + 1}\) has 1 "):
        CHECKS["i1"](state, scope, step)


def test_w0_must_not_change_at_a_crossing():
    step = STEPS[1]
    after = step.after._replace(fixed=frozenset({0, 3}))
    scope = Scope({}, [], lambda vector: vector)
    with pytest.raises(Refuted, match="context 1 should have stayed only in W⁺"):
        CHECKS["i3"](after, scope, step._replace(after=after))


def test_witnesses_name_their_contexts():
    state = State.initial(with_basis([0, "1/3", "2/3"], [5, "16/3", 9]))
    with pytest.raises(Refuted, match="contexts 1 and 2 are equally far"):
        CHECKS["i3"](state, Scope.everything(state), None)
    with pytest.raises(Refuted, match=r"b\(1\) − b\(3\) and b\(2\) − b\(1\) are equal"):
        CHECKS["i4"](state, Scope.everything(state), None)
    assert "⌊b(2) − b(4)⌋ -3 → -2" in failure_of([STEPS[0], STEPS[1]._replace(k=-1)]).witness
    assert "takes b(2) to or past" in failure_of(raise_boosts(BASIS, lambda *_: fmpq(1))).witness
    assert (
        "b*(2)"
        in failure_of([STEPS[0], with_distance(2, "to_target", BASIS.zero - STAR[1])]).witness[:31]
    )
    assert "this step's q" in failure_of([STEPS[0], lifted(2, EPS)]).witness


def test_a_crossing_that_lands_just_on_the_target_is_refused():
    basis = with_basis([0, "1/3"], [2, "3 + sqrt(101)/100"])
    steps = raise_boosts(basis, any_q(fmpq(1, 100)), LiteralLookahead)
    _, crossing = next(steps), next(steps)
    assert crossing.after.boost(1).value() == basis.targets[1].value()
    assert "to or past its target" in account_of(crossing).failures_by_claim["optimality"].witness


def test_the_shortcut_does_not_vouch_for_a_crossing_without_q():
    step = STEPS[1]
    touching = step.before.raised(step.taken.length)
    written_out = touching.lift.coordinates | {EPSILON: fmpq(0)}
    lift = SimpleNamespace(coordinates=written_out)  # a real vector would drop the 0
    assert crossing_keeps_invariants(step)
    for after in (touching, touching._replace(lift=lift)):
        assert not crossing_keeps_invariants(step._replace(q=fmpq(0), after=after))
