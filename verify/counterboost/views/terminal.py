"""Tables and progress on a terminal. Nothing printed here is read as markup."""

import errno
import sys
from collections.abc import Iterable, Iterator, Sequence
from contextlib import AbstractContextManager, contextmanager, nullcontext
from time import monotonic

from rich.console import Console
from rich.text import Text

from counterboost.outcomes import Progress
from counterboost.printing import printable, write_styled
from counterboost.views.columns import table_lines

STYLES = {"holds": "bold green", "refuted": "bold red", "undecided": "bold yellow"}
WIDE, NARROW = 200, 80
"""Widths for output that does not go to a terminal: data stays on its line, and prose wraps."""
PATIENT_SECONDS = 0.5


class _Console(Console):
    def on_broken_pipe(self) -> None:
        # rich would exit with 1, which means "refuted" here.
        raise BrokenPipeError(errno.EPIPE, "broken pipe")


def _console(width: int) -> Console:
    return _Console(highlight=False, width=None if sys.stdout.isatty() else width)


def _show(item: Text, width: int, wrap: bool = True) -> None:
    console = _console(width)
    with console.capture() as captured:
        console.print(item, soft_wrap=not wrap)
    text = "\n".join(line.rstrip() for line in captured.get().splitlines())
    write_styled(text, console.encoding)


def say(text: str = "", style: str = "", width: int = WIDE) -> None:
    _show(Text(printable(text), style), width)


def show_verdict(verdict: str, meaning: str, width: int = WIDE, wrap: bool = True) -> None:
    """A line with a command to paste must not be wrapped."""
    _show(Text.assemble((str(verdict), STYLES[verdict]), f": {printable(meaning)}"), width, wrap)


def _cell(item: str | Text) -> Text:
    """A plain word that names a verdict takes its colour. A `Text` keeps its own."""
    if isinstance(item, str):
        return Text(printable(item), STYLES.get(item, ""))
    return item if item.plain.isprintable() else Text(printable(item.plain), item.style)


def show_table(
    rows: Iterable[Sequence[str | Text]],
    header: Sequence[str] = (),
    right: Iterable[int] = (),
    width: int = WIDE,
) -> None:
    """A table that is too wide comes in blocks. `right` lists the columns to align on the right."""
    cells = [list(map(_cell, row)) for row in rows]
    if header:
        cells.insert(0, [Text(printable(title), "bold") for title in header])
    lines = table_lines(cells, set(right), _console(width).width)
    _show(Text("\n").join(lines), width, wrap=False)


def spinner(what: str) -> AbstractContextManager[object]:
    """For work that has no steps to count."""
    return Console(stderr=True).status(what) if sys.stderr.isatty() else nullcontext()


@contextmanager
def progress_bar(what: str) -> Iterator[Progress | None]:
    """On standard error, if that is a terminal, once the work has shown itself to be long."""
    if not sys.stderr.isatty():
        yield None
        return
    from rich.progress import Progress as Bar

    # No thread redraws the bar, for the search forks while it is up.
    bar = Bar(
        console=Console(stderr=True), transient=True, auto_refresh=False, redirect_stdout=False
    )
    task, due = bar.add_task(what), monotonic() + PATIENT_SECONDS

    def update(done: int, total: int) -> None:
        nonlocal due
        if monotonic() >= due:
            due = monotonic() + 0.1
            bar.update(task, completed=done, total=total)
            bar.start()
            bar.refresh()

    try:
        yield update
    finally:
        if bar.live.is_started:
            bar.stop()
