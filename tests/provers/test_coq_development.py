"""The real development: that it proves the paper, and means what the Python package means."""

import json
import re
import subprocess
from fractions import Fraction
from random import Random

import pytest

import counterboost as cb
from counterboost.claims.formal import THEOREMS
from counterboost.provers.coq.development import PAPER
from support import needs_coq, run

SOURCES = {name[:-2]: text.decode() for name, text in PAPER.sources().items()}


def required_by(module):
    lines = re.findall(r"From CounterBoost Require(?: Import)? ([^.]*)\.", SOURCES[module])
    direct = set(" ".join(lines).split())
    return direct.union(*map(required_by, direct))


@needs_coq
def test_coq_proves_the_paper(tmp_path):
    done = run("verify", "--coq", "--json", "--report", "report.html", cwd=tmp_path)
    result = json.loads(done.stdout)
    assert (done.returncode, result["verdict"]) == (0, "holds")
    proved = {c["id"]: (c["prover"], c["theorem"]) for c in result["claims"] if c["prover"]}
    assert proved == {id: ("coq", f"CounterBoost.Paper.{x}") for id, (x, _) in THEOREMS.items()}
    assert {c["id"] for c in result["claims"] if c["evidence"] == "proved"} == set(proved)
    assert (len(proved), list(result["trusted"])) == (13, ["queue-reduction"])
    assert (tmp_path / "report.html").read_text().count(">proved in Coq</text>") == 13


def test_every_claimed_theorem_passes_the_gate():
    assert {theorem for theorem, _ in THEOREMS.values()} == PAPER.theorems.keys() - {
        "raising",
        "any_weights",
    }


def test_the_two_proofs_share_only_general_lemmas():
    assert required_by("Optimality") & required_by("Exchange") == {
        *("Statements", "Sums", "Floors", "Strings", "Expectation", "ServiceOrder", "Prefactor"),
        "Threshold",
    }
    assert required_by("Procedure") == {"Statements"}


def test_the_sources_can_be_written_out_but_replace_no_work(tmp_path):
    assert run("verify", "--coq-sources", tmp_path).returncode == 0
    project = (tmp_path / "_CoqProject").read_text().split()
    assert {path.name for path in tmp_path.glob("*.v")} == {x for x in project if x.endswith(".v")}
    (tmp_path / "Paper.v").write_text("mine")
    assert run("verify", "--coq-sources", tmp_path).returncode == 2
    assert (tmp_path / "Paper.v").read_text() == "mine"


def random_instance(random):
    d, window, spread = random.choice([(2, 0, 4), (3, 0, 3), (4, 0, 2), (2, 1, 3), (3, 1, 2)])
    weights = [random.randint(1, 5) for _ in range(d)]
    return (
        [Fraction(weight, sum(weights)) for weight in weights],
        [1 + Fraction(random.randint(1, 8), 4) for _ in range(d)],
        window,
        [Fraction(random.randrange(3 * spread), 3) - 1 for _ in range(d ** (2 * window + 1))],
    )


def in_coq(value):
    if isinstance(value, list | tuple):
        return f"[{'; '.join(map(in_coq, value))}]"
    if isinstance(value, int):
        return f"{value}%nat"
    return f"({value.numerator} # {value.denominator})"


def agreement(instance, spoil=None):
    """A Coq statement that the twin computes what Python does."""
    chances, transforms, window, boosts = instance
    workload, policy = cb.Workload(chances, transforms), cb.Policy(boosts, window)
    python = [policy.table, cb.waiting_prefactors(workload, policy), cb.ratio(workload, policy)]
    if spoil is not None:
        python[spoil] = [policy.table[::-1], python[1][::-1], 2 * python[2]][spoil]
    return (
        f"Goal let x := Build_instance {' '.join(map(in_coq, instance))} in\n"
        f"(tableQ x, map (fun i => Qred (waitingQ x i)) (seq 0 {len(chances)}), Qred (ratioQ x))\n"
        f"  = ({', '.join(map(in_coq, python))}).\nProof. vm_compute. reflexivity. Qed.\n"
    )


@pytest.fixture(scope="module")
def coq_accepts(tmp_path_factory):
    folder = tmp_path_factory.mktemp("twin")

    def accepts(module, text):
        (folder / f"{module}.v").write_text(text)
        line = ["coqc", "-R", ".", "CounterBoost", f"{module}.v"]
        return subprocess.run(line, cwd=folder, capture_output=True).returncode == 0

    assert all(
        accepts(name, SOURCES[name]) for name in ("Statements", "Sums", "Floors", "Computable")
    )
    head = "From Coq Require Import List QArith. Import ListNotations.\n"
    return lambda text: accepts(
        "Test", f"{head}From CounterBoost Require Import Computable.\n{text}"
    )


@needs_coq
def test_coq_and_python_compute_the_same(coq_accepts):
    instances = [random_instance(Random(seed)) for seed in range(40)]
    assert {window for _, _, window, _ in instances} == {0, 1}
    assert coq_accepts("".join(map(agreement, instances)))
    lopsided = [Fraction(2, 3), Fraction(1, 3)], [Fraction(3, 2), Fraction(3)], 0
    lopsided = (*lopsided, [Fraction(0), Fraction(1)])
    assert [coq_accepts(agreement(lopsided, x)) for x in (None, 0, 1, 2)] == [True, *[False] * 3]
