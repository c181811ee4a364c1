import json
import os
import pickle
import signal
import time
from fractions import Fraction

import pytest
from flint import fmpq
from hypothesis import given, settings
from hypothesis import strategies as st

from counterboost.exact.convert import real
from counterboost.examples import example
from counterboost.formats.checkpoint import checkpointing
from counterboost.formats.instance_writer import save_instance
from counterboost.outcomes import BadInput, Undecided
from counterboost.paper.model.policy import Policy, fcfs
from counterboost.paper.model.prefactor import ratio, table_ratio
from counterboost.paper.model.workload import Workload
from counterboost.paper.proof.instance import Instance
from counterboost.paper.search.classes import PolicyClass
from counterboost.paper.search.exhaust import exhaust
from counterboost.paper.search.float_filter import FloatFilter
from counterboost.paper.search.shard import Candidate, Cuts, Shard, prune, run_shard
from counterboost.paper.search.tree import Tree
from counterboost.practice.laws.named import exponential, phase_type
from counterboost.practice.laws.real_queue import RealQueue
from counterboost.strategies import workloads
from forks import Fork
from support import CONTEXTUAL, REFERENCE, TIE

pytestmark = pytest.mark.usefixtures("shared_classes")
WORKLOAD = CONTEXTUAL.workload
SHAPES = [(2, 0, 5), (2, 1, 0), (2, 1, 1), (3, 0, 4), (4, 0, 2)]


def summary(result):
    ratios = result.best_ratio, result.runner_up_ratio, result.worst_ratio
    return result.verdict, result.policies, result.ties, [x and real(x).decimal(60) for x in ratios]


def compiled(workload, window, reach, **options):
    return exhaust(workload, window, reach, on_state=lambda _: None, **options)


LARGEST = max(REFERENCE["class_sizes"], key=lambda case: case["policies"])


def sevenths(d):
    return Workload([Fraction(1, d)] * d, [1 + Fraction(n + 1, 7) for n in range(d)])


def check_reference(case, **options):
    workload = sevenths(case["types"])
    result = compiled(workload, case["window"], case["reach"], **options)
    assert (result.verdict, result.policies) == ("holds", case["policies"])
    assert ratio(workload, result.best) == result.best_ratio
    assert ratio(workload, result.worst) == result.worst_ratio
    assert result.contains_optimal == (result.best_ratio == result.optimal_ratio)


@pytest.mark.parametrize("case", [case for case in REFERENCE["class_sizes"] if case != LARGEST])
def test_reference_counts(case):
    check_reference(case)


def test_the_largest_search_is_stopped_twice_and_resumes(tmp_path):
    save_instance(Instance(sevenths(2)), tmp_path / "w.toml")
    line = "exhaust", "w.toml", "--window=1", "--reach=4", "--checkpoint=cp", "--json"
    stored = tmp_path / "cp"

    def done():
        return json.loads(stored.read_text())["state"]["policies"] if stored.exists() else 0

    for stop, status in ((signal.SIGINT, 130), (signal.SIGKILL, -9)):
        before, child = done(), Fork(*line, cwd=tmp_path)
        while done() == before and child.process.is_alive():
            time.sleep(0.02)
        child.send(stop)
        ended, output, errors = child.finish()
        assert (ended, output, "Traceback" in errors) == (status, "", False)
        assert before < done() < 140_432_357
    result = json.loads(Fork(*line, cwd=tmp_path).finish(900)[1])
    assert (result["policies"], result["best_ratio"]) == (140_432_357, result["optimal_ratio"])
    with checkpointing(stored, sevenths(2), PolicyClass(2, 1, 4)) as (finished, _):
        check_reference(LARGEST, resume=finished)


@given(st.sampled_from(SHAPES), st.data())
def test_compiled_equals_plain_equals_sorting(shape, data):
    types, window, reach = shape
    workload, policies = data.draw(workloads(types)), PolicyClass(*shape)
    plain = exhaust(workload, window, reach, literal=True)
    assert summary(compiled(workload, window, reach)) == summary(plain)
    ratios = sorted(
        table_ratio(workload, policies.contexts, table).to_sympy() for table in policies
    )
    assert (plain.best_ratio, plain.ties, plain.worst_ratio) == (
        ratios[0],
        ratios.count(ratios[0]),
        ratios[-1],
    )
    assert plain.runner_up_ratio == next((x for x in ratios if x != ratios[0]), None)


@pytest.mark.parametrize(
    ("workload", "window", "reach"),
    [
        (TIE, 1, 2),
        (Workload(["2/3", "1/3"], ["3/2 + 1e-40", 3]), 1, 1),  # floats cannot see the gap
        (Workload(["1/2", "1/2"], ["1 + 1e-9", "1 + 1e-9"]), 1, 2),  # nor here, between any two
        (Workload(["1 - 1e-300", "1e-300"], [2, "1e300"]), 1, 1),  # floats would underflow
        (Workload(["1/4"] * 4, ["1e200", 2, 2, 3]), 0, 4),
        (Workload(["1/2", "1/2"], ["sqrt(2)", 3]), 1, 1),
        (example("two-exponentials").workload, 0, 7),
        (example("setting-a").workload, 0, 2),
    ],
)
def test_where_floats_alone_would_fail(workload, window, reach):
    plain = exhaust(workload, window, reach, literal=True)
    assert summary(compiled(workload, window, reach)) == summary(plain)
    assert plain.verdict == "holds"


def test_a_queue_that_needs_fine_balls_keeps_the_filter():
    rate = 10**25
    loop = phase_type([1, 0], [[-rate, rate], [rate - 1, -rate]])
    queue = RealQueue(0.7, [(0.5, exponential(1)), (0.5, loop)])
    assert FloatFilter.of(queue, PolicyClass(2, 1, 1)).inputs is not None
    assert summary(compiled(queue, 1, 1)) == summary(exhaust(queue, 1, 1, literal=True))


@settings(max_examples=15)
@given(st.sampled_from(SHAPES), st.data())
def test_each_float_is_within_the_proved_bound(shape, data):
    workload, policies = data.draw(workloads(shape[0])), PolicyClass(*shape)
    float_filter, tree, shard, seen = (
        FloatFilter.of(workload, policies),
        Tree(policies),
        Shard(()),
        [],
    )
    while shard is not None:
        _, candidates, shard = run_shard(float_filter, shard, Cuts(), budget=1)
        seen += candidates
    assert sorted(tree.table(c.path) for c in seen) == sorted(policies)
    allowed = (Fraction(float_filter.margin) - 1) / 4
    for value, path, _ in seen[::7]:
        exact = table_ratio(workload, policies.contexts, tree.table(path)).rational()
        assert abs(fmpq(*value.as_integer_ratio()) / exact - 1) <= real(allowed).rational()


def test_pruning_keeps_whatever_might_matter():
    values = [1.0, 1.05, 2.0, 2.1, 3.0, 5.0, 8.5, 9.0]
    kept = prune([Candidate(value, ()) for value in values], margin=1.1)
    assert [c.value for c in kept] == [1.0, 1.05, 2.0, 2.1, 8.5, 9.0]


def test_champions():
    beaten = exhaust(WORKLOAD, 1, 1, against=fcfs(2))
    assert (beaten.verdict, beaten.contains_optimal) == ("refuted", False)
    assert exhaust(WORKLOAD, 1, 1, against=Policy([1, 0])).verdict == "holds"
    assert exhaust(TIE, 1, 1, against=fcfs(2)).verdict == "holds"
    assert exhaust(Workload([1], [2]), 2, 3).policies == 1


def test_resuming_from_any_state():
    states = []
    whole = summary(exhaust(TIE, 1, 2, on_state=states.append))
    assert len(states) > 50
    for state in (states[0], states[len(states) // 2], states[-1]):
        assert summary(exhaust(TIE, 1, 2, resume=state, workers=2)) == whole


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ((1, 12), r"estimated .* --force"),
        ((3, 2), "64 contexts"),
        ((0, 5000), "reach"),
        ((-1, 1), "window"),
    ],
)
def test_refusals(arguments, cause):
    with pytest.raises(BadInput, match=cause):
        exhaust(WORKLOAD, *arguments)


def test_a_search_whose_local_worker_dies_gives_no_verdict():
    import multiprocessing

    def kill(state):
        for child in multiprocessing.active_children() if state.policies else ():
            os.kill(child.pid, signal.SIGKILL)

    with pytest.raises(Undecided, match="unfinished"):
        exhaust(WORKLOAD, 1, 3, workers=2, on_state=kill)


def test_a_state_knows_its_problem(tmp_path):
    states, question = [], {"against": fcfs(2)}
    exhaust(WORKLOAD, 0, 2, at_most={2: 1}, on_state=states.append)
    state = pickle.loads(pickle.dumps(states[-1]))
    assert exhaust(WORKLOAD, 0, 2, at_most={"2": 1.0}, resume=state, **question).verdict == "holds"
    for problem, caps in (
        ((WORKLOAD, 0, 2), {}),
        ((TIE, 0, 2), {2: 1}),
        ((WORKLOAD, 0, 3), {2: 1}),
    ):
        with pytest.raises(BadInput, match="another problem: window 0 and reach 2 .* caps 2=1"):
            exhaust(*problem, at_most=caps, resume=state, **question)
    for path in ("saved.json", tmp_path):
        with pytest.raises(BadInput, match="--checkpoint"):
            exhaust(WORKLOAD, 0, 2, resume=path)


def test_the_search_without_contexts_has_the_same_champion():
    assert exhaust(WORKLOAD, 1, 1, against=fcfs(2)).without_contexts.verdict == "refuted"


@pytest.mark.parametrize("workload", [TIE, Workload(["1/2", "1/2"], [2, 2])])
@pytest.mark.parametrize("shape", [(0, 2), (1, 1)])
def test_every_kind_of_search_names_the_same_policies(workload, shape):
    ways = {}, {"top": 1}, {"top": 4}, {"literal": True}, {"on_state": lambda _: None}
    found = [exhaust(workload, *shape, **options) for options in ways]
    assert len({(x.best, x.worst) for x in found}) == 1
