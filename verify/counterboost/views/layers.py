"""Where the nodes of a layered graph stand across the page."""

from collections.abc import Hashable, Sequence
from statistics import fmean

import networkx as nx


def spread_out(graph: nx.DiGraph, layers: Sequence[Sequence[Hashable]]) -> dict[Hashable, float]:
    """Nodes one unit apart, each layer centred on 0 and sorted by where its neighbours stand."""
    across = {node: float(index) for layer in layers for index, node in enumerate(layer)}

    def pull(node: Hashable) -> float:
        return fmean([across[other] for other in nx.all_neighbors(graph, node)] or [0.0])

    for _ in range(6):
        for layer in (*layers, *reversed(layers)):
            for index, node in enumerate(sorted(layer, key=pull)):
                across[node] = index - (len(layer) - 1) / 2
    return across
