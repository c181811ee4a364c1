from typing import Annotated

import typer

from counterboost.cli import logs
from counterboost.cli.common import AsJson, Load, print_json, report_warnings


def compare(
    file: logs.FileOrLog,
    load: Load = None,
    size: logs.Size = None,
    kind: logs.Kind = None,
    buckets: logs.Buckets = None,
    decimal: logs.DecimalMark = None,
    where: logs.Where = None,
    no_header: logs.NoHeader = False,
    multiline_cells: logs.MultilineCells = False,
    pad_short_rows: logs.PadShortRows = False,
    seed: Annotated[int, typer.Option(help="The seed of the bootstrap, for measured sizes.")] = 0,
    algebraic: Annotated[
        bool, typer.Option("--algebraic", help="Also give γ as an algebraic number.")
    ] = False,
    as_json: AsJson = False,
) -> None:
    """Show the best boosts for a real queue, beside other policies.

    A real queue has a load, and a law or measurements of each type's job sizes.
    """
    from counterboost.exact.long_numbers import in_full
    from counterboost.formats import json_output
    from counterboost.practice.advice import rivals
    from counterboost.practice.logs.trace_reader import Trace
    from counterboost.views.terminal import spinner
    from counterboost.views.terminal_queue import show_comparison

    layout = not no_header, multiline_cells, pad_short_rows
    trace = Trace(file, size, kind, buckets, decimal, tuple(where or ()), *layout)
    workload = logs.open_instance_or_log(trace, load=load).require_workload()
    with spinner("computing"):
        result = rivals.compare(workload, seed)
    extra = {}
    if algebraic:
        with spinner("finding γ's polynomial"):
            extra["algebraic_decay_rate"] = in_full(result.queue.algebraic_decay_rate())
    if as_json:
        print_json(json_output.comparison(result) | extra)
    else:
        show_comparison(result, **extra)
    report_warnings(result.warnings)
