import sys
from typing import TYPE_CHECKING, Annotated

import typer

from counterboost.cli.common import (
    AsJson,
    Load,
    open_instance,
    print_json,
    report_notes,
    report_warnings,
)
from counterboost.outcomes import BadInput

if TYPE_CHECKING:
    from counterboost.model.workload import Workload


def _in_full(expression: object) -> str:
    """Python will not otherwise print a coefficient of thousands of digits."""
    limit = sys.get_int_max_str_digits()
    sys.set_int_max_str_digits(0)
    try:
        return str(expression)
    finally:
        sys.set_int_max_str_digits(limit)


Column = str | None


def compare(
    file: Annotated[
        str,
        typer.Argument(
            metavar="FILE",
            help="An instance file, a built-in instance, or a CSV file of measured jobs.",
        ),
    ],
    load: Load = None,
    size: Annotated[
        Column, typer.Option(metavar="COLUMN", help="The CSV file's column of job sizes.")
    ] = None,
    kind: Annotated[
        Column, typer.Option("--type", metavar="COLUMN", help="The CSV file's column of job types.")
    ] = None,
    buckets: Annotated[
        int | None, typer.Option(metavar="N", help="Or make N types, from quantiles of size.")
    ] = None,
    decimal: Annotated[
        str | None,
        typer.Option(
            metavar="MARK", help="point or comma, if the CSV file's sizes leave it in doubt."
        ),
    ] = None,
    seed: Annotated[int, typer.Option(help="The seed of the bootstrap, for measured sizes.")] = 0,
    algebraic: Annotated[
        bool, typer.Option("--algebraic", help="Also give γ as an algebraic number.")
    ] = False,
    as_json: AsJson = False,
) -> None:
    """Show the best boosts for a real queue, beside other policies.

    A real queue has a load, and a law or measurements of each type's job sizes.
    """
    from counterboost.formats import json_output
    from counterboost.formats.instance_reader import is_table
    from counterboost.formats.trace_reader import Trace, read_trace
    from counterboost.queue import rivals
    from counterboost.views.terminal import progress_bar, spinner
    from counterboost.views.terminal_queue import show_comparison

    trace = Trace(file, size, kind, buckets, decimal)
    workload: Workload
    if is_table(file) or trace != Trace(file):
        if file.lower().endswith(".toml"):
            raise BadInput("--size, --type, --buckets and --decimal are for a CSV file")
        with progress_bar("reading") as progress:
            workload = read_trace(trace, load, progress=progress)
        report_notes(workload.notes)
    else:
        workload = open_instance(file, load=load).require_workload()
    with spinner("computing"):
        result = rivals.compare(workload, seed)
    extra = {}
    if algebraic:
        with spinner("finding γ's polynomial"):
            extra["algebraic_decay_rate"] = _in_full(result.queue.algebraic_decay_rate())
    if as_json:
        print_json(json_output.comparison(result) | extra)
    else:
        show_comparison(result, **extra)
    report_warnings(result.warnings)
