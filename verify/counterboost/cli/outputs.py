"""Files that more than the usual printing goes into."""

from counterboost.formats.files import unused_path, write_atomically
from counterboost.formats.instance_writer import save_instance
from counterboost.model.workload import Workload
from counterboost.proof.instance import Instance
from counterboost.search.classes import PolicyClass
from counterboost.views.terminal import spinner


def save_counterexample(instance: Instance, output: str | None) -> str:
    path = output or str(unused_path("counterexample", ".toml"))
    save_instance(instance, path)
    return path


def write_swap_graph(
    workload: Workload, policies: PolicyClass, graphml: str | None, draw: str | None
) -> int:
    """Check the graph and write it; returns its number of edges."""
    from counterboost.formats.graphml import graphml_text
    from counterboost.search.swap_graph import swap_graph

    with spinner("building the swap graph"):
        swaps = swap_graph(workload, policies.window, policies.reach)
        swaps.check()
    if draw is not None:
        from counterboost.views.canvas import save_picture
        from counterboost.views.swap_plot import plot_swap_graph

        save_picture(plot_swap_graph(swaps), draw)
    if graphml is not None:
        write_atomically(graphml, graphml_text(swaps))
    return len(swaps.graph.edges)
