"""From who passes whom to boosts, or to the cycle of constraints that forbids any."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import count, pairwise, product
from typing import NamedTuple

import networkx as nx
from flint import fmpq

from counterboost.exact.arguments import rows, square, whole_number
from counterboost.exact.frames import is_frame
from counterboost.outcomes import BadInput
from counterboost.paper.model.contexts import Contexts
from counterboost.paper.model.policy import Policy, Table


class Constraint(NamedTuple):
    """b(newer) − b(older) ≥ k if `passes`, and < k if not. Contexts are given by name."""

    newer: str
    older: str
    k: int
    passes: bool

    def __str__(self) -> str:
        return f"b({self.newer}) − b({self.older}) {'≥' if self.passes else '<'} {self.k}"


@dataclass(frozen=True)
class Contradiction:
    """Why no boosts give a table: bounds on differences of boosts that go round in a cycle.

    The differences add up to 0, and the bounds say that their sum is less.

    Attributes
    ----------
    cycle : tuple
        The bounds.

    Examples
    --------
    >>> import counterboost as cb
    >>> found = cb.realise([[0, 0, 2], [0, 0, 0], [0, 0, 0]])
    >>> isinstance(found, cb.Contradiction), len(found.cycle)
    (True, 3)
    """

    cycle: tuple[Constraint, ...]

    def __str__(self) -> str:
        return "no boosts satisfy " + ", ".join(map(str, self.cycle))


def _constraints(contexts: Contexts, table: Table, reach: int | None) -> Iterator[Constraint]:
    """For each pair, the furthest distance at which it passes and the nearest where it does not."""
    names = contexts.names
    for newer, older in product(range(contexts.count), repeat=2):
        level = whole_number(table[newer][older], "each entry of the table", 0, 10**9)
        below = (k for k in range(level, 0, -1) if contexts.can_stand(newer, older, k))
        above = next(k for k in count(level + 1) if contexts.can_stand(newer, older, k))
        if passed := next(below, None):
            yield Constraint(names[newer], names[older], passed, True)
        limit = above if reach is None else min(above, reach + 1)
        yield Constraint(names[newer], names[older], limit, False)


def realise(table: Table, window: int = 0, reach: int | None = None) -> Policy | Contradiction:
    """Find boosts that give a table N, or show that there are none.

    Parameters
    ----------
    table : list of lists of int
        Context s is to pass context t from up to `table[s][t]` arrivals back, and no further.
        Distances at which two contexts cannot stand are left free.
    window : int, default 0
        M.
    reach : int, optional
        A bound on ⌊max b − min b⌋.

    Returns
    -------
    Policy or Contradiction
        The boosts, or demands of the table that cannot all be met.

    Raises
    ------
    BadInput
        If the table is not square, or does not fit the window.

    Examples
    --------
    >>> import counterboost as cb
    >>> cb.realise([[0, 2], [0, 0]]).boosts
    (2, 0)
    """
    given, table = table, rows(table, "the table")
    reach = None if reach is None else whole_number(reach, "reach", 0, 10**9)
    contexts = Contexts.with_count(len(table), window)
    table = square(given, "the table", names=contexts.names)[0] if is_frame(given) else table
    if any(len(row) != len(table) for row in table):
        raise BadInput("the table must be square")
    # No cycle has more edges than there are contexts, so x < k may be read as x ≤ k − 1/grid.
    grid = 10 ** len(str(contexts.count))
    graph = nx.DiGraph()
    graph.add_edges_from((("origin", name) for name in contexts.names), weight=0)
    for constraint in _constraints(contexts, table, reach):
        newer, older, k, passes = constraint
        edge, weight = ((newer, older), -k * grid) if passes else ((older, newer), k * grid - 1)
        if newer == older:
            if passes:
                return Contradiction((constraint,))
        elif not graph.has_edge(*edge) or weight < graph.edges[edge]["weight"]:
            graph.add_edge(*edge, weight=weight, constraint=constraint)
    try:
        heights = nx.single_source_bellman_ford_path_length(graph, "origin")
    except nx.NetworkXUnbounded:
        cycle = nx.find_negative_cycle(graph, "origin")
        return Contradiction(tuple(graph.edges[edge]["constraint"] for edge in pairwise(cycle)))
    lowest = min(heights.values())
    return Policy([fmpq(heights[name] - lowest, grid) for name in contexts.names], window)
