"""A small swap graph, drawn so that downhill is down the page."""

import networkx as nx
from matplotlib.collections import LineCollection

from counterboost.outcomes import BadInput
from counterboost.paper.audit.replay import Replay
from counterboost.paper.model.policy import Table
from counterboost.paper.model.prefactor import table_ratio
from counterboost.paper.search.swap_graph import SwapGraph
from counterboost.views.canvas import COLOURS, RATIO, Picture, own_style, panels
from counterboost.views.layers import spread_out

MOST_NODES, MOST_LABELS = 500, 40


def _label(swaps: SwapGraph, table: Table) -> str:
    names = swaps.policy_class.contexts.names
    passes = [
        f"{names[s]}›{names[t]}: {k}" for s, row in enumerate(table) for t, k in enumerate(row) if k
    ]
    return "\n".join(passes) or "FCFS"


@own_style()
def plot_swap_graph(swaps: SwapGraph, replay: Replay | None = None) -> Picture:
    """Draw a swap graph, with its policies coloured by prefactor and the best at the foot.

    Parameters
    ----------
    swaps : SwapGraph
        With at most 500 policies.
    replay : Replay, optional
        A run whose path is drawn in bold.

    Returns
    -------
    matplotlib.figure.Figure
        It shows itself in Jupyter, and `savefig` writes it.

    Raises
    ------
    BadInput
        If the graph is too large to draw.

    Examples
    --------
    >>> import counterboost as cb
    >>> workload = cb.Workload(["2/3", "1/3"], ["3/2", 3])
    >>> cb.plot_swap_graph(cb.swap_graph(workload, window=0, reach=3)).savefig("swaps.png")
    """
    graph, contexts = swaps.graph, swaps.policy_class.contexts
    if len(graph) > MOST_NODES:
        raise BadInput(f"{len(graph):,} policies are past the limit of {MOST_NODES} for a drawing")
    layers = list(nx.topological_generations(graph.reverse()))
    across = spread_out(graph, layers)
    place = {node: (across[node], level) for level, layer in enumerate(layers) for node in layer}
    labelled = len(graph) <= MOST_LABELS
    figure, (axes,) = panels(1, 7.5, min(8.0, 2.2 + 0.62 * len(layers)))
    for tie, style in ((False, "solid"), (True, "dashed")):
        edges = [(place[a], place[b]) for a, b, level in graph.edges(data="tie") if level == tie]
        label = "a swap that changes nothing" if tie else "a swap, downhill"
        if edges:
            axes.add_collection(
                LineCollection(
                    edges, colors="#a0a0a0", linewidths=0.7, linestyles=style, label=label
                )
            )
    if replay is not None:
        path = [place[node] for node in swaps.path_of(replay)]
        axes.plot(*zip(*path), color=COLOURS[1], linewidth=2.5, label="the replay", zorder=2)
    ratios = [float(table_ratio(swaps.workload, contexts, node)) for node in place]
    xs, ys = zip(*place.values())
    dots = axes.scatter(
        xs, ys, c=ratios, s=130 if labelled else 4000 / (40 + len(graph)) + 14, zorder=3
    )
    if swaps.optimal is not None:
        axes.scatter(
            *place[swaps.optimal], s=420, marker="*", color="gold", edgecolor="black", zorder=4,
            label="γ-CounterBoost",
        )  # fmt: skip
    for node in place if labelled else ():
        axes.annotate(
            _label(swaps, node),
            place[node],
            (11, 0),
            textcoords="offset points",
            fontsize=7,
            va="center",
        )
    note = "\ns›t: k means that s passes t from up to k arrivals back" if labelled else ""
    axes.set_title(f"{len(graph):,} policies with {swaps.policy_class}{note}", fontsize=10)
    axes.set_axis_off()
    axes.margins(0.12, 0.06)
    figure.colorbar(dots, ax=axes, shrink=0.6, label=RATIO)
    if axes.get_legend_handles_labels()[0]:
        figure.legend(
            loc="outside lower center", ncols=4, frameon=False, fontsize=8, markerscale=0.6
        )
    return figure
