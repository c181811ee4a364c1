"""Each script in proofs/ passes as it stands, and fails when its statement is broken."""

import ast
import copy
import re
import runpy

import pytest
from flint import fmpq

import counterboost as cb
from counterboost.claims.graph import CLAIMS
from counterboost.paper.proof.parts import PARTS
from counterboost.paper.proof.prepare import Setup
from support import ROOT

BROKEN = {
    "01_contextless_prefactor": ("T[j] / T[d]", "T[j] / T[d - 1]"),
    "02_contextual_prefactor": ("order[: order.index(tagged)]", "range(tagged)"),
    "03_single_swap": ("S**k * S2", "S ** (k + 1) * S2"),
    "04_rationalise": ("cb.sign(x - sympy.Rational(1, 10**n)) > 0", "True"),
    "05_perturb": ("epsilons[D:]", "epsilons[:D]"),
    "06_i1": ("else step.event.fixed", "else step.event.rising"),
    "07_i2": ("== -last_q", "== last_q"),
    "08_i3": ("distance.length.to_sympy()", "distance.length.to_sympy().as_coeff_Add()[0]"),
    "09_i4": ('after == "holds"', 'without == "holds"'),
    "10_i5": ("step.to_crossing.length", "step.taken.length"),
    "11_termination": ("len(state.rising) + distance", "distance"),
    "12_optimality": ("N_star[i][j]", "N_star[j][i]"),
    "13_running_example": ("13.629", "13.628"),
    "14_exhaustive": ("cb.gamma_counterboost(workload)", "cb.fcfs(3)"),
    "15_exchange": ("cb.gamma_counterboost(workload)", "cb.fcfs(2)"),
    "16_nudge_m": ("reach=M_opt", "reach=M_opt + 1"),
    "17_heavy_traffic": ("(-chance * mean)", "(-chance)"),
    "18_queue_reduction": ("cb.ratio(queue, policy)", "cb.optimal_ratio(queue)"),
    "19_beyond_the_theorem": ("cb.sign(aware - gamma_boost)", "cb.sign(gamma_boost - aware)"),
    "20_lightest_tail": ("cb.gamma_counterboost(queue)", "cb.fcfs(2)"),
    "21_gamma_boost_is_best": ("max(weight.values()))", "Fraction(1, 10))"),
    "22_closing_conjecture": (" + P(k) / (S - 1)", ""),
    "23_changing_ranks": ("job == come - 1 and types[:come]", "types[: job + 1]"),
}


def test_there_is_a_script_for_each_claim_in_order():
    assert sorted(path.stem for path in (ROOT / "proofs").glob("[0-9]*.py")) == list(BROKEN)
    names = [name[3:].replace("_", "-") for name in BROKEN]
    assert [name for name in names if name in CLAIMS] == list(CLAIMS)


@pytest.mark.parametrize("name", BROKEN)
def test_a_script_holds_until_it_is_broken(name, tmp_path, capsys, shared_runs):
    source, (right, wrong) = (ROOT / "proofs" / f"{name}.py").read_text("utf-8"), BROKEN[name]
    assert (source.count(right), re.findall(r"counterboost\.\w|cb\.verify", source)) == (1, [])
    for text, status, verdict in (
        (source, 0, "holds"),
        (source.replace(right, wrong), 1, "refuted"),
    ):
        (tmp_path / "script.py").write_text(text, "utf-8")
        with pytest.raises(SystemExit) as done:
            runpy.run_path(str(tmp_path / "script.py"))
        assert done.value.code == status
        output = capsys.readouterr().out
        assert output.splitlines()[-1].startswith(f"{verdict}: ")
        is_named = re.search("^this check fails: (?!number)", output, re.MULTILINE)
        assert bool(is_named) == (status == 1 and "cb.conclude" in source)


def test_a_conclusion_names_the_checks_that_did_not_hold(capsys):
    stopped = cb.replay(cb.example("paper-example"), without="epsilon")
    assert cb.conclude("x", {"a": True, "b\x1b": False, "c": stopped, "d": "undecided"}) == 1
    assert cb.conclude("y", [True, *[False] * 12]) == 1
    assert capsys.readouterr().out.splitlines() == [
        "this check fails: b\\x1b",
        "this check fails: c (step 2: i4 fails: b(2) − b(4) is an integer: -2)",
        "this check is undecided: d",
        "refuted: x (2 of 4 checks failed)",
        *(f"this check fails: number {n}" for n in range(2, 12)),
        "and 2 more",
        "refuted: y (12 of 13 checks failed)",
    ]


def test_no_checks_are_no_pass():
    assert [cb.conclude("x", checks) for checks in ([], [True, None], [True])] == [3, 1, 0]


REPLAYING = [name for name in BROKEN if "06" <= name < "14"]


@pytest.fixture
def without_q(monkeypatch):
    """The procedure adds no qε, so the paper's example is refuted at its second step."""
    monkeypatch.setattr(Setup, "choose_q", property(lambda _: lambda *_: fmpq(0)))


@pytest.mark.parametrize("name", REPLAYING)
def test_a_script_fails_when_the_procedure_is_broken(name, capsys, without_q):
    with pytest.raises(SystemExit) as done:
        runpy.run_path(str(ROOT / "proofs" / f"{name}.py"))
    assert done.value.code == 1
    assert capsys.readouterr().out.splitlines()[-1].startswith("refuted: ")


def test_every_script_that_replays_is_among_those():
    scripts = (ROOT / "proofs").glob("[0-9]*.py")
    assert sorted(x.stem for x in scripts if "cb.replay(" in x.read_text("utf-8")) == REPLAYING


@pytest.mark.parametrize(
    "steps", [lambda x: x.steps, lambda x: x.steps[1:], lambda x: x.iterate_steps()]
)
def test_a_loop_over_a_stopped_replay_cannot_miss_that_it_stopped(steps, without_q):
    result = cb.replay(cb.example("paper-example"))
    with pytest.raises(cb.Refuted, match="step 2"):
        list(steps(result))
    assert (len(result.steps), len(list(result.passed_steps()))) == (1, 1)
    assert result.verdict == "refuted"
    assert [step.number for step in result.steps] == [1]  # for one who has seen the verdict
    assert [step.number for step in copy.copy(result.steps)] == [1]


def test_a_verdict_is_no_truth_value(without_q):
    stopped = cb.replay(cb.example("paper-example"))
    checks = stopped, cb.Verdict.REFUTED, cb.Verdict.UNDECIDED, cb.Verdict.HOLDS
    assert [cb.conclude("x", [check]) for check in checks] == [1, 1, 3, 0]


def test_the_script_and_the_guide_say_truly_what_each_part_is_for(tmp_path, capsys):
    source = (ROOT / "proofs" / "what_each_part_is_for.py").read_text("utf-8")
    for text, status in ((source, 0), (source.replace('"i4", 2', '"i5", 2'), 1)):
        (tmp_path / "script.py").write_text(text, "utf-8")
        with pytest.raises(SystemExit) as done:
            runpy.run_path(str(tmp_path / "script.py"))
        assert done.value.code == status
    smallest = ast.literal_eval(re.search(r"SMALLEST = (\{.*?\n\})", source, re.DOTALL)[1])
    assert list(smallest) == list(PARTS)
    guide = (ROOT / "docs" / "guide.md").read_text("utf-8")
    for part, (start, target, claim, step) in smallest.items():
        (row,) = re.findall(rf"^\| `{part}` \|.*", guide, re.MULTILINE)
        start, target = (", ".join(map(str, boosts)) for boosts in (start, target))
        assert f"| {start} | {target} | `{claim}`{f', in step {step}' if step else ''} |" in row
