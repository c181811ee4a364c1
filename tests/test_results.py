"""Every exported result can be pickled, copied, shown and compared, and graphs can be written."""

import copy
import inspect
import json
import pickle
from dataclasses import is_dataclass
from functools import cache

import networkx as nx
import pytest
from hypothesis.vendor.pretty import pretty

import counterboost as cb
from counterboost.views.notebook import HTML
from support import TIE, run

QUEUE = cb.example("two-exponentials").workload


def a_replay():
    return cb.replay(cb.example("paper-example"))


MAKERS = {
    "Verification": lambda: cb.verify(cb.example("exact-tie"), only=["i4", "rationalise"]),
    "Replay": a_replay,
    "Step": lambda: a_replay().steps[1],
    "State": lambda: a_replay().steps[1].after,
    "Vector": lambda: a_replay().steps[1].after.lift,
    "Procedure": lambda: cb.Procedure(cb.Policy([0, "1/3"]), cb.Policy([2, 4]), TIE).run(),
    "Hunt": lambda: cb.falsify("nearest-is-as-good"),
    "Exhaustion": lambda: cb.exhaust(TIE, 0, 2),
    "SwapGraph": lambda: cb.swap_graph(TIE, 0, 2),
    "PolicyClass": lambda: cb.PolicyClass(2, 0, 2),
    "Contradiction": lambda: cb.realise([[0, 1], [1, 0]]),
    "NotAnOrder": lambda: cb.rule_ratio(TIE, lambda _, distance: distance == 1, 2),
    "Comparison": lambda: cb.compare(QUEUE),
    "Simulation": lambda: cb.simulate(QUEUE, jobs=2000),
    "Instance": lambda: cb.example("setting-a"),
    "RealQueue": lambda: QUEUE,
    "Workload": lambda: TIE,
    "Policy": lambda: cb.gamma_counterboost(QUEUE),
    "Verdict": lambda: cb.Verdict.REFUTED,
    "Evidence": lambda: cb.Evidence.PROVED,
    "Refuted": lambda: cb.Refuted("i4", "why", 3),
    "Undecided": lambda: cb.Undecided("why"),
    "BadInput": lambda: cb.BadInput("why"),
}


@cache
def made(name):
    return MAKERS[name]()


def test_every_exported_class_is_tried():
    classes = {name for name in cb.__all__ if inspect.isclass(getattr(cb, name))}
    assert classes - {"Conjecture"} == MAKERS.keys()  # that one holds the user's own function


@pytest.mark.parametrize("name", MAKERS)
@pytest.mark.parametrize("duplicate", [copy.deepcopy, lambda x: pickle.loads(pickle.dumps(x))])
def test_a_result_survives_copying(name, duplicate):
    result = made(name)
    twin = duplicate(result)
    assert type(twin) is type(result) is getattr(cb, name)
    assert getattr(twin, "verdict", None) == getattr(result, "verdict", None)
    assert repr(twin).split(" at 0x")[0] == repr(result).split(" at 0x")[0]
    assert pretty(twin) == pretty(result) or is_dataclass(result)
    if isinstance(
        result, Exception
    ):  # these, and a run that can go on, are equal only to themselves
        assert twin.args == result.args
    elif name == "Procedure":
        assert (twin.steps, twin.checks, twin.step()) == (
            result.steps,
            result.checks,
            duplicate(result).step(),
        )
    else:
        assert twin == result and all(
            twin != made(other) for other in ("Policy", "Step") if other != name
        )
        assert name in ("Verification", "Comparison") or hash(twin) == hash(result)


@pytest.mark.parametrize("name", MAKERS)
def test_asking_what_is_in_a_result_is_answered_or_plainly_refused(name):
    try:
        assert ("i4" in made(name)) == (name == "Verification")
    except TypeError as error:
        assert "iterable" in str(error) or "container" in str(error)


def test_a_verification_holds_its_claims():
    result = made("Verification")
    assert ("i3" in result, result["i4"] in result, all(result)) == (False, True, True)
    assert pickle.loads(pickle.dumps(result)).claims == result.claims == tuple(result)


def write_json(graph, path):
    path.write_text(json.dumps(nx.node_link_data(graph, edges="edges")))


@pytest.mark.filterwarnings("ignore:.*is not processed")  # Pajek keeps only text
@pytest.mark.parametrize("name", ["Verification", "SwapGraph"])
def test_every_writer_takes_a_plain_graph(name, tmp_path):
    result = made(name)
    plain = result.plain_graph()
    writers = {key: getattr(nx, key) for key in dir(nx) if key.startswith("write_")}
    for key in ("write_graph6", "write_sparse6"):  # these take no directed graph
        del writers[key]
    for key, write in (writers | {"json": write_json}).items():
        write(plain, tmp_path / key if key == "json" else str(tmp_path / key))
        assert (tmp_path / key).stat().st_size
    for kind in ("graphml", "gexf", "gml"):
        assert nx.is_isomorphic(
            getattr(nx, f"read_{kind}")(tmp_path / f"write_{kind}"), result.graph
        )
    facts = list(nx.read_graphml(tmp_path / "write_graphml").nodes.values())
    assert facts == list(plain.nodes.values())


@pytest.mark.parametrize(
    "show",
    [
        repr,
        hash,
        pretty,
        cb.report_html,
        HTML["paper.audit.replay.Replay"],
        lambda x: x == a_replay(),
    ],
)
def test_showing_a_stopped_replay_leaves_the_guard_on_its_steps(show, failing_i5, monkeypatch):
    stopped = cb.replay(cb.example("paper-example"), literal=True)
    monkeypatch.undo()
    show(stopped)
    with pytest.raises(cb.Refuted, match="planted"):
        list(stopped.steps)
    assert (stopped.verdict, list(stopped.steps)) == ("refuted", [])


def test_verify_runs_without_compiling_and_on_one_worker():
    line = "verify", "exact-tie", "--only", "queue-reduction", "--workers"
    done = run(*line, 1, NUMBA_DISABLE_JIT="1")
    assert (done.returncode, done.stderr, "on sample paths" in done.stdout) == (3, "", True)
    assert "workers must be from 1" in run(*line, 0).stderr
