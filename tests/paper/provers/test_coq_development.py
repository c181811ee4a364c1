"""The real development: that it proves the paper, and means what the Python package means."""

import json
import re
import shutil
import subprocess
from collections import Counter
from dataclasses import replace
from fractions import Fraction
from functools import cache
from itertools import accumulate
from pathlib import Path
from random import Random

import pytest
from flint import fmpq

import counterboost as cb
from counterboost.claims.formal import THEOREMS
from counterboost.paper.provers.coq import check
from counterboost.paper.provers.coq.development import PAPER
from counterboost.practice.simulation.reduction import SamplePath, exact_departures
from support import needs_coq, run

SOURCES = {Path(name).stem: text.decode() for name, text in PAPER.sources().items()}


@cache
def required_by(module):
    lines = re.findall(r"From CounterBoost Require(?: Import| Export)? ([^.]*)\.", SOURCES[module])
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
    assert (len(proved), result["trusted"]) == (19, {})
    report = (tmp_path / "report.html").read_text()
    assert report.count(">proved in Coq</text>") == 19
    assert "proves that in an M/G/1 queue" in report
    assert "describes a probability distribution" in report


def test_every_claimed_theorem_passes_the_gate():
    assert {theorem for theorem, _ in THEOREMS.values()} == PAPER.theorems.keys() - {
        *("raising", "any_weights", "heavy_traffic", "laws_exist", "example_queue"),
        *("not_empty", "heavy_traffic_example", "boosts_are_rankings", "best_on_average"),
        *("waiting_prefactor", "heavy_traffic_boosts", "servers_are_blind", "servers_agree"),
        *("time_prefactor", "subadditive_laws_exist", "clock_beats_counter"),
        *("best_of_all_schedules", "clock_strictly_beats_counter", "clock_example"),
    }
    assert set(re.findall(r"^Theorem (\w+)", SOURCES["Paper"], re.M)) == PAPER.theorems.keys()
    assert {f"{x.split('.')[0]}.v" for x in PAPER.theorems.values()} == PAPER.pinned.keys()


@pytest.mark.parametrize("name", PAPER.pinned)
def test_no_file_of_statements_can_be_edited(name, tmp_path):
    folder = shutil.copytree(PAPER.folder, tmp_path / "coq")
    (folder / name).write_text(SOURCES[name[:-2]].replace("Prop :=", "Prop := True \\/"), "utf-8")
    with pytest.raises(cb.Undecided, match=f"{name} is missing, or is not"):
        check._pinned_sources(replace(PAPER, folder=folder))


def test_every_lemma_has_a_sentence_above_it():
    for module in SOURCES.keys() - {"Paper"}:
        bare = re.findall(r"(?<!\*\))\n(?:Lemma|Theorem|Corollary) (\w+)", SOURCES[module])
        assert bare == [], module


def test_the_two_proofs_share_only_general_lemmas():
    assert (required_by("Optimality") | required_by("SingleSwap")) & required_by("Exchange") == {
        *("Statements", "Sums", "Floors", "Strings", "Expectation", "ServiceOrder", "Prefactor"),
        "Threshold",
    }
    assert required_by("Procedure") == {"Statements"}


def test_no_theorem_of_the_paper_needs_a_result_of_ours():
    folders = "clock/", "rankings/", "counterexample/", "examples/ClockExample"
    ours = {Path(name).stem for name in PAPER.sources() if name.startswith(folders)}
    for module in SOURCES.keys() - ours - {"Paper", "Conjecture", "Counterexample"}:
        assert required_by(module).isdisjoint({*ours, "Conjecture"}), module


@pytest.mark.parametrize("theorem", PAPER.theorems)
def test_an_excerpt_holds_every_file_that_it_requires(theorem):
    sources = check._pinned_sources(PAPER.only([theorem]))
    kept = {Path(name).stem for name in sources} - {"Paper"}
    assert set().union(*map(required_by, kept)) <= kept < SOURCES.keys() - {"Paper"}
    assert f"Theorem {theorem} :".encode() in sources["Paper.v"]


def test_the_sources_can_be_written_out_but_replace_no_work(tmp_path):
    assert run("verify", "--coq-sources", tmp_path).returncode == 0
    project = (tmp_path / "_CoqProject").read_text().split()
    written = {path.relative_to(tmp_path).as_posix() for path in tmp_path.rglob("*.v")}
    assert (written, project[:3]) == (set(project[3:]), ["-R", ".", "CounterBoost"])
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

    needed = "Statements", "Sums", "Floors", "Computable", "Queue", "RationalPaths"
    assert all(accepts(name, SOURCES[name]) for name in needed)
    head = "From Coq Require Import List QArith. Import ListNotations.\n"
    return lambda text: accepts(
        "Test", f"{head}From CounterBoost Require Import Computable RationalPaths.\n{text}"
    )


@needs_coq
def test_coq_and_python_compute_the_same(coq_accepts):
    instances = [random_instance(Random(seed)) for seed in range(40)]
    assert {window for _, _, window, _ in instances} == {0, 1}
    assert coq_accepts("".join(map(agreement, instances)))
    lopsided = [Fraction(2, 3), Fraction(1, 3)], [Fraction(3, 2), Fraction(3)], 0
    lopsided = (*lopsided, [Fraction(0), Fraction(1)])
    assert [coq_accepts(agreement(lopsided, x)) for x in (None, 0, 1, 2)] == [True, *[False] * 3]


def random_queue(random):
    """A policy with odd short boosts, and a path on a coarse grid, so that events tie."""
    d, window = random.choice([(2, 0), (3, 0), (2, 1), (2, 1), (3, 1), (2, 2)])
    contexts = cb.fcfs(d).widened(window).contexts
    boosts = {s: Fraction(random.randint(-4, 4), 2) for s in contexts.short_and_full}
    short = {contexts.spell(s): b for s, b in boosts.items() if len(s) < contexts.length}
    policy = cb.Policy([boosts[s] for s in contexts.strings], window, d, short)
    count = 12
    gaps = [fmpq(random.choice([0, 0, 1, 1, 2, 14]), 2) + (n == 0) for n in range(count)]
    sizes = [fmpq(random.randint(0, 5), 2) for _ in gaps]
    types = [random.randrange(d) for _ in range(window + count)]
    return policy, boosts, SamplePath(types, gaps, sizes)


def same_responses(policy, boosts, path, responses):
    """Python is told the M types before a path. In Coq they are jobs of size 0, at time 0."""
    m = policy.window
    jobs = zip(path.types, [0] * m + path.gaps, [0] * m + path.sizes)
    listed = "; ".join(f"Build_jobQ {t} {in_coq(fmpq(a))} {in_coq(fmpq(s))}" for t, a, s in jobs)
    table = "; ".join(f"({in_coq(string)}, {in_coq(boost)})" for string, boost in boosts.items())
    return (
        f"Goal let table := [{table}] in\n"
        "let at_ s x := if list_eq_dec PeanoNat.Nat.eq_dec s (fst x) then true else false in\n"
        "let b s := match find (at_ s) table with Some entry => snd entry | None => 0 end in\n"
        f"map (fun n => Qred (responseQ {m} b [{listed}] n)) (seq {m} {len(responses)})\n"
        f"  = {in_coq(responses)}.\nProof. vm_compute. reflexivity. Qed.\n"
    )


@needs_coq
def test_coq_and_python_serve_alike(coq_accepts):
    goals, seen = [], Counter()
    for seed in range(60):
        policy, boosts, path = random_queue(Random(seed))
        arrivals, departures = list(accumulate(path.gaps)), exact_departures(policy, path)
        responses = [left - came for came, left in zip(arrivals, departures)]
        goals.append(same_responses(policy, boosts, path, responses))
        plain = cb.Policy(policy.values, policy.window, policy.types)
        seen.update(
            passing=departures != sorted(departures),
            idle=any(max(departures[:n]) < arrivals[n] for n in range(1, len(arrivals))),
            arrival_at_a_departure=bool(set(arrivals) & set(departures)),
            short_boosts_matter=exact_departures(plain, path) != departures,
        )
    assert min(seen.values()) >= 15, seen
    assert coq_accepts("".join(goals))
    assert not coq_accepts(same_responses(policy, boosts, path, [responses[0] + 1, *responses[1:]]))
