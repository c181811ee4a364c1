"""The swap graph of a class: policies as nodes, single swaps as edges that point downhill."""

import json
from collections.abc import Hashable, Iterator
from dataclasses import dataclass
from itertools import pairwise, permutations

import networkx as nx
from flint import fmpz_mpoly, fmpz_mpoly_ctx

from counterboost.exact.by_value import ByValue
from counterboost.outcomes import BadInput, Refuted
from counterboost.paper.audit.replay import Replay
from counterboost.paper.model.optimal import n_star, swap_criterion
from counterboost.paper.model.policy import Table
from counterboost.paper.model.prefactor import table_ratio
from counterboost.paper.model.transfer import Cleared, Transfer
from counterboost.paper.model.workload import Workload
from counterboost.paper.proof.single_swap import Swap
from counterboost.paper.search.classes import PolicyClass
from counterboost.paper.search.exhaust import checked_estimate
from counterboost.paper.search.ranking import exact_order, numerators
from counterboost.paper.search.tree import Tree

MAX_NODES = 100_000


def _members(policies: PolicyClass) -> list[Table]:
    advice = "a swap graph is held in memory, so drop --graphml, --draw and --symbolic"
    checked_estimate(Tree(policies), MAX_NODES, advice)
    return list(policies)


def _swaps(policies: PolicyClass, members: list[Table]) -> Iterator[tuple[Table, Table, Swap]]:
    """Each pair of members that differ in one test, the one that fails it first."""
    known, next_level = set(members), {}
    for newer, older in permutations(range(policies.contexts.count), 2):
        for level, k in pairwise([0, *policies.distances(newer, older)]):
            next_level[newer, older, level] = k
    for table in members:
        for newer, row in enumerate(table):
            for older, level in enumerate(row):
                if k := next_level.get((newer, older, level), 0):
                    raised = (*row[:older], k, *row[older + 1 :])
                    other = (*table[:newer], raised, *table[newer + 1 :])
                    if other in known:
                        yield table, other, Swap(newer, older, k)


@dataclass(frozen=True, eq=False)
class SwapGraph(ByValue):
    """The outcome of `swap_graph`. `path_of(replay)` gives the policies that a replay goes through.

    Attributes
    ----------
    graph : networkx.DiGraph
        Its nodes are the tables N of the class. An edge points to the smaller prefactor, or at a
        tie to the policy that passes more. It has its `swap`, and says whether it is a `tie`.
        To write it to a file, use `plain_graph()`.
    optimal : tuple or None
        γ-CounterBoost's table, if the class holds it.

    Raises
    ------
    Refuted
        From `check()`, if an edge goes against the Single Swap Theorem, the graph has a cycle, or
        some policy has no path to γ-CounterBoost.

    Examples
    --------
    >>> import counterboost as cb
    >>> workload = cb.Workload(["2/3", "1/3"], ["3/2", 3])
    >>> cb.swap_graph(workload, window=0, reach=3).optimal
    ((0, 1), (0, 0))
    """

    workload: Workload
    policy_class: PolicyClass
    graph: nx.DiGraph

    @property
    def _key(self) -> Hashable:
        return self.workload, self.policy_class, frozenset(self.graph), frozenset(self.graph.edges)

    @property
    def optimal(self) -> Table | None:
        """γ-CounterBoost's node, if the class holds it."""
        table, types = n_star(self.workload), self.policy_class.contexts.job_types
        if max(map(max, table)) > self.policy_class.reach:
            return None
        return self.policy_class.member([[table[i][j] for j in types] for i in types])

    def plain_graph(self) -> nx.DiGraph:
        """`graph` with only numbers and text in it, to write to a file.

        Its nodes are numbered. Each has its `table` as JSON, its `ratio` as a decimal, and whether
        it is `optimal`. An edge has the contexts `newer` and `older`, and `k`, `added` and `tie`.

        networkx's `write_graphml`, `write_gexf`, `write_gml`, `write_pajek`, `write_edgelist`,
        `write_adjlist` and `node_link_data` take it. Those for graph6 take no directed graph.
        """
        contexts, optimal = self.policy_class.contexts, self.optimal
        number = {table: index for index, table in enumerate(self.graph)}
        graph = nx.DiGraph(contexts=" ".join(contexts.names))
        for table, index in number.items():
            ratio = table_ratio(self.workload, contexts, table).decimal()
            graph.add_node(index, table=json.dumps(table), ratio=ratio, optimal=table == optimal)
        for source, target, edge in self.graph.edges(data=True):
            newer, older, k, added = edge["swap"]
            facts = {"newer": contexts.names[newer], "older": contexts.names[older], "k": k}
            graph.add_edge(number[source], number[target], **facts, added=added, tie=edge["tie"])
        return graph

    def check(self) -> None:
        """Each edge has the predicted sign, no path returns, and all lead to γ-CounterBoost."""
        contexts, predictions = self.policy_class.contexts, dict[tuple[int, int, int], int]()
        for _, _, edge in self.graph.edges(data=True):
            swap = edge["swap"]
            key = (*swap.types(contexts), swap.k)
            if key not in predictions:
                predictions[key] = swap_criterion(self.workload, *key)
            if predictions[key] != (0 if edge["tie"] else -1 if swap.added else 1):
                raise Refuted("single-swap", f"{swap.describe(contexts)} has the wrong sign")
        if not nx.is_directed_acyclic_graph(self.graph):
            raise Refuted("exhaustive", f"the swap graph has the cycle {nx.find_cycle(self.graph)}")
        if (optimal := self.optimal) is not None:
            for stranded in self.graph.nodes - nx.ancestors(self.graph, optimal) - {optimal}:
                raise Refuted("exhaustive", f"no path leads from {stranded} to γ-CounterBoost")

    def path_of(self, replay: Replay) -> list[Table]:
        """The nodes that a replay visits; raises `Refuted` if it leaves the edges."""
        policies, setup = self.policy_class, replay.setup
        if (
            setup is None
            or setup.basis.contexts != policies.contexts
            or setup.reach > policies.reach
        ):
            raise BadInput(f"the replay does not stay in the class {policies}")
        path = [policies.member(setup.basis.start.table)]
        for step in replay.iterate_steps():
            node = policies.member(step.after.policy().table)
            if node != path[-1]:
                if not self.graph.has_edge(path[-1], node):
                    raise Refuted("exhaustive", "the step is no edge of the graph", step.number)
                path.append(node)
        return path


def swap_graph(workload: Workload, window: int, reach: int) -> SwapGraph:
    """The policies of a class as a graph, in which an edge is a single swap.

    Parameters
    ----------
    workload : Workload
        The types' probabilities and transforms. A `RealQueue` will do.
    window, reach : int
        M and U: the class holds the policies with that window and ⌊max b − min b⌋ ≤ U.

    Returns
    -------
    SwapGraph
        Its `check()` tests every edge against the Single Swap Theorem.

    Raises
    ------
    BadInput
        If the class has more than 100,000 policies.

    Examples
    --------
    >>> import counterboost as cb
    >>> workload = cb.Workload(["2/3", "1/3"], ["3/2", 3])
    >>> len(cb.swap_graph(workload, window=0, reach=3).graph)
    7
    """
    policies = PolicyClass(workload.types, window, reach)
    members, order = _members(policies), exact_order(workload, policies)
    keys = {table: order(table) for table in members}
    graph = nx.DiGraph()
    graph.add_nodes_from(members)
    for fails, passes, swap in _swaps(policies, members):
        if keys[fails] < keys[passes]:
            graph.add_edge(passes, fails, swap=swap._replace(added=False), tie=False)
        else:
            graph.add_edge(fails, passes, swap=swap, tie=keys[fails] == keys[passes])
    return SwapGraph(workload, policies, graph)


def criterion_polynomial(transfer: Transfer, i: int, j: int, k: int) -> fmpz_mpoly:
    """S^k − r_i/r_j with its positive denominators cleared."""
    s, total = transfer.workload.work, transfer.workload.total
    return transfer.mean**k * s[j] * (s[i] - 1) - total**k * s[i] * (s[j] - 1)


def factor_every_edge(policies: PolicyClass) -> int:
    """Show the sign of every edge for all workloads at once, and return the number of edges.

    With p_i = w_i/Σw and S_i as symbols, each change must be the criterion times a polynomial
    with positive coefficients. Raises `Refuted` otherwise.
    """
    d, contexts = policies.types, policies.contexts
    symbols = fmpz_mpoly_ctx.get([f"{name}{i + 1}" for name in "wS" for i in range(d)]).gens()
    generic = Cleared(symbols[:d], sum(symbols[:d]), symbols[d:], 1)
    transfer, members = Transfer(generic, contexts, policies.reach), _members(policies)
    numerator = dict(zip(members, map(numerators(transfer), members)))
    edges = list(_swaps(policies, members))
    for fails, passes, swap in edges:
        criterion = criterion_polynomial(transfer, *swap.types(contexts), swap.k)
        factor, rest = divmod(numerator[passes] - numerator[fails], criterion)
        if rest or not factor or min(factor.coeffs()) < 0:
            raise Refuted(
                "single-swap",
                f"the change under {swap.describe(contexts)} from {fails} is not the criterion "
                "times a positive term",
            )
    return len(edges)
