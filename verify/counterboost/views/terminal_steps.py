"""Steps and tables of N on a terminal."""

from collections.abc import Sequence

from rich.text import Text

from counterboost.exact.convert import real
from counterboost.paper.audit.invariants import STATEMENTS, invariant_failures
from counterboost.paper.audit.replay import Replay
from counterboost.paper.model.policy import Table
from counterboost.paper.proof.state import Event, State
from counterboost.printing import write
from counterboost.views.step_table import (
    LEMMA_COLUMNS,
    StepTable,
    lemma_rows,
    state_table,
    step_table,
)
from counterboost.views.terminal import say, show_table
from counterboost.views.wording import describe_event, describe_swap


def _step_line(number: int, event: Event) -> str:
    ratio = "" if event.ratio is None else f"  c/c_FCFS = {real(event.ratio).decimal(10)}"
    return f"{number:>4}  {describe_event(event):<66}{ratio}".rstrip()


def _print_vectors(table: StepTable) -> None:
    """Plain text, never wrapped or cut: a table is for reading across."""
    lines: list[list[str]] = [["", *(f"{column} " for column in table.columns), ""]]
    for section, rows in table.sections.items():
        for index, row in enumerate(rows):
            cells = (text + ("'" if changed else " ") for text, changed in row.cells)
            least = f"  = I_{section[-1]}" if row.least else f"  {row.group}"
            lines.append(
                [section if index == 0 else "", *cells, f"{row.label} ≈ {row.value}{least}"]
            )
    widths = [max(map(len, column)) for column in zip(*lines)]
    for line in lines:
        middle = (cell.rjust(width) for cell, width in zip(line[1:-1], widths[1:]))
        write(" ".join([line[0].ljust(widths[0]), *middle, " " + line[-1]]).rstrip())
    write()


def show_steps(result: Replay, tables: bool) -> None:
    if not tables:
        for number, event in enumerate(result.events, start=1):
            write(_step_line(number, event))
        write()
    elif result.setup is not None:
        show_table(lemma_rows(result.setup), LEMMA_COLUMNS)
        write()
        for name, statement in STATEMENTS.items():
            write(f"({name}) {statement}")
        write()
        write("   0  start; b₀ is a boost at the start, and ' marks an entry that a step changed")
        _print_vectors(state_table(State.initial(result.setup.basis)))
        for step in result.passed_steps():
            write(_step_line(step.number, step.event))
            if swap := describe_swap(step, result.setup.n_star):
                write(f"      Single Swap: {swap}")
            failures = invariant_failures(step).items()
            write(
                "      " + ", ".join(f"({x}) {'fails' if why else 'holds'}" for x, why in failures)
            )
            _print_vectors(step_table(step))


def show_n_star(table: Table, boosts: Sequence[object], names: Sequence[str] | None = None) -> None:
    types = names or [str(job + 1) for job in range(len(table))]
    show_table(
        ([Text(x), real(b).fixed(4), *map(str, row)] for x, b, row in zip(types, boosts, table)),
        ["type i", "b*", *(f"N*(i, {name})" for name in types)],
        right=range(bool(names), len(types) + 2),
    )
    say("A type-i job passes waiting type-j jobs among the last N*(i, j) arrivals.", "dim")
