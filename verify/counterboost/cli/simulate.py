from typing import Annotated, Any

import typer

from counterboost.cli import logs
from counterboost.cli.common import AsJson, Load, Seed, print_json, report_warnings
from counterboost.outcomes import Verdict, unknown

POLICIES = ("file", "gamma-counterboost", "gamma-boost", "fcfs", "departure-aware")


def simulate(
    file: logs.FileOrLog,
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
    size: logs.Size = None,
    kind: logs.Kind = None,
    buckets: logs.Buckets = None,
    decimal: logs.DecimalMark = None,
    where: logs.Where = None,
    no_header: logs.NoHeader = False,
    multiline_cells: logs.MultilineCells = False,
    pad_short_rows: logs.PadShortRows = False,
    as_json: AsJson = False,
) -> Verdict:
    """Simulate a real queue: its percentiles, and its tail beside the formula."""
    from counterboost.exact.convert import real
    from counterboost.formats import json_output
    from counterboost.paper.model.policy import fcfs
    from counterboost.practice.advice.reliability import Assessment
    from counterboost.practice.laws.real_queue import require_queue
    from counterboost.practice.logs.trace_reader import Trace
    from counterboost.practice.simulation import simulation
    from counterboost.views.terminal import progress_bar, spinner
    from counterboost.views.terminal_queue import show_simulation

    if policy not in POLICIES:
        raise unknown("policy", policy, POLICIES)
    if plot is not None:
        from counterboost.views.canvas import format_of, save_picture
        from counterboost.views.queue_plots import plot_simulation

        format_of(plot)
    expected = None if expect is None else real(expect)
    layout = not no_header, multiline_cells, pad_short_rows
    trace = Trace(file, size, kind, buckets, decimal, tuple(where or ()), *layout)
    instance = logs.open_instance_or_log(trace, plot, load=load)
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
    assessment = Assessment(require_queue(workload))
    warnings = () if assessment.log is None else assessment.warnings()
    with spinner("measuring percentiles"):
        _ = run.percentiles
    if as_json:
        print_json(json_output.simulation(run) | {"warnings": warnings})
    else:
        show_simulation(run, is_measured=assessment.log is not None)
    report_warnings(warnings)
    return run.verdict
