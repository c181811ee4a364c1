"""The `counterboost` command."""

import gc
import io
import os
import signal
import sys
from typing import Annotated

import typer

from counterboost import __version__
from counterboost.cli.check import check
from counterboost.cli.common import guarded
from counterboost.cli.compare import compare
from counterboost.cli.ending import (
    BAD_INPUT,
    discard_unwritten,
    repeat_dropped_interrupt,
    status_after,
)
from counterboost.cli.errata import errata
from counterboost.cli.example import example
from counterboost.cli.exhaust import exhaust
from counterboost.cli.falsify import falsify
from counterboost.cli.figures import figures
from counterboost.cli.prefactor import prefactor
from counterboost.cli.replay import replay
from counterboost.cli.simulate import simulate
from counterboost.cli.verify import verify
from counterboost.printing import complain, write

app = typer.Typer(
    add_completion=False,
    no_args_is_help=True,
    rich_markup_mode=None,
    pretty_exceptions_enable=False,
    context_settings={"help_option_names": ["-h", "--help"]},
)
for _command in (
    verify,
    replay,
    prefactor,
    exhaust,
    check,
    falsify,
    compare,
    simulate,
    figures,
    errata,
    example,
):
    app.command()(guarded(_command))


def _version(wanted: bool) -> None:
    if wanted:
        write(f"counterboost {__version__}")
        raise typer.Exit


@app.callback()
def _options(
    version: Annotated[
        bool, typer.Option("--version", callback=_version, is_eager=True, help="Print the version.")
    ] = False,
) -> None:
    """Check, in exact arithmetic, that γ-CounterBoost has the lightest response-time tail.

    The rivals are the Contextual CounterBoost (CCB) policies, in an M/G/1 queue.

    Exit status: 0 holds, 1 refuted, 2 bad input or a limit, 3 undecided.
    """


def _run_app() -> int:
    try:
        app(prog_name="counterboost")
    except SystemExit as done:
        # click answers a closed pipe, and in some versions Ctrl-C, with status 1.
        cause = done.__context__
        while cause is not None and not isinstance(cause, OSError | KeyboardInterrupt):
            cause = cause.__context__
        if done.code == 1 and cause is not None:
            raise cause from None
        return int(done.code or 0)
    return 0


def main() -> None:
    if sys.stderr is None:
        sys.stderr = open(os.devnull, "w")  # noqa: SIM115
    if sys.stdout is None:
        complain("error: cannot write the output: standard output is closed")
        sys.exit(BAD_INPUT)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")  # a legacy code page has no γ
    for ending in (getattr(signal, name, None) for name in ("SIGTERM", "SIGHUP")):
        if ending is not None and signal.getsignal(ending) is not signal.SIG_IGN:  # as under nohup
            signal.signal(ending, signal.default_int_handler)  # so that it cleans up, as on Ctrl-C
    gc.set_threshold(100_000)  # imports and replays make many objects, and few cycles
    sys.unraisablehook = repeat_dropped_interrupt
    try:
        status = _run_app()
        if status in (0, 1, 3):
            sys.stdout.flush()
    except (Exception, KeyboardInterrupt) as error:
        status = status_after(error)
    discard_unwritten()
    gc.freeze()  # so that Python does not search all of sympy for cycles as it exits
    sys.exit(status)
