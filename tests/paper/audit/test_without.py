"""A replay with a part left out, in both kinds of numbers, and with a check added."""

import json
from copy import copy
from dataclasses import replace

import pytest
from typer.testing import CliRunner

import counterboost as cb
from counterboost.cli.main import app
from counterboost.paper.audit import invariants
from counterboost.paper.audit import replay as replaying
from counterboost.paper.proof.parts import PARTS
from counterboost.paper.proof.prepare import Recipe
from support import run

PAPER = cb.example("paper-example")
ON_THE_PAPERS_EXAMPLE = {
    "digits": ("rationalise", None),
    "roots": None,
    "order": None,
    "shift": ("perturb", None),
    "epsilon": ("i4", 2),
    "bound": ("optimality", 2),
    "fixing": ("i1", 1),
    "clearing": ("i2", 3),
}


def output(*options):
    return CliRunner().invoke(app, ["replay", "paper-example", *map(str, options)]).stdout


@pytest.mark.parametrize("part", PARTS)
def test_the_papers_example_without_a_part(part):
    result, expected = cb.replay(PAPER, without=part), ON_THE_PAPERS_EXAMPLE[part]
    said = " ".join(output("--without", part, "--tables").split())
    assert PARTS[part].instead in said and PARTS[part].purpose in said
    if expected is None:
        assert (result.verdict, result.step_count) == ("holds", 12)
    else:
        assert (result.failure.claim, result.failure.step) == expected
        assert "says nothing against the paper" in said
    assert ("We plant this fault" in said) == (part in ("digits", "fixing", "clearing"))
    if expected and expected[1]:
        assert 'class="fault' in cb.report_html(result) and "at fault" in said
    with pytest.raises(cb.BadInput, match="certificate"):
        cb.certificate_text(result)


def test_a_report_does_not_take_badly_rounded_targets_for_n_star():
    assert "these targets is not N*" in cb.report_html(cb.replay(PAPER, without="digits"))
    assert "these targets is not N*" not in cb.report_html(cb.replay(PAPER))


def test_a_sound_run_marks_nothing():
    assert 'class="fault' not in cb.report_html(cb.replay(PAPER))
    assert "at fault" not in output("--tables")


def test_a_whole_gap_needs_the_order_of_the_roots():
    instance = cb.Instance(cb.Workload([0.5, 0.5], [1.1, 1.5]), cb.Policy([1, 0]))
    assert cb.replay(instance, without="order").failure.claim == "perturb"


def test_exit_statuses_and_json(tmp_path):
    done = run("replay", "paper-example", "--without", "epsilon", "--json")
    found = json.loads(done.stdout)
    assert (done.returncode, found["without"], found["failure"]["step"]) == (1, "epsilon", 2)
    done = run("replay", "paper-example", "--without", "roots", "--certificate", tmp_path / "c")
    assert (done.returncode, list(tmp_path.iterdir())) == (2, [])
    assert "epsilon" in run("replay", "paper-example", "--without", "epsilons").stderr


@pytest.mark.parametrize(
    ("choice", "part"),
    [
        ({"q": 0}, "epsilon"),
        ({"q": 1}, "bound"),
        ({"shift": 0}, "shift"),
        ({"digits": 0}, "digits"),
    ],
)
def test_a_refused_choice_points_to_without(choice, part):
    with pytest.raises(cb.BadInput, match=f"--without {part}"):
        cb.replay(cb.Instance(PAPER.workload, PAPER.policy, **choice))


def test_only_the_chosen_steps_are_printed():
    assert output("--step", "3-5").count("= I_a") == 3
    assert len(json.loads(output("--step", 2, "--json"))["steps"]) == 1
    for wrong in ("13", "5-3", "x", "0"):
        assert run("replay", "paper-example", "--step", wrong).returncode == 2


def test_the_command_runs_a_small_instance_in_both_kinds_of_numbers():
    assert "sympy's square roots gave the same steps" in output()
    assert "sympy" not in output("--numbers", "surds")
    large = cb.Instance(PAPER.workload, cb.Policy([0, 0, 0, 500]))
    assert not cb.replay(PAPER).also_in_sympy and not cb.replay(large, numbers="auto").also_in_sympy


def test_another_step_in_sympy_is_a_failure(monkeypatch):
    other, twin = cb.Instance(PAPER.workload, PAPER.policy, q="1/2000"), replaying.in_sympy
    monkeypatch.setattr(replaying, "in_sympy", lambda _: twin(replaying.apply_lemmas(other, None)))
    assert "but in sympy" in cb.replay(PAPER, numbers="auto").failure.witness


@pytest.mark.parametrize("claim", ["i6", "i4"])
def test_a_check_that_the_shortcut_does_not_cover_is_run(claim, monkeypatch):
    def no_fifth_step(state, scope, step):
        if step is not None and step.number == 5:
            raise cb.Refuted(claim, "planted")

    monkeypatch.setitem(invariants.CHECKS, claim, no_fifth_step)
    failure = cb.replay(PAPER).failure
    assert (failure.claim, failure.step) == (claim, 5)


def test_a_stopped_replay_can_be_indexed_counted_and_compared():
    stopped, whole = cb.replay(PAPER, without="clearing"), cb.replay(PAPER)
    assert (stopped.steps[1].number, stopped.cases) == (2, {"target": 1, "b": 1})
    assert replace(whole, tally=None).cases == whole.cases  # as in an older release's pickle
    assert stopped == copy(stopped) and whole not in (stopped, "holds")


def test_a_real_queue_reports_the_prefactors_that_it_can_afford():
    queue = cb.example("two-exponentials").workload
    *early, last = cb.replay(cb.Instance(queue.at_load("0.3"), cb.fcfs(2).widened(2))).events
    assert {event.ratio for event in early} == {None} and last.ratio is not None
    busy = cb.Instance(cb.example("setting-b").workload.at_load("0.9999"), cb.fcfs(3))
    with pytest.raises(cb.BadInput, match="past the limit"):
        cb.replay(busy, prefactors="every-step")


@pytest.mark.parametrize("part", PARTS)
def test_each_part_alters_the_proof_and_is_in_the_help(part):
    assert Recipe.without(part) != Recipe()
    kinds = " ".join(output("--help").split()).partition("plant a fault")
    assert part in kinds[2 if PARTS[part].is_planted else 0]


def test_without_the_shift_only_the_words_below_its_target_fail():
    result = cb.replay(PAPER, without="shift")
    assert (result.verdict, result.failed_step) == ("refuted", None)
    assert result.events == cb.replay(PAPER).events and result.steps[0].taken.length < 0
    assert "only the words “below its target” fail" in " ".join(
        output("--without", "shift").split()
    )


def test_a_second_part_and_a_step_that_was_not_reached_are_not_passed_over():
    twice = run("replay", "paper-example", "--without", "roots", "--without", "shift")
    assert (twice.returncode, "not both roots and shift" in twice.stderr) == (2, True)
    late = run("replay", "paper-example", "--without", "epsilon", "--step", 5)
    assert "there is no step 5, for this run stopped at step 2" in late.stderr
    assert late.returncode == 1 and late.stdout.startswith("instance")
