"""Where the nodes of a layered graph stand across the page."""

from collections.abc import Hashable, Sequence
from statistics import fmean

import networkx as nx


def spread_out(graph: nx.DiGraph, layers: Sequence[Sequence[Hashable]]) -> dict[Hashable, float]:
    """Each layer centred on 0 and sorted by where its neighbours stand. A node's `width` is 1."""
    across = {node: float(index) for layer in layers for index, node in enumerate(layer)}

    def pull(node: Hashable) -> float:
        return fmean([across[other] for other in nx.all_neighbors(graph, node)] or [0.0])

    for _ in range(6):
        for layer in (*layers, *reversed(layers)):
            widths = {node: graph.nodes[node].get("width", 1) for node in sorted(layer, key=pull)}
            left = -sum(widths.values()) / 2
            for node, width in widths.items():
                across[node], left = left + width / 2, left + width
    return across
