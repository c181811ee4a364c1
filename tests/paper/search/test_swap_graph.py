from dataclasses import replace

import networkx as nx
import pytest
from hypothesis import given, settings

from counterboost.formats.graphml import graphml_text
from counterboost.outcomes import BadInput, Refuted
from counterboost.paper.audit.replay import replay
from counterboost.paper.model.optimal import n_star
from counterboost.paper.model.policy import Policy
from counterboost.paper.proof.instance import Instance
from counterboost.paper.search import swap_graph as module
from counterboost.paper.search.classes import PolicyClass
from counterboost.paper.search.swap_graph import factor_every_edge, swap_graph
from counterboost.strategies import instances
from support import CONTEXTUAL, RUNNING, TIE

pytestmark = pytest.mark.usefixtures("shared_classes")


@settings(max_examples=25)
@given(instances(spread=2, max_n_star=2))
def test_signs_paths_and_replays(instance):
    policy, needed = instance.policy, max(map(max, n_star(instance.workload)))
    reach = 1 if policy.window or policy.types > 4 else min(max(needed, 1), 3)
    swaps = swap_graph(instance.workload, policy.window, reach)
    swaps.check()
    assert (swaps.optimal is not None) == (needed <= reach)
    if swaps.optimal is not None:
        assert swaps.path_of(replay(instance))[-1] == swaps.optimal


def test_the_running_example_takes_seven_edges():
    assert len(swap_graph(RUNNING.workload, 0, 3).path_of(replay(RUNNING))) == 8


def test_each_check_on_the_graph_can_fail():
    with pytest.raises(Refuted, match="wrong sign"):
        replace(swap_graph(TIE, 0, 3), workload=CONTEXTUAL.workload).check()
    swaps = swap_graph(TIE, 0, 3)
    source, target, edge = next(iter(swaps.graph.edges(data=True)))
    swaps.graph.add_edge(target, source, **edge)
    with pytest.raises(Refuted, match="cycle"):
        swaps.check()
    swaps = swap_graph(TIE, 0, 3)
    swaps.graph.remove_edge(((0, 0), (0, 0)), swaps.optimal)
    with pytest.raises(Refuted, match="no path"):
        swaps.check()
    with pytest.raises(Refuted, match="no edge"):
        swaps.path_of(replay(Instance(TIE, Policy([0, 2]))))
    with pytest.raises(BadInput, match="does not stay"):
        swaps.path_of(replay(Instance(TIE, Policy([0, 4]))))
    with pytest.raises(BadInput, match="limit"):
        swap_graph(TIE, 1, 3)


@pytest.mark.parametrize(("shape", "edges"), [((2, 1, 1), 1008), ((3, 0, 3), 108)])
def test_every_edge_factors_for_every_workload(shape, edges):
    assert factor_every_edge(PolicyClass(*shape)) == edges


@pytest.mark.parametrize(
    "spoil",
    [lambda right, t, i, j, k: -right(t, i, j, k), lambda right, t, i, j, k: right(t, i, j, k + 1)],
)
def test_a_wrong_criterion_does_not_factor(monkeypatch, spoil):
    right = module.criterion_polynomial
    monkeypatch.setattr(module, "criterion_polynomial", lambda *a: spoil(right, *a))
    with pytest.raises(Refuted, match="positive term"):
        factor_every_edge(PolicyClass(2, 0, 1))


def test_graphml_reads_back():
    graph = nx.parse_graphml(graphml_text(swap_graph(TIE, 1, 1)))
    assert (len(graph), len(graph.edges)) == (325, 1008)
    assert [data["ratio"][:4] for _, data in graph.nodes(data=True) if data["optimal"]] == ["1.00"]
