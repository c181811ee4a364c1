from math import isfinite
from typing import Annotated, Any

import typer

from counterboost.cli.common import AsJson, File, Load, Seed, open_instance, print_json
from counterboost.outcomes import Verdict, unknown

POLICIES = ("file", "gamma-counterboost", "gamma-boost", "fcfs", "departure-aware")


def simulate(
    file: File,
    policy: Annotated[
        str,
        typer.Option(
            metavar="NAME",
            help=f"One of {', '.join(POLICIES)}. A file with no policy gets γ-CounterBoost.",
        ),
    ] = "file",
    jobs: Annotated[int, typer.Option(help="About how many jobs to run.")] = 20_000_000,
    seed: Seed = 0,
    load: Load = None,
    at: Annotated[
        list[str] | None, typer.Option(metavar="T", help="Estimate P[R > T]; repeatable.")
    ] = None,
    plain: Annotated[
        bool, typer.Option("--plain", help="Do not make long delays more likely.")
    ] = False,
    expect: Annotated[
        str | None, typer.Option(metavar="RATIO", help="Test this ratio, not Theorem 2's.")
    ] = None,
    plot: Annotated[
        str | None, typer.Option(metavar="OUT", help="Also plot, as SVG, PDF or PNG.")
    ] = None,
    as_json: AsJson = False,
) -> Verdict:
    """Simulate a real queue and compare its tail with the formula."""
    from counterboost.exact.convert import real
    from counterboost.formats import json_output
    from counterboost.model.policy import fcfs
    from counterboost.queue import simulation
    from counterboost.views.terminal import progress_bar, say, show_table, show_verdict
    from counterboost.views.wording import simulation_facts, simulation_meaning

    if policy not in POLICIES:
        raise unknown("policy", policy, POLICIES)
    if plot is not None:
        from counterboost.views.canvas import format_of, save_picture
        from counterboost.views.queue_plots import plot_simulation

        format_of(plot)
    expected, instance = (
        None if expect is None else real(expect),
        open_instance(file, plot, load=load),
    )
    workload = instance.require_workload()
    named: Any = {"file": instance.policy, "gamma-counterboost": None, "fcfs": fcfs(workload.types)}
    with progress_bar("simulating") as progress:
        run = simulation.simulate(
            workload, named.get(policy, policy), jobs=jobs, seed=seed, times=at or None,
            importance_sampling=not plain, progress=progress,
        )  # fmt: skip
    run = run if expected is None else run.against(expected)
    if plot is not None:
        save_picture(plot_simulation(run), plot)
    if as_json:
        print_json(json_output.simulation(run))
        return run.verdict

    def cell(value: float, error: float, style: str) -> str:
        return (
            f"{value:{style}} ± {error:{style.replace('3e', '0e')}}"
            if isfinite(error)
            else "too few seen"
        )

    limit = run.fcfs_limit
    rows = [
        (
            f"{point.time:.4g}",
            cell(*point.policy, ".3e"),
            cell(*point.fcfs, ".3e") if limit is None else f"{limit.at(point.time):.3e}",
            cell(*run.tested_ratio(point), ".4f"),
        )
        for point in run.points
    ]
    base = "under FCFS" if limit is None else "c_FCFS·e^(−γt)"
    show_table(rows, ("t", "P[R > t]", base, "ratio"), right=[0])
    say()
    show_table(simulation_facts(run))
    show_verdict(run.verdict, simulation_meaning(run))
    return run.verdict
