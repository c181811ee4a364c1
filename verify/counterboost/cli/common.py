"""What the commands share: their common options, and how each way of ending becomes a status."""

from __future__ import annotations

import json
import os
import sys
from collections.abc import Callable, Iterable
from dataclasses import asdict, replace
from functools import wraps
from typing import TYPE_CHECKING, Annotated, Any, cast

import typer

from counterboost.cli.ending import BAD_INPUT, status_after
from counterboost.outcomes import BadInput, Refuted, Undecided, Verdict
from counterboost.printing import complain, write

if TYPE_CHECKING:
    from counterboost.paper.model.workload import Workload
    from counterboost.paper.proof.instance import Instance
    from counterboost.practice.laws.real_queue import RealQueue

FILE_HELP = "An instance file, or the name of a built-in instance."

File = Annotated[str, typer.Argument(metavar="FILE", help=FILE_HELP)]
OptionalFile = Annotated[str | None, typer.Argument(metavar="[FILE]", help=FILE_HELP)]
AsJson = Annotated[bool, typer.Option("--json", help="Print JSON.")]
Load = Annotated[
    str | None, typer.Option(metavar="LOAD", help="Use this load instead of the file's.")
]
Report = Annotated[
    str | None, typer.Option(metavar="OUT.html", help="Also write a web page that works offline.")
]
Seed = Annotated[int, typer.Option(help="The same seed gives the same run.")]


_notes: list[str] = []
"""What was adjusted in the files that this command has read."""
_log: dict[str, Any] = {}
"""What became of the lines of its log, if it has read one."""
_unsaid: list[str] = []
"""Warnings about that log, which no command may leave out."""


def print_json(value: dict[str, Any]) -> None:
    write(json.dumps(value | {"notes": _notes} | _log, indent=2))


def _as_queue(workload: Workload | None) -> RealQueue | None:
    return cast("RealQueue", workload) if workload is not None and workload.has_laws else None


def report_reading(notes: Iterable[str], workload: Workload | None) -> None:
    if (queue := _as_queue(workload)) and queue.account:
        _log["log"] = asdict(queue.account)
        complain(str(queue.account))
        _unsaid.extend(queue.log_warnings)
    for note in notes:
        _notes.append(note)
        complain(f"note: {note}")


def report_warnings(warnings: Iterable[str]) -> None:
    """After the results, so that they are the last thing on the screen."""
    sys.stdout.flush()
    for warning in dict.fromkeys((*_unsaid, *warnings)):
        complain(f"warning: {warning}.")
    _unsaid.clear()


def read_instance(file: str, workload: Workload | None = None) -> Instance:
    from counterboost.formats.instance_reader import load_instance
    from counterboost.views.terminal import progress_bar

    with progress_bar("reading") as progress:
        instance = load_instance(file, workload, progress=progress)
    if instance.workload is not workload:
        report_reading(instance.notes, instance.workload)
    return instance


def open_instance(file: str, *outputs: str | None, load: str | None = None) -> Instance:
    """Read FILE, having made sure that the outputs can be written and would not replace it."""
    check_outputs([file], *outputs)
    instance = read_instance(file)
    if (queue := _as_queue(instance.workload)) and queue.trace:
        check_outputs([queue.trace["file"]], *outputs)
    if load is None:
        return instance
    from counterboost.paper.model.optimal import gamma_counterboost, is_gamma_counterboost
    from counterboost.paper.model.policy import Policy
    from counterboost.practice.laws.real_queue import require_queue

    queue, policy = require_queue(instance.require_workload()).at_load(load), instance.policy
    if policy is not None and is_gamma_counterboost(policy, instance.workload):
        values = gamma_counterboost(queue).widened(policy.window).values
        policy = Policy(values, policy.window, short_boosts=policy.short_values)
    return replace(instance, workload=queue, policy=policy)


def check_outputs(inputs: list[str], *outputs: str | None) -> None:
    from counterboost.files import check_writable

    taken = {os.path.realpath(path) for path in inputs if os.path.isfile(path)}
    for output in (output for output in outputs if output is not None):
        check_writable(output)
        if os.path.realpath(output) in taken:
            raise BadInput(f"cannot write {output}: this command uses that file for something else")
        taken.add(os.path.realpath(output))


def _run(command: Callable[..., Verdict | int | None], options: dict[str, Any]) -> int:
    from counterboost.views.terminal import show_verdict

    _notes.clear()
    _log.clear()
    _unsaid.clear()
    try:
        outcome = command(**options)
    except BadInput as error:
        complain(f"error: {error}")
        return BAD_INPUT
    except (Refuted, Undecided) as reason:
        outcome = Verdict.REFUTED if isinstance(reason, Refuted) else Verdict.UNDECIDED
        if options.get("as_json"):
            print_json({"verdict": outcome, "reason": str(reason)})
        else:
            show_verdict(outcome, str(reason))
    report_warnings(())
    return outcome.exit_status if isinstance(outcome, Verdict) else outcome or 0


def guarded(command: Callable[..., Verdict | int | None]) -> Callable[..., None]:
    """The command, ending in its exit status however it ends."""

    @wraps(command)
    def run(**options: Any) -> None:
        try:
            status = _run(command, options)
        except (Exception, KeyboardInterrupt) as error:
            status = status_after(error)
        raise typer.Exit(status)

    return run
