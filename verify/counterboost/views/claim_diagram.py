"""Coordinates for drawing the claim graph."""

from itertools import pairwise
from typing import Any

import networkx as nx

from counterboost.outcomes import Evidence, Verdict
from counterboost.views.layers import spread_out
from counterboost.views.wording import PROVERS

COLUMN, ROW, HALF_HEIGHT = 160, 84, 19
MOST_IN_A_ROW = 4


def _levels(claims: nx.DiGraph) -> dict[Any, int]:
    """A claim on which nothing rests moves down until its row has room."""
    level = {
        node: n for n, layer in enumerate(nx.topological_generations(claims)) for node in layer
    }
    for node in reversed([node for node in claims if not claims.out_degree(node)]):
        while list(level.values()).count(level[node]) > MOST_IN_A_ROW:
            level[node] += 1
    return level


def claim_diagram(claims: nx.DiGraph) -> dict[str, Any]:
    """Nodes and SVG paths. An edge that skips layers gets a place of its own in each of them."""
    level = _levels(claims)
    routed, routes = nx.DiGraph(), []
    routed.add_nodes_from(claims)
    for source, target in sorted(nx.transitive_reduction(claims).edges):
        bends = {(source, n): n for n in range(level[source] + 1, level[target])}
        level |= bends
        routed.add_nodes_from(bends, width=0.12)
        routes.append([source, *bends, target])
        nx.add_path(routed, routes[-1])
    layers = [[node for node in routed if level[node] == n] for n in range(max(level.values()) + 1)]
    across = spread_out(routed, layers)
    width = COLUMN * (2 * max(map(abs, across.values())) + 1)
    place = {node: (width / 2 + COLUMN * x, ROW * level[node] + 25) for node, x in across.items()}

    def path(route: list[Any]) -> str:
        text = f"M{place[route[0]][0]} {place[route[0]][1] + HALF_HEIGHT}"
        for (x, y), (to_x, to_y) in pairwise(place[node] for node in route):
            middle = (y + to_y) / 2
            text += (
                f"V{y + HALF_HEIGHT}C{x} {middle} {to_x} {middle - 8} {to_x} {to_y - HALF_HEIGHT}"
            )
        return text

    nodes = []
    for claim, data in claims.nodes(data=True):
        verdict = data.get("verdict")
        style = (
            "skipped"
            if verdict is None
            else data["evidence"]
            if verdict is Verdict.HOLDS or data["evidence"] is Evidence.ASSUMED
            else "failed"
        )
        label = {"skipped": "not run here", "failed": verdict}.get(style, style)
        if "prover" in data:
            label = PROVERS[data["prover"]]
        x, y = place[claim]
        nodes.append({"id": claim, "x": x, "y": y, "style": style, "label": label} | data)
    return {
        "nodes": nodes,
        "edges": list(map(path, routes)),
        "width": width,
        "height": ROW * len(layers) - 20,
    }
