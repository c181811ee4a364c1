"""The `counterboost` command."""

import io
import sys
from typing import Annotated

import typer

from counterboost import __version__
from counterboost.cli.check import check
from counterboost.cli.common import guarded
from counterboost.cli.compare import compare
from counterboost.cli.errata import errata
from counterboost.cli.example import example
from counterboost.cli.exhaust import exhaust
from counterboost.cli.falsify import falsify
from counterboost.cli.figures import figures
from counterboost.cli.prefactor import prefactor
from counterboost.cli.replay import replay
from counterboost.cli.simulate import simulate
from counterboost.cli.verify import verify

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
        print(f"counterboost {__version__}")
        raise typer.Exit


@app.callback()
def _options(
    version: Annotated[
        bool, typer.Option("--version", callback=_version, is_eager=True, help="Print the version.")
    ] = False,
) -> None:
    """Check, in exact arithmetic, that γ-CounterBoost has the lightest tail among CCB policies.

    Exit status: 0 holds, 1 refuted, 2 bad input or a limit, 3 undecided.
    """


def main() -> None:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")  # a legacy code page has no γ
    app(prog_name="counterboost")
