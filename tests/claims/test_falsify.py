import pytest
import sympy
from hypothesis import given, settings
from hypothesis import strategies as st

from counterboost import strategies
from counterboost.claims import conjectures
from counterboost.claims.conjectures import PAPER, PLAUSIBLE, Conjecture
from counterboost.claims.falsify import falsify
from counterboost.exact.convert import floor, sign
from counterboost.formats.instance_reader import parse_instance
from counterboost.formats.instance_writer import instance_text
from counterboost.model.optimal import n_star, swap_criterion
from counterboost.model.policy import Policy
from counterboost.model.prefactor import ratio
from counterboost.outcomes import Refuted
from counterboost.proof.instance import Instance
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
