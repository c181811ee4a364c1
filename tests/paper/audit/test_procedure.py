"""The procedure by hand: each check is seen to fail, and the sound run is the replay's."""

from collections import Counter
from fractions import Fraction

import pytest
import sympy
from hypothesis import given, settings
from hypothesis import strategies as st

import counterboost as cb
from counterboost import strategies
from counterboost.paper.audit import prefactor_audit
from counterboost.views.notebook import HTML

TWO = cb.Workload(["1/2", "1/2"], [1.1, 1.5])
ALL = ["i1", "i2", "i3", "i4", "i5", "single-swap"]
boosts = st.builds(Fraction, st.integers(0, 9), st.integers(1, 3))
pairs = st.lists(st.tuples(boosts, boosts), min_size=2, max_size=4).map(lambda x: list(zip(*x)))


def procedure(start, target, workload=None):
    return cb.Procedure(cb.Policy(start), cb.Policy(target), workload)


@pytest.mark.parametrize(
    ("start", "target", "workload", "claim", "step"),
    [
        ([0, "1/3"], [2, "7/3"], None, "i3", None),
        ([0, 1], [2.3, 3.7], None, "i4", None),
        ([0, "1/3"], [2, "9/2"], None, "i4", 4),
        ([0, "1/3"], [2, 4], None, "i5", 3),
        ([0.83, 0.42, 0.21], [1.44, 2.65, 3.66], None, "i5", 5),
        ([0, 0.1], [7.3, 1.1], TWO, "single-swap", 7),
        ([3, 0.1], [2.3, 1.7], None, "perturb", None),
    ],
)
def test_the_first_failure(start, target, workload, claim, step):
    run = procedure(start, target, workload).run()
    assert (run.failure.claim, run.failure.step, len(run.steps)) == (claim, step, step or 0)
    assert (run.verdict, run.checks[claim], list(run.checks)[:6]) == ("refuted", "refuted", ALL)
    assert run.failures[claim] is run.failure and "1" in run.failure.witness
    assert claim in repr(run) and "<svg" in HTML["paper.audit.procedure.Procedure"](run)


def test_a_wrong_target_raises_the_prefactor():
    run = procedure([0, 0.1], [7.3, 1.1], TWO).run()
    assert run.steps[-2].ratio == cb.optimal_ratio(TWO) < run.ratio
    assert run.ratio == cb.ratio(TWO, cb.Policy([5, 0]))


def test_wrong_single_swap_formulas_are_caught(monkeypatch):
    assert procedure([0, 0.1], [5.3, 1.1], TWO).run().verdict == "holds"
    monkeypatch.setattr(prefactor_audit, "share_changes", lambda *_: [0, 0])
    assert "the formulas give 0" in procedure([0, 0.1], [5.3, 1.1], TWO).run().failure.witness


def test_witnesses_have_the_true_values():
    run = procedure([0, "1/3"], [2, "9/2"]).run()
    assert run.failure.witness.endswith("differ by an integer: -5/2 and 5/2")
    assert run.steps[-1].failures["i4"] is run.failure
    run = procedure([0, "1/7", "1/2"], ["4/3", 9, 8])
    run.step(), run.step(q=1)
    assert run.failures["optimality"].witness.endswith("b(2) − b(3) leaves room for 5/14")


def test_a_step_among_many_dependent_boosts_is_shown_with_its_failures():
    step = procedure([0] * 13, [1] * 13).step()
    assert "equally far" in step.failures["i3"].witness


def test_a_run_that_stops_short_of_n_star_is_refuted():
    run = procedure([0, 0.1], [3.3, 1.1], TWO).run()
    assert (run.is_done, list(run.failures)) == (True, ["optimality"])


def test_after_a_failure_two_entries_of_n_change_at_once():
    run = procedure(["1/2", 0, 0], [1, "10/3", "13/4"])
    while "single-swap" not in run.failures:
        step = run.step()
    before, after = (sum(state.policy().table, ()) for state in (step.before, step.after))
    assert sum(x != y for x, y in zip(before, after)) == 2
    assert (run.failure.claim, run.failure.step) == ("i4", None)


def test_undo_takes_back_a_step_and_its_failure():
    run = procedure([0, "sqrt(2)/5"], ["sqrt(3)", "4 + sqrt(5)"])
    run.step()
    state, bad = run.state, run.step(q=0)
    assert (run.verdict, run.undo(), run.state, run.verdict) == ("refuted", bad, state, "undecided")
    assert run.run().verdict == "holds" and run.basis.epsilon.to_sympy() == sympy.sqrt(7)


@settings(max_examples=15)
@given(strategies.instances(max_contexts=8, spread=2, max_n_star=3))
def test_after_the_lemmas_it_is_the_replay(instance):
    result = cb.replay(instance, prefactors="every-step")
    run = cb.Procedure.from_instance(instance).run()
    assert (run.verdict, run.notes, run.steps) == ("holds", (), result.steps)
    assert [step.account for step in run.steps] == [step.account for step in result.steps]


def test_every_run_ends_whatever_q_is():
    seen = Counter()

    @settings(max_examples=120)
    @given(pairs, st.sampled_from([None, 0, "1/7", 1, 10**30]))
    def check(pair, q):
        run = procedure(*pair)
        for _ in range(300):
            if not run.is_done:
                run.step(q)
                seen.update(run.failures.keys())
        assert run.is_done

    check()
    assert all(seen[claim] >= 5 for claim in ("i3", "i4", "i5", "single-swap", "optimality"))


def test_the_shift_is_needed_only_for_starting_below():
    lowered = []

    @settings(max_examples=40)
    @given(pairs)
    def check(pair):
        start, target = cb.perturb(*map(cb.Policy, pair))
        run = cb.Procedure(start, cb.Policy([boost - 20 for boost in target.boosts]))
        assert list(run.failures) == ["perturb"]
        while not run.is_done:
            run.step()
            assert not run.failures
        lowered.append(len(run.steps) > len(pair[0]))

    check()
    assert sum(lowered) > 20  # with crossings


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: cb.Procedure(cb.fcfs(2), cb.gamma_counterboost(TWO)), "`rationalise`"),
        (lambda: cb.perturb(cb.fcfs(2), cb.gamma_counterboost(TWO)), "`rationalise`"),
        (lambda: cb.Procedure(cb.fcfs(2), cb.fcfs(3)), "2 types but the target 3"),
        (lambda: cb.Procedure(cb.fcfs(3), cb.fcfs(3), TWO), "types"),
        (lambda: cb.Procedure([0, 1], [2, 3]), "Policy"),
        (lambda: cb.Procedure(cb.fcfs(2).widened(4), cb.fcfs(2)), "limit of 256"),
        (lambda: procedure([0], [1]).step(q=-1), "negative"),
        (lambda: procedure([0], [1]).run().step(), "has ended"),
        (lambda: procedure([0], [1]).undo(), "no step to undo"),
    ],
)
def test_only_malformed_input_is_refused(call, message):
    with pytest.raises(cb.BadInput, match=message):
        call()


def test_a_vector_is_a_number():
    step = cb.replay(cb.example("paper-example")).steps[1]
    vector, half = step.after.boost(0), Fraction(1, 2)
    value = vector.to_sympy()
    assert (float(vector), sympy.sympify(vector)) == (pytest.approx(float(value)), value)
    assert (cb.sign(-vector), cb.floor(vector)) == (-1, 12)
    assert sympy.expand(cb.algebraic_number(vector).as_expr() - value) == 0
    for combine in (lambda x: x + half, lambda x: 3 - x, lambda x: half * x, lambda x: x / 4 - 1):
        assert sympy.expand(combine(vector).to_sympy() - combine(value)) == 0
    assert step.after.raised(1 / 2).boost(0) == vector + half


def test_steps_print_briefly_and_name_contexts_as_the_paper_does():
    step = cb.replay(cb.example("paper-example")).steps[1]
    assert str(step) == "<Step 2: b(2) − b(4) reaches -2, and goes on by qε with q = 1/1000>"
    assert str(step.to_crossing).startswith("<{b(4) − b(2)} = ")
    assert str(step.after).startswith("<State: b(1) ≈ 12.310 in W⁺, ")


def test_a_step_does_not_look_back_over_the_earlier_ones():
    class NoLoops(list):
        __iter__ = None

    run = cb.Procedure(*cb.perturb(cb.Policy([0, 30]), cb.Policy([4, 0])))
    run._steps = NoLoops()
    assert run.run().verdict == "holds" and len(run._steps) > 30


@pytest.mark.parametrize("workload", [None, TWO, cb.example("two-exponentials").workload])
@pytest.mark.parametrize("q", ["1e4300", "1e-4400", "1e9999"])
def test_a_huge_or_tiny_q_gives_a_result_that_can_be_shown(q, workload):
    run = procedure([0, "sqrt(2)/5"], ["sqrt(3)", "4 + sqrt(5)"], workload)
    for step in (run.step(q), run.step(q), run.step(q)):
        assert len(repr(step)) < 300 and cb.to_latex(step) and repr(step.after) and repr(step.event)
        assert HTML["paper.proof.state.Step"](step) and HTML["paper.audit.procedure.Procedure"](run)
    assert ("optimality" in run.steps[1].failures) == (q != "1e-4400") and len(repr(run)) < 600


@pytest.mark.parametrize("view", [cb.plot_replay, cb.report_html, cb.certificate_text, cb.explore])
def test_what_needs_a_replay_says_so(view):
    with pytest.raises(cb.BadInput, match="`replay` returns, not the Procedure"):
        view(procedure([0], [1]).run())
