"""The swap graph as GraphML."""

import networkx as nx

from counterboost.paper.search.swap_graph import SwapGraph


def graphml_text(swaps: SwapGraph) -> str:
    lines = nx.generate_graphml(swaps.plain_graph())
    return "\n".join(['<?xml version="1.0" encoding="utf-8"?>', *lines, ""])
