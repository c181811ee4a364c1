"""Steps and tables of N on a terminal."""

from collections.abc import Sequence
from itertools import islice

from rich.text import Text

from counterboost.exact.convert import real
from counterboost.paper.audit.invariants import STATEMENTS, invariant_failures
from counterboost.paper.audit.replay import Replay
from counterboost.paper.model.policy import Table
from counterboost.paper.proof.prepare import MAX_STEPS, Setup
from counterboost.paper.proof.state import Event, State, Step
from counterboost.printing import write
from counterboost.views.step_table import (
    LEMMA_COLUMNS,
    StepTable,
    faults_of,
    lemma_rows,
    state_table,
    step_table,
)
from counterboost.views.terminal import say, show_table
from counterboost.views.wording import describe_swap


def _step_line(number: int, event: Event) -> str:
    ratio = "" if event.ratio is None else f"  c/c_FCFS = {real(event.ratio).decimal(10)}"
    return f"{number:>4}  {event.in_words():<66}{ratio}".rstrip()


def _print_vectors(table: StepTable) -> None:
    """Plain text, never wrapped or cut: a table is for reading across."""
    lines: list[list[str]] = [["", *(f"{column} " for column in table.columns), ""]]
    for section, rows in table.sections.items():
        for index, row in enumerate(rows):
            cells = (x.text + ("!" if x.at_fault else "'" if x.changed else " ") for x in row.cells)
            least = f"  = I_{section[-1]}" if row.least else f"  {row.group}"
            least = " !" * row.at_fault + least
            lines.append(
                [section if index == 0 else "", *cells, f"{row.label} ≈ {row.value}{least}"]
            )
    widths = [max(map(len, column)) for column in zip(*lines)]
    for line in lines:
        middle = (cell.rjust(width) for cell, width in zip(line[1:-1], widths[1:]))
        write(" ".join([line[0].ljust(widths[0]), *middle, " " + line[-1]]).rstrip())
    write()


def _invariants_line(step: Step) -> str:
    failures = invariant_failures(step).items()
    return "      " + ", ".join(f"({x}) {'fails' if why else 'holds'}" for x, why in failures)


def _show_start(setup: Setup, failure: object, with_start: bool) -> None:
    if with_start:
        show_table(lemma_rows(setup, failure=failure), LEMMA_COLUMNS)
        write()
    for name, statement in STATEMENTS.items():
        write(f"({name}) {statement}")
    write()
    key = "b₀ is a boost at the start, and ' marks an entry that a step changed"
    write(f"   0  start; {key}" if with_start else f"{key}.")
    if with_start:
        _print_vectors(state_table(State.initial(setup.basis), failure=failure))


def show_steps(result: Replay, tables: bool, numbers: range | None = None) -> None:
    """Only the steps with these `numbers`, where 0 is the start."""
    numbers = numbers or range(MAX_STEPS + 1)
    failed, failure, setup = result.failed_step, result.failure, result.setup
    if not tables:
        for number, event in enumerate(result.events, start=1):
            if number in numbers:
                write(_step_line(number, event))
    elif setup is not None:
        _show_start(setup, None if failed else failure, 0 in numbers)
        for step in islice(result.passed_steps(), max(numbers.start - 1, 0), numbers[-1]):
            write(_step_line(step.number, step.event))
            if swap := describe_swap(step, setup.n_star):
                write(f"      Single Swap: {swap}")
            write(_invariants_line(step))
            _print_vectors(step_table(step))
    is_shown = (failed.number if failed else 0) in numbers
    if failed is not None and is_shown:
        write(f"{failed.number:>4}  {failed.in_words()}: this step fails a check")
        if tables:
            write(_invariants_line(failed))
            _print_vectors(step_table(failed, failure=failure))
    if tables and is_shown and faults_of(failure):
        write("! marks what is at fault.\n")
    elif not tables:
        write()


def show_n_star(table: Table, boosts: Sequence[object], names: Sequence[str] | None = None) -> None:
    types = names or [str(job + 1) for job in range(len(table))]
    show_table(
        ([Text(x), real(b).fixed(4), *map(str, row)] for x, b, row in zip(types, boosts, table)),
        ["type i", "b*", *(f"N*(i, {name})" for name in types)],
        right=range(bool(names), len(types) + 2),
    )
    say("A type-i job passes waiting type-j jobs among the last N*(i, j) arrivals.", "dim")
