"""Files that more than the usual printing goes into."""

from counterboost.files import make_folder, read_bytes, unused_path, write_atomically
from counterboost.formats.instance_writer import save_instance
from counterboost.outcomes import BadInput
from counterboost.paper.model.workload import Workload
from counterboost.paper.proof.instance import Instance
from counterboost.paper.search.classes import PolicyClass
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
    from counterboost.paper.search.swap_graph import swap_graph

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


def write_coq_project(output: str) -> list[str]:
    """A file that is there already may hold the user's own work, so it must be ours unchanged."""
    from counterboost.paper.provers.coq.development import PAPER

    folder, files = make_folder(output), PAPER.project()
    for name, text in files.items():
        if (folder / name).exists() and read_bytes(folder / name, 1 << 26) != text:
            raise BadInput(f"{folder / name} differs from ours; choose another folder")
    for name, text in files.items():
        make_folder((folder / name).parent)
        write_atomically(folder / name, text)
    return [str(folder / name) for name in files]
