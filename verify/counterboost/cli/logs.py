"""The options by which a command reads a log of measured jobs in place of an instance file."""

from __future__ import annotations

from typing import TYPE_CHECKING, Annotated

import typer

from counterboost.cli.common import check_outputs, open_instance, report_reading
from counterboost.outcomes import BadInput

if TYPE_CHECKING:
    from counterboost.paper.proof.instance import Instance
    from counterboost.practice.logs.trace_reader import Trace

FileOrLog = Annotated[
    str,
    typer.Argument(
        metavar="FILE", help="An instance file, a built-in instance, or a log of measured jobs."
    ),
]
Size = Annotated[
    str | None, typer.Option(metavar="COLUMN", help="The log's column of service times.")
]
Kind = Annotated[
    str | None, typer.Option("--type", metavar="COLUMN", help="The log's column of job types.")
]
Buckets = Annotated[
    int | None, typer.Option(metavar="N", help="Or make N types, from quantiles of size.")
]
DecimalMark = Annotated[
    str | None,
    typer.Option(metavar="MARK", help="point or comma, if the log's sizes leave it in doubt."),
]
Where = Annotated[
    list[str] | None,
    typer.Option(
        metavar="COLUMN=VALUE",
        help="Use only the rows with this text, or with != those without. Repeatable.",
    ),
]
NoHeader = Annotated[
    bool, typer.Option("--no-header", help="The log has no header; number its columns from 1.")
]
MultilineCells = Annotated[
    bool,
    typer.Option(
        "--multiline-cells", help="A quoted cell is one cell, even if its lines look like rows."
    ),
]
PadShortRows = Annotated[
    bool,
    typer.Option(
        "--pad-short-rows", help="In a log with spaces, a short row lacks its last cells."
    ),
]


def open_instance_or_log(trace: Trace, *outputs: str | None, load: str | None) -> Instance:
    from counterboost.formats.file_kinds import is_table
    from counterboost.paper.proof.instance import Instance
    from counterboost.practice.logs.trace_reader import Trace, read_trace
    from counterboost.views.terminal import progress_bar

    if trace == Trace(trace.file) and not is_table(trace.file):
        return open_instance(trace.file, *outputs, load=load)
    if trace.file.lower().endswith(".toml"):
        raise BadInput(
            "--size, --type, --where and the other options for reading rows are for a log, such as "
            "a CSV file. An instance file has them as keys of its `trace`"
        )
    check_outputs([trace.file], *outputs)
    with progress_bar("reading") as progress:
        queue = read_trace(trace, load, progress=progress)
    report_reading(queue.notes, queue)
    return Instance(queue)
