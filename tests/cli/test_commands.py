import json
import os
import pty
import shlex
import subprocess
import sys
from decimal import Context

import pytest
from typer.testing import CliRunner

import counterboost
from counterboost.claims import verification
from counterboost.claims.claim import ClaimResult
from counterboost.claims.graph import CLAIMS
from counterboost.claims.verification import Verification
from counterboost.cli.main import app
from counterboost.outcomes import Evidence, Verdict
from counterboost.paper.model import optimal
from forks import Fork
from support import REFERENCE, ROOT, run

RUNNING = REFERENCE["running_example"]


@pytest.fixture(autouse=True)
def in_scratch_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def call(*arguments, status=0):
    result = CliRunner().invoke(app, list(map(str, arguments)))
    assert result.exit_code == status, result.output
    return json.loads(result.stdout) if "--json" in arguments and status != 2 else result


@pytest.fixture(scope="module")
def verified(tmp_path_factory):
    """One whole `verify`, as its own process: how it ended, its JSON and its folder."""
    folder = tmp_path_factory.mktemp("verified")
    done = run("verify", "--json", "--smtlib", "smt", cwd=folder)
    return done, json.loads(done.stdout), folder


def test_verify_as_a_user_runs_it(verified):
    done, result, folder = verified
    assert (done.returncode, done.stderr, result["verdict"]) == (0, "", "holds")
    assert {claim["id"]: claim["evidence"] for claim in result["claims"]} == {
        **dict.fromkeys(["rationalise", "i1", "i2", "i3", "i4", "i5"], "proved"),
        **dict.fromkeys(["single-swap", "exhaustive", "exchange", "nudge-m"], "exhausted"),
        **dict.fromkeys(["contextless-prefactor", "contextual-prefactor", "perturb"], "checked"),
        **dict.fromkeys(["termination", "optimality", "running-example"], "checked"),
        **dict.fromkeys(["gamma-boost-is-best", "closing-conjecture"], "checked"),
        "changing-ranks": "checked",
        **{
            "heavy-traffic": "sampled",
            "queue-reduction": "simulated",
            "lightest-tail": "simulated",
        },
    }
    assert {claim["prover"] for claim in result["claims"] if claim["evidence"] == "proved"} == {
        "z3"
    }
    assert "queue-reduction" in result["trusted"]
    assert (len(list(folder.glob("smt/*.smt2"))), os.listdir(folder)) == (41, ["smt"])


def test_verify_fits_a_small_terminal_and_leads_with_the_answer(verified, monkeypatch):
    claims = (
        ClaimResult(
            CLAIMS[x["id"]], Verdict(x["verdict"]), Evidence(x["evidence"]), x["covered"], {}
        )
        for x in verified[1]["claims"]
    )
    monkeypatch.setattr(verification, "verify", lambda *_, **__: Verification(tuple(claims)))
    monkeypatch.setenv("COLUMNS", "80")
    lines = call("verify").stdout.splitlines()
    assert (len(lines) < 24, max(map(len, lines)) <= 80, lines[0][:6]) == (True, True, "holds:")


def test_an_assumed_claim_is_shown_as_assumed():
    assert (
        "verdict          assumed"
        in call("verify", "exact-tie", "--only", "queue-reduction", status=3).stdout
    )


def test_help_and_version_load_nothing_heavy():
    imports = run("--help", PYTHONPROFILEIMPORTTIME="1").stderr
    assert not any(name in imports for name in ("sympy", "numpy", "numba", "flint", "z3"))
    assert run("--version").stdout == f"counterboost {counterboost.__version__}\n"


def test_from_example_to_checked_certificate(tmp_path):
    (tmp_path / "mine.toml").write_text(call("example").stdout, encoding="utf-16")
    result = call("replay", "mine.toml", "--steps", "--json", "--certificate", "c.json")
    assert (result["verdict"], result["step_count"]) == ("holds", 12)
    assert [
        {k: v for k, v in step.items() if k not in ("ratio", "effect")} for step in result["steps"]
    ] == RUNNING["steps"]
    assert result["steps"][-1]["ratio"]["exact"] == RUNNING["optimal_ratio"]
    assert "steps" not in call("replay", "mine.toml", "--json")
    assert call("check", "c.json", "--json")["verdict"] == "holds"
    assert "{b(4) − b(2)} ≈ 0.327 = I_c" in " ".join(
        call("replay", "mine.toml", "--tables").stdout.split()
    )
    assert (
        "only when a context reached"
        in call("replay", "contextual", "--prefactors", "target-steps").stdout
    )
    assert "setting-b" in call("example", "--list").stdout


def test_a_refuted_replay_names_its_step_in_json(failing_i5):
    result = call("replay", "paper-example", "--json", status=1)
    assert result["verdict"] == "refuted"
    assert result["failure"] == {"step": 1, "claim": "i5", "witness": "planted"}


def test_prefactor(tmp_path):
    result = call("prefactor", "paper-example", "--json")
    assert result["ratio"] == {
        "exact": RUNNING["ratio"],
        "decimal": str(Context(30).divide(*map(int, RUNNING["ratio"].split("/")))),
    }
    assert (result["n_star"], result["reach"]) == (RUNNING["n_star"], 2)
    (tmp_path / "far.toml").write_text(
        call("example", "exact-tie").stdout.replace("[0, 2]", "[0, 9000]")
    )
    assert len(call("prefactor", "far.toml", "--json")["ratio"]["exact"]) > 10_000
    assert len(call("prefactor", "far.toml").stdout) < 1000
    assert call("prefactor", "setting-a", "--json")["ratio"]["exact"] is None


def test_a_beaten_champion_leaves_a_runnable_file(tmp_path):
    (tmp_path / "champion.toml").write_text("[policy]\nboosts = { default = 0 }")
    (tmp_path / "counterexample.toml").write_text("precious")
    line = (
        "exhaust",
        "contextual",
        "--window",
        1,
        "--reach",
        1,
        "--against",
        "champion.toml",
        "--json",
    )
    result = call(*line, "--graphml", "g.graphml", "--draw", "g.svg", "--symbolic", status=1)
    assert (result["verdict"], result["policies"], result["swaps"]) == ("refuted", 325, 1008)
    assert call("prefactor", result["counterexample"], "--json")["ratio"] == result["best_ratio"]
    assert call("replay", result["counterexample"], "--json")["verdict"] == "holds"
    assert (tmp_path / "counterexample.toml").read_text() == "precious"


def test_falsify(tmp_path):
    result = call("falsify", "every-swap-strictly-helps", "--output", "x.toml", "--json", status=1)
    assert (result["verdict"], result["counterexample"]) == ("refuted", "x.toml")
    call("falsify", "every-swap-strictly-helps", "--on", "x.toml", status=1)
    assert "not a proof" in Fork("falsify", "--budget", 2).finish()[1]
    assert "nearest-is-as-good" in call("falsify", "--list").stdout


def test_real_queues(tmp_path, shared_runs):
    result = call("compare", "setting-a", "--load", "0.3", "--algebraic", "--json")
    assert result["decay_rate"]["decimal"].startswith(REFERENCE["workloads"][0]["decay_rate"][:-1])
    assert {"counterboost", "gamma_boost", "heavy", "heavy_exact_decay", "exponential"} < set(
        result["ratios"]
    )
    assert result["algebraic_decay_rate"].startswith("CRootOf")
    assert "Nudge-M, merging 2+3" in call("compare", "setting-b").stdout
    line = "simulate", "contextual-queue", "--jobs", 2_000_000
    assert call(*line, "--plot", "s.pdf", "--json")["evidence"] == "simulated"
    assert (tmp_path / "s.pdf").read_bytes().startswith(b"%PDF")
    assert 0 < call(*line, "--json")["resolution"] < 0.01
    assert "% would have shown" in call(*line).stdout
    call(*line, "--expect", "0.8", status=1)
    call("simulate", "two-exponentials", "--jobs", 2_000_000, "--expect", "0.92", status=1)
    assert "too few seen" in call("simulate", "two-exponentials", "--jobs", 64, status=3).stdout
    assert len(call("figures", "two-exponentials", "--format", "png", "--json")["files"]) == 6
    assert (
        "\n0.70,0.832303527655,0.806267357112,"
        in (tmp_path / "figures" / "figure-1.csv").read_text()
    )


def test_an_adjustment_is_never_silent():
    thirds = ROOT / "tests" / "cases" / "thirds.toml"
    for command in ("prefactor", "replay"):
        assert call(command, thirds).stderr.count("note: probabilities added up to 1 − 0.001") == 1
        assert len(call(command, thirds, "--json")["notes"]) == 1
    assert call("prefactor", "exact-tie", "--json")["notes"] == []


def test_errata():
    result = call("errata", "--json")
    assert all(entry["confirmed"] for entry in result["errata"] + result["remarks"])
    assert (len(result["errata"]), len(result["remarks"])) == (6, 3)
    errors = [x["id"] for x in result["errata"] + result["remarks"] if x["kind"] == "error"]
    said = call("errata").stdout
    assert errors == ["1", "2", "3", "5"]
    assert said.index("\n5. ") < said.index("Remarks") < said.index("\n4. ") < said.index("\n6. ")
    assert "the paper's Lemma 1" in call("errata").stdout


@pytest.mark.parametrize(
    "line",
    [
        "replay missing.toml",
        "replay paper-example --prefactors sometimes",
        "replay paper-example --certificate no/folder.json",
        "replay mine.toml --certificate mine.toml",
        "replay mine.toml --certificate out --report out",
        "verify --only nothing",
        "compare paper-example",
        "compare setting-a --load 1.2",
        "exhaust three-types --window 1 --reach 3",
        "exhaust exact-tie --window 0 --reach 1 --checkpoint mine.toml",
        "exhaust exact-tie --window 0 --reach 1 --draw graph.bmp",
        "exhaust exact-tie --window 0 --reach 1 --against paper-example",
        "simulate setting-a --policy lifo",
        "figures --format gif",
        "falsify single-swap --on mine.toml",
        "check mine.toml",
        "check missing.json",
        "example nothing",
    ],
)
def test_bad_input_gets_one_line_and_loses_nothing(tmp_path, line):
    text = call("example").stdout
    (tmp_path / "mine.toml").write_text(text)
    result = call(*line.split(), status=2)
    assert (result.stdout, result.stderr.count("\n"), result.stderr[:7]) == ("", 1, "error: ")
    assert (os.listdir(), (tmp_path / "mine.toml").read_text()) == (["mine.toml"], text)


@pytest.mark.parametrize(
    ("error", "status"), [(RuntimeError, 70), (KeyboardInterrupt, 130), (counterboost.Undecided, 3)]
)
def test_a_crash_or_an_interrupt_is_no_verdict(monkeypatch, error, status):
    def fail(_):
        raise error

    monkeypatch.setattr(optimal, "n_star", fail)
    assert "holds" not in call("prefactor", "exact-tie", status=status).stdout


def test_a_closed_pipe_is_no_verdict():
    reader, writer = os.pipe()
    os.close(reader)
    line = [sys.executable, "-m", "counterboost", "replay", "contextual", "--steps"]
    done = subprocess.run(line, stdout=writer, stderr=subprocess.PIPE)
    assert (done.returncode, done.stderr) == (141, b"")


def test_a_name_stays_text_even_in_a_legacy_code_page(tmp_path):
    name = 'name = "[bold]x[/oops] \\u001b[2J"\n'
    (tmp_path / "x.toml").write_text(name + call("example", "exact-tie").stdout)
    done = run("replay", "x.toml", PYTHONIOENCODING="ascii")
    assert (done.returncode, "[bold]x[/oops] \\x1b[2J" in done.stdout) == (0, True)


def test_progress_goes_to_a_terminal_only():
    ours, theirs = pty.openpty()
    line = "simulate", "two-exponentials", "--json", "--jobs=8000000"
    child = Fork(*line, stderr=theirs, TERM="xterm")
    os.close(theirs)
    shown = b""
    try:
        while chunk := os.read(ours, 4096):
            shown += chunk
    except OSError:  # how Linux ends a terminal
        pass
    assert b"simulating" in shown
    assert json.loads(child.finish()[1])["verdict"] == "holds"


def test_the_command_that_repeats_a_counterexample_can_be_pasted(tmp_path):
    path = tmp_path / ("it's $(a) long name " * 6 + ".toml")
    said = CliRunner().invoke(app, ["falsify", "nearest-is-as-good", "--output", str(path)]).stdout
    _, *again = shlex.split(said.splitlines()[-1].partition("to see it again: ")[2])
    assert (again[-1], CliRunner().invoke(app, again).exit_code) == (str(path), 1)
