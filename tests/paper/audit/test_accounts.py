"""Each step knows what happened in it, by either route, and every view tells that one story."""

import json
import re
import subprocess
import sys
from collections import Counter
from html import unescape
from itertools import pairwise

import pytest
from hypothesis import example, given, settings
from typer.testing import CliRunner

import counterboost as cb
from counterboost import strategies
from counterboost.cli.main import app
from counterboost.paper.audit import (
    examiner,
    invariants,
    prefactor_audit,
    prefactor_tracker,
    procedure,
)
from counterboost.paper.audit.step_checks import STEP_CHECKS
from counterboost.paper.proof import account, prepare, raising
from counterboost.paper.proof.parts import PARTS
from counterboost.views.notebook import HTML
from counterboost.views.step_story import story_of
from support import TIE

PAPER, CONTEXTUAL = cb.example("paper-example"), cb.example("contextual")
TWO = cb.Workload([0.5, 0.5], [1.1, 1.5])
SIX = ["i1", "i2", "i3", "i4", "i5", "single-swap"]


def command(line, columns=120):
    return CliRunner().invoke(app, line.split(), env={"COLUMNS": str(columns)})


def as_text(html):
    return " ".join(unescape(re.sub("<[^>]*>", "", str(html))).split())


def shown(step):
    return as_text(HTML["paper.proof.state.Step"](step))


def literal_effect(step, workload):
    """From the two tables and the two ratios, and nothing else."""
    before, after = step.before.policy(), step.after.policy()
    contexts = before.contexts
    if before.table == after.table:
        return "none"
    members = cb.PolicyClass(contexts.types, contexts.window, max(before.reach, after.reach))
    if members.member(before.table) == members.member(after.table):
        return "cannot-meet"
    change = cb.ratio(workload, after) - cb.ratio(workload, before)
    return ("tie", "rises", "falls")[cb.sign(change)]


def test_the_effect_is_what_the_ratio_does():
    seen = Counter()

    @settings(max_examples=20)
    @given(strategies.instances(max_contexts=8, spread=2, max_n_star=3))
    @example(cb.Instance(TIE, cb.fcfs(2).widened(1)))
    def check(instance):
        result = cb.replay(instance, prefactors="ends")  # so no ratio helps to find the effects
        for step in result.steps:
            assert step.effect == literal_effect(step, instance.workload)
            assert (len(step), step.failures, step.checks) == (8, {}, dict.fromkeys(SIX, "holds"))
        assert result.effects == Counter(step.effect for step in result.steps)
        seen.update(result.effects)

    check()
    assert min(seen[effect] for effect in ("none", "cannot-meet", "tie", "falls")) >= 4, seen


def test_a_real_queue_has_its_own_ties_and_not_those_of_its_stand_in():
    laws = [("2/3", cb.exponential(rate=3)), ("1/3", cb.exponential(rate="3/2"))]
    for rate, effect in ((1, "tie"), ("1 + 1e-40", "falls")):
        result = cb.replay(cb.Instance(cb.RealQueue(types=laws, arrival_rate=rate), cb.fcfs(2)))
        assert result and {step.effect for step in result.steps} == {"none", effect}
    assert result.stand_in is not None


def test_without_a_workload_or_a_decided_tie_the_effect_is_unknown(monkeypatch):
    bare = cb.replay(cb.Instance(None, CONTEXTUAL.policy, target=[4.5, 0]))
    assert bare.effects.keys() == {"none", "cannot-meet", None}
    unknown = next(step for step in bare.steps if step.effect is None)
    assert "stands for N*" in shown(unknown) and "c does not rise" not in shown(unknown)

    def undecided(*_):
        raise cb.Undecided("planted")

    assert account._is_tie.__wrapped__(TIE, 0, 1, 1)
    monkeypatch.setattr(account, "OptimalBoost", undecided)
    monkeypatch.setattr(account, "_is_tie", account._is_tie.__wrapped__)
    result = cb.replay(cb.Instance(TIE, cb.fcfs(2)))
    assert result and result.effects.keys() == {"none", None}


@pytest.mark.parametrize("wrong", ["none", "tie", "rises"])
@pytest.mark.parametrize("name", ["paper-example", "two-exponentials"])
@pytest.mark.parametrize("schedule", ["every-step", "target-steps", "ends", "by hand"])
def test_a_wrong_effect_is_caught_wherever_the_ratio_is_computed(
    wrong, name, schedule, monkeypatch
):
    monkeypatch.setattr(examiner, "effect_of", lambda *_: wrong)
    instance = cb.example(name)
    by_hand = schedule == "by hand"
    run = (
        cb.Procedure.from_instance(instance).run()
        if by_hand
        else cb.replay(instance, prefactors=schedule)
    )
    assert "but by the criterion it should" in run.failure.witness


def test_a_wrong_effect_is_caught_on_a_stand_in_and_at_the_ends(monkeypatch):
    instance = cb.example("two-exponentials")
    with monkeypatch.context() as patch:
        patch.setattr(prefactor_tracker, "effect_of", lambda *_: "tie")
        assert "should stay as it was" in cb.replay(instance).failure.witness
    busy = cb.Instance(cb.example("setting-b").workload.at_load("0.9"), cb.fcfs(3))
    monkeypatch.setattr("counterboost.paper.model.transfer.MAX_ANSWER_DIGITS", 10)
    assert cb.replay(busy).prefactors == "ends"
    monkeypatch.setattr(examiner, "effect_of", lambda *_: "tie")
    assert "should stay as it was" in cb.replay(busy).failure.witness


def test_a_failed_step_shows_its_failure():
    run = cb.Procedure(cb.Policy([0, 0.1]), cb.Policy([7.3, 1.1]), TWO).run()
    step = run.steps[-1]
    assert (step.effect, step.checks, step.failures) == ("rises", run.checks, run.failures)
    assert list(step.failures) == ["single-swap"] and repr(step).endswith("single-swap fails>")
    for said in (
        "N(1, 2) rises to 5, subcase (a)",
        "a pass is gained from 5 back, but 5 > N*(1, 2) = 4.",
        "c rises",
        "Single Swap refuted: N(1, 2) 4 → 5 goes the wrong way",
    ):
        assert said in shown(step)
    assert run.steps[-2].failures == {} and shown(run.steps[-2]).count(" holds:") == 6


def test_an_altered_step_does_not_keep_its_verdicts():
    step = cb.replay(PAPER).steps[1]
    forged = step._replace(after=step.before.raised(step.taken.length))
    assert (forged.checks, forged.effect, step.effect) == ({}, None, "falls")


def test_every_view_tells_the_same_story():
    result = cb.replay(CONTEXTUAL)
    report, (slider, _, panel) = cb.report_html(result), cb.explore(result).children
    listed = json.loads(command("replay contextual --steps --json").stdout)["steps"]
    assert [step["effect"] for step in listed] == [step.effect for step in result.steps]
    for effect in ("none", "cannot-meet", "falls"):
        step = next(x for x in result.steps if x.effect == effect)
        slider.value, story = step.number, story_of(step)
        page = re.search(f'data-step="{step.number}">(.*?)</template>', report, re.DOTALL)[1]
        terminal = command(f"replay contextual --step {step.number}").stdout
        for view in (terminal, shown(step), as_text(panel.value), as_text(page)):
            assert all(part in view for part in (story.headline, *story.lines))
            assert all(f"{check.name} holds" in view for check in story.checks)
        assert (len(story.checks), bool(story.single_swap)) == (6, effect != "none")


def test_a_step_that_changes_n_and_not_c_says_why():
    output = command("replay contextual --steps").stdout
    assert output.count("c is unchanged: ") == 26 and "by 26 steps that changed N" in output
    assert "c is unchanged: 222 never comes right after 111" in output
    assert "c is unchanged: 111 never comes 2 arrivals after 221" in output
    tie = command("replay exact-tie --steps").stdout
    assert "it is a tie" in tie and "in 1 the Single Swap criterion held with equality" in tie


@pytest.mark.parametrize("name", ["paper-example", "contextual"])
@pytest.mark.parametrize("columns", [60, 80, 120, 200])
def test_a_table_has_its_names_first_and_fits_the_terminal(name, columns):
    output = command(f"replay {name} --step 3 --tables", columns).stdout
    table = output[output.index("\nboosts ") : output.index("\ninstance")].splitlines()
    assert table[1].split()[1].startswith("b(1") and max(map(len, table)) <= columns
    has_columns = columns >= {"paper-example": 120, "contextual": 200}[name]
    assert ("·ε" not in "".join(table)) == has_columns


def test_a_name_works_wherever_an_index_does():
    step = cb.replay(CONTEXTUAL).steps[2]
    (_, r, f), (rising, fixed), state = step.taken, step.event[:2], step.after
    for ask in (state.boost, state.settled, state.distance_to_target, state.lift.star):
        assert ask(rising) == ask(r) != ask(fixed) == ask(f)
    assert state.boosts[rising] == state.boosts[r] and state.boost(-2) == state.boost("221")
    assert state.gap(rising, fixed) == state.gap(r, f)
    assert state.distance_to_crossing(rising, fixed) == state.distance_to_crossing(r, f)
    assert [(x in state.rising, x in state.fixed) for x in (rising, fixed)] == [
        (True, False),
        (False, True),
    ]
    with pytest.raises(cb.BadInput, match="'3' is not a context"):
        state.boost("3")


def test_witnesses_say_what_is_false_in_this_step():
    output = command("replay paper-example --without fixing --tables").stdout
    assert "(i1): b(1) has 1 in the b*(4) dimension, but should have 0" in output
    assert "(i3): context 4 has stayed in W⁺, with b*(4) − b(4) = 0" in output


@pytest.mark.parametrize("part", ["fixing", "epsilon", "digits"])
def test_the_report_of_an_altered_proof_has_the_failure_first_and_no_errata(part):
    result = cb.replay(PAPER, without=part)
    page = cb.report_html(result)
    assert "rrata" not in page[page.index("<main>") :]
    assert page.index('class="fault"') < page.index('id="policy"')
    assert result.failure.witness in as_text(cb.explore(result).children[2].value)


@pytest.mark.parametrize("part", PARTS)
@pytest.mark.parametrize("instance", [PAPER, cb.example("irrational")], ids=["paper", "contexts"])
def test_the_fast_and_the_literal_checks_give_one_account(part, instance):
    fast, literal = (cb.replay(instance, without=part, literal=x) for x in (False, True))
    assert (fast.verdict, fast.effects) == (literal.verdict, literal.effects)
    if fast.failed_step:
        assert fast.failed_step.checks == literal.failed_step.checks
        assert fast.failed_step.effect == literal_effect(fast.failed_step, instance.workload)


def test_formulas_that_are_past_a_limit_are_said_to_be_unchecked(monkeypatch):
    def too_long(*_):
        raise cb.BadInput("it is past the limit")

    assert cb.Procedure.from_instance(PAPER).run().notes == ()
    monkeypatch.setattr(prefactor_tracker, "PrefactorAudit", too_long)
    run = cb.Procedure.from_instance(PAPER).run()
    note = "the Single Swap formulas were not checked in 7 steps: it is past the limit"
    assert run.notes == (note,) and note in repr(run)
    assert note in HTML["paper.audit.procedure.Procedure"](run)
    assert "were not checked: it is past the limit" in shown(run.steps[1])
    monkeypatch.undo()
    assert "were not checked" in shown(cb.replay(PAPER, prefactors="ends").steps[1])


def forge_step_2(monkeypatch, forge):
    def forged(*given):
        return (forge(x) if x.number == 2 else x for x in raising.raise_boosts(*given))

    for module in (prepare, procedure):
        monkeypatch.setattr(module, "raise_boosts", forged)


def further_target(step):
    return step._replace(to_target=step.to_target._replace(length=step.to_target.length + 1))


def aim_at(monkeypatch, boosts):
    monkeypatch.setattr(prepare, "given_target", lambda _: cb.Policy(boosts))


def too_large_q(monkeypatch):
    for module in (prepare, procedure):
        monkeypatch.setattr(module, "largest_power_of_ten", raising.any_q(raising.fmpq(1, 20)))


FROM_FCFS, NO_Q = (
    cb.Instance(TWO, cb.fcfs(2)),
    cb.Instance(None, cb.Policy([0, 0.3, 0.3]), target=[0, 9, 9]),
)
FAULTS = {
    "check_case": (PAPER, lambda x: forge_step_2(x, further_target), "but in fact I_a"),
    "check_bound_on_q": (NO_Q, too_large_q, "breaks qε <"),
    "check_single_swap": (FROM_FCFS, lambda x: aim_at(x, [6, 0]), "goes the wrong way"),
    "check_floors": (
        PAPER,
        lambda x: forge_step_2(x, lambda s: s._replace(k=-1)),
        "not the floors",
    ),
    "check_prefactor": (
        FROM_FCFS,
        lambda x: x.setattr(prefactor_audit, "share_changes", lambda *_: [0, 0]),
        "the formulas give 0",
    ),
    "check_end": (FROM_FCFS, lambda x: aim_at(x, [2, 0]), "at the end N(1, 2) = 2"),
}
ROUTES = {
    "replay": lambda instance: cb.replay(instance, literal=True),
    "Procedure": lambda instance: cb.Procedure.from_instance(instance).run(),
}


def test_each_check_of_the_list_has_a_fault_here():
    assert [check.__name__ for check in STEP_CHECKS] == list(FAULTS)


@pytest.mark.parametrize("route", ROUTES)
@pytest.mark.parametrize("name", FAULTS)
def test_each_check_can_fail_by_both_routes(name, route, monkeypatch):
    instance, plant, witness = FAULTS[name]
    assert ROUTES[route](instance)
    plant(monkeypatch)
    assert witness in ROUTES[route](instance).failure.witness
    monkeypatch.setattr(examiner, "STEP_CHECKS", [x for x in STEP_CHECKS if x.__name__ != name])
    assert witness not in str(ROUTES[route](instance).failure)


@pytest.mark.parametrize("route", ROUTES)
@pytest.mark.parametrize(
    ("claim", "forge"),
    [
        ("i1", lambda x: x._replace(after=x.after.raised(x.after.basis.targets[0]))),
        ("i2", lambda x: x._replace(after=x.after.raised(x.after.basis.epsilon))),
        ("i3", lambda x: x._replace(after=x.after.raised(1))),
        ("i4", lambda x: x._replace(after=x.before.raised(x.taken.length), q=0 * x.q)),
        ("i5", lambda x: x._replace(to_target=x.to_target._replace(length=x.taken.length))),
    ],
)
def test_each_invariant_can_fail_by_both_routes(claim, forge, route, monkeypatch):
    forge_step_2(monkeypatch, forge)
    failure = ROUTES[route](PAPER).failure
    assert (failure.claim, failure.step) == (claim, 2)


SIXTH = """
import counterboost as cb
from counterboost.paper.audit import invariants
invariants.CHECKS["i6"] = lambda state, scope, step: None
result = cb.verify(cb.example("exact-tie"), only=["i5", "i6"])
print(*(f"{x.id} {x.verdict} {x.evidence} {x.claim.coq is not None}" for x in result), sep=", ")
print(cb.verify(only="rationalise").graph.nodes["i6"]["evidence"])
"""


def test_a_sixth_invariant_is_run_and_listed_but_not_called_proved(monkeypatch):
    done = subprocess.run([sys.executable, "-c", SIXTH], capture_output=True, text=True, check=True)
    assert done.stdout == "i5 holds proved True, i6 holds checked False\nchecked\n"
    monkeypatch.setitem(invariants.CHECKS, "i6", lambda *_: None)
    output = command("replay paper-example --step 1").stdout
    assert "kept (i1)–(i6)" in output and "(i6) holds" in output


def test_a_procedure_from_an_instance_is_the_papers_run():
    run = cb.Procedure.from_instance(PAPER)
    assert [f"{boost:.3f}" for boost in run.state.boosts] == ["2.486", "2.004", "3.805", "4.331"]
    assert run.run().steps == cb.replay(PAPER).steps
    assert all(a.after is b.before for a, b in pairwise(run.steps))
    with pytest.raises(cb.BadInput, match="needs an Instance"):
        cb.Procedure.from_instance(PAPER.policy)
