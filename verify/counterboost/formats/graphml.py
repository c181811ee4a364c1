"""The swap graph as GraphML."""

import json

import networkx as nx

from counterboost.paper.model.prefactor import table_ratio
from counterboost.paper.search.swap_graph import SwapGraph


def graphml_text(swaps: SwapGraph) -> str:
    contexts, optimal = swaps.policy_class.contexts, swaps.optimal
    number = {table: index for index, table in enumerate(swaps.graph)}
    graph = nx.DiGraph(contexts=" ".join(contexts.names))
    for table, index in number.items():
        ratio = table_ratio(swaps.workload, contexts, table).decimal()
        graph.add_node(index, table=json.dumps(table), ratio=ratio, optimal=table == optimal)
    for source, target, edge in swaps.graph.edges(data=True):
        newer, older, k, added = edge["swap"]
        names = {"newer": contexts.names[newer], "older": contexts.names[older]}
        graph.add_edge(number[source], number[target], **names, k=k, added=added, tie=edge["tie"])
    return '<?xml version="1.0" encoding="utf-8"?>\n' + "\n".join(nx.generate_graphml(graph)) + "\n"
