import sys
from types import SimpleNamespace
from unittest.mock import patch

import pytest
import sympy
from hypothesis import configuration, given, settings
from hypothesis import strategies as st

from counterboost import strategies
from counterboost.exact.convert import floor, sign
from counterboost.falsification import conjectures
from counterboost.falsification.conjectures import PAPER, PLAUSIBLE, Conjecture
from counterboost.falsification.falsify import falsify
from counterboost.formats.instance_reader import parse_instance
from counterboost.formats.instance_writer import instance_text
from counterboost.outcomes import Refuted
from counterboost.paper.model.optimal import n_star, swap_criterion
from counterboost.paper.model.policy import Policy
from counterboost.paper.model.prefactor import optimal_ratio, ratio
from counterboost.paper.proof.instance import Instance
from counterboost.practice.laws.named import LAWS
from forks import Fork
from support import RUNNING, TIE


@pytest.mark.parametrize("name", PLAUSIBLE)
@pytest.mark.parametrize("seed", [0, 1])
def test_false_conjectures_fall_and_their_files_reproduce_it(name, seed):
    hunt = falsify(name, seed=seed)
    assert (hunt.verdict, hunt.evidence) == ("refuted", "checked")
    assert hunt.counterexample.policy.contexts.count <= 8
    assert (
        falsify(name, on=parse_instance(instance_text(hunt.counterexample).encode())).verdict
        == "refuted"
    )


@pytest.mark.parametrize("name", PAPER)
def test_the_papers_claims_survive_and_are_only_sampled(name):
    hunt = falsify(name, budget=10)
    assert (hunt.verdict, hunt.evidence, hunt.tried) == ("holds", "sampled", 10)


def test_a_failed_replay_is_a_counterexample(failing_i5):
    hunt = falsify("i5", on=RUNNING)
    assert (hunt.verdict, "planted" in hunt.witness) == ("refuted", True)


def test_wrong_swap_formulas_are_a_counterexample(monkeypatch):
    instance = Instance(TIE, Policy([0, 0]), swapped=Policy([1, 0]))
    assert falsify("single-swap", on=instance).verdict == "holds"
    monkeypatch.setattr(conjectures, "swap_change", lambda *_: 1)
    hunt = falsify("single-swap", on=instance)
    assert (hunt.verdict, "do not give the change" in hunt.witness) == ("refuted", True)


def test_ones_own_conjecture():
    def beats_fcfs(instance):
        return sign(ratio(instance.workload, instance.policy) - 1) <= 0

    def raises(_):
        raise Refuted("mine", "a witness")

    first, again = (
        falsify(Conjecture("s", beats_fcfs, strategies.instances()), seed=3) for _ in range(2)
    )
    assert instance_text(first.counterexample) == instance_text(again.counterexample)
    assert "a witness" in falsify(Conjecture("s", raises, strategies.instances())).witness
    one = (
        sympy.sin(1) ** 2
        + sympy.cos(1) ** 2
        + sympy.besselj(0, 1)
        + sympy.besselj(2, 1)
        - 2 * sympy.besselj(1, 1)
    )
    hard = Conjecture("s", lambda _: floor(one), strategies.instances())
    assert falsify(hard, budget=3).verdict == "undecided"


def test_the_strategies_reach_exact_ties_and_equal_types():
    seen = set()

    @settings(max_examples=150)
    @given(strategies.workloads(3))
    def look(workload):
        k = n_star(workload)[0][1]
        seen.add(
            "tie" if k and swap_criterion(workload, 0, 1, k) == 0 else len(set(workload.transforms))
        )

    look()
    assert {"tie", 2, 3} <= seen


HUNT = """
import counterboost as cb
from hypothesis import strategies as st
def hunt(drawn):
    seen = []
    cb.falsify(cb.Conjecture("Anything.", seen.append, drawn), seed=1, budget=300)
    print(ascii(seen))
numbers = st.integers(0, 10**6)
"""
BEFORE_AND_AFTER_AN_IMPORT = """
hunt(numbers | st.characters())
import constants
hunt(numbers | st.characters())
hunt(numbers)
"""


def test_a_hunt_depends_on_its_seed_alone_and_leaves_nothing_behind(tmp_path):
    (tmp_path / "constants.py").write_text(f"MANY = {list(range(1000, 90_000, 97))}")
    script = f"import sys; sys.dont_write_bytecode = True{HUNT}{BEFORE_AND_AFTER_AN_IMPORT}"
    alone, among, elsewhere = Fork(script=script, cwd=tmp_path).finish()[1].splitlines()
    assert (alone, len(alone) > 1000) == (among, True)
    assert [path.name for path in tmp_path.iterdir()] == ["constants.py"]
    here = []
    falsify(Conjecture("Anything.", here.append, st.integers(0, 10**6)), seed=1, budget=300)
    assert str(here) == elsewhere


def test_a_conjecture_that_no_instance_meets_is_undecided():
    never = Conjecture("Vacuous.", lambda _: False, st.integers(0, 9).filter(lambda _: False))
    hunt = falsify(never, budget=5)
    assert (hunt.verdict, hunt.tried, "no instance" in hunt.witness) == ("undecided", 0, True)


def drawn_by(strategy, seed=0, budget=400):
    seen = []
    falsify(Conjecture("Anything.", seen.append, strategy), seed=seed, budget=budget)
    return seen


@pytest.mark.parametrize("seed", range(3))
def test_most_workloads_are_ones_on_which_boosts_matter(seed):
    drawn = [w for w in drawn_by(strategies.workloads(), seed) if w.types > 1]
    largest = [max(map(max, n_star(workload))) for workload in drawn]
    assert sum(n >= 1 for n in largest) >= len(drawn) / 2
    assert sum(n >= 20 for n in largest) >= len(drawn) / 10
    assert sum(float(min(workload.probabilities)) < 0.02 for workload in drawn) >= len(drawn) / 20


def test_small_numbers_can_be_asked_for():
    drawn = drawn_by(strategies.instances(max_n_star=3), budget=100)
    assert {max(map(max, n_star(x.workload))) for x in drawn} == {0, 1, 2, 3}


def test_real_queues_have_every_law_and_high_loads():
    drawn = drawn_by(strategies.real_queues(), budget=80)
    assert {law.recipe["law"] for queue in drawn for law in queue.laws} == LAWS.keys()
    assert max(queue.load for queue in drawn) == sympy.Rational(99, 100)


@pytest.mark.parametrize("seed", range(10))
def test_two_false_conjectures_about_gamma_counterboost_fall(seed):
    for holds in (
        lambda w: sign(optimal_ratio(w) - sympy.Rational(7, 10)) >= 0,
        lambda w: max(map(max, n_star(w))) <= 12,
    ):
        hunt = falsify(Conjecture("s", holds, strategies.workloads()), seed=seed, budget=1000)
        assert (hunt.verdict, holds(hunt.counterexample)) == ("refuted", False)
        assert hunt.counterexample.types <= 3


def test_a_hunt_that_holds_says_what_it_covered():
    seen = []
    hunt = falsify(Conjecture("s", lambda x: not seen.append(x), strategies.instances()), budget=60)
    largest = max(max(map(max, n_star(x.workload))) for x in seen)
    assert (hunt.coverage["n_star"], hunt.coverage["types"], hunt.notes) == (
        (0, largest),
        (1, 5),
        (),
    )
    least = min(optimal_ratio(x.workload) for x in seen)
    assert hunt.coverage["optimal_ratio"] == (pytest.approx(float(least)), 1)
    assert "d ran from 1 to 5; M ran from 0 to 2; the largest N* ran from 0 to" in hunt.covered


def test_any_strategy_will_do_and_an_assertion_refutes():
    def asserts(pair):
        assert pair[0] < 7, "too large"

    for falsy in (0, None, ()):
        hunt = falsify(Conjecture("s", lambda _: False, st.just(falsy)))
        assert (hunt.verdict, hunt.counterexample) == ("refuted", falsy)
    hunt = falsify(Conjecture("s", asserts, st.tuples(st.integers(), st.booleans())))
    assert (hunt.counterexample, "too large" in hunt.witness) == ((7, False), True)


def test_a_forgotten_return_gets_a_note():
    hunt = falsify(Conjecture("s", lambda _: None, st.integers()), budget=5)
    assert (hunt.verdict, "forgotten `return`" in hunt.notes[0]) == ("holds", True)
    assert all(falsify(name, budget=2).notes == () for name in PAPER)


@pytest.mark.parametrize("left", [None, SimpleNamespace()], ids=["module gone", "names gone"])
def test_a_hypothesis_without_its_private_names_still_finds_counterexamples(
    left, monkeypatch, tmp_path
):
    monkeypatch.chdir(tmp_path)
    # Today's hypothesis needs the module itself, so only we are made to miss it.
    monkeypatch.setitem(sys.modules, "moved_providers", left)
    monkeypatch.setattr("counterboost.falsification.isolation._PROVIDERS", "moved_providers")
    monkeypatch.setattr("counterboost.falsification.isolation._HOME", "a name that has gone")
    with patch.dict(vars(configuration)):  # the folder that the other tests use is put back
        found = falsify(Conjecture("Numbers are small.", lambda n: n < 10, st.integers()))
    assert (found.counterexample, list(tmp_path.iterdir())) == (10, [])
