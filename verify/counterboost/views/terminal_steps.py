"""Steps and tables of N on a terminal."""

from collections.abc import Callable, Iterator, Sequence
from functools import partial
from itertools import chain, islice
from shutil import get_terminal_size
from textwrap import wrap

from rich.text import Text

from counterboost.exact.convert import real
from counterboost.paper.audit.replay import Replay
from counterboost.paper.model.policy import Table
from counterboost.paper.proof.prepare import MAX_STEPS, Setup
from counterboost.paper.proof.state import State, Step
from counterboost.printing import write
from counterboost.views.step_story import check_of, story_of
from counterboost.views.step_table import (
    LEMMA_COLUMNS,
    StepTable,
    faults_of,
    lemma_rows,
    state_table,
    step_table,
)
from counterboost.views.terminal import say, show_table

PIPE_WIDTH, NARROWEST_SUM = 120, 20
INDENT = " " * 6


def _rows(table: StepTable) -> Iterator[list[str]]:
    """The section, the name, the value and what it is, and then the vector."""
    for section, rows in table.sections.items():
        for index, row in enumerate(rows):
            cells = (x.text + ("!" if x.at_fault else "'" if x.changed else " ") for x in row.cells)
            role = f"= I_{section[-1]}" if row.least else row.group
            value = f"≈ {row.value}{' !' * row.at_fault}"
            yield [section * (index == 0), row.label, value, role, *cells]


def _names_and_rest(rows: list[list[str]]) -> Iterator[tuple[str, str]]:
    widths = [max(map(len, column)) for column in zip(*rows)]
    for row in rows:
        names, rest = map(str.ljust, row[:4], widths), map(str.rjust, row[4:], widths[4:])
        yield " ".join(names) + " ", " ".join(rest).rstrip()


def _print_vectors(table_of: Callable[..., StepTable]) -> None:
    """In the paper's columns if they fit the terminal, and otherwise with each vector as a sum."""
    room, table = get_terminal_size((PIPE_WIDTH, 0)).columns, table_of()
    header = ["", "", "", "", *(f"{column} " for column in table.columns)]
    lines = list(map("".join, _names_and_rest([header, *_rows(table)])))
    if len(table.columns) == 1 or max(map(len, lines)) > room:
        lines = []
        for names, rest in _names_and_rest(list(_rows(table_of(as_sums=True)))):
            parts = wrap(
                rest.strip(), max(room - len(names), NARROWEST_SUM), break_on_hyphens=False
            )
            lines.append(names + f"\n{' ' * len(names)}".join(parts))
    write("\n".join(lines) + "\n")


def _show_step(step: Step, in_full: bool) -> None:
    """If not in full, the lines below the first are only for what a reader would not expect."""
    story = story_of(step)
    ratio = "" if step.ratio is None else f"  c/c_FCFS = {real(step.ratio).decimal(10)}"
    write(f"{step.number:>4}  {story.headline:<66}{ratio}".rstrip())
    lines = [story.effect] if step.effect in ("cannot-meet", "tie") else []
    if in_full or step.failures:
        verdicts = (f"{x.name} {'fails' if x.failure else 'holds'}" for x in story.checks)
        witnesses = (f"{x.name}: {x.failure.witness}" for x in story.checks if x.failure)
        lines = [*story.lines, ", ".join(verdicts), *witnesses]
    for line in lines:
        write(INDENT + line)
    if in_full:
        _print_vectors(partial(step_table, step))


def _show_start(result: Replay, setup: Setup, with_start: bool) -> None:
    failure = None if result.failed_step else result.failure
    if with_start:
        show_table(lemma_rows(setup, failure=failure), LEMMA_COLUMNS)
        write()
    for check in (check_of(claim, None) for claim in result.checked):
        write(f"{check.name}: {check.statement}")
    key = "b₀ is a boost at the start, and ' marks an entry that a step changed"
    write(f"\n   0  start; {key}" if with_start else f"\n{key}.")
    if with_start:
        _print_vectors(partial(state_table, State.initial(setup.basis), faults=faults_of(failure)))


def show_steps(result: Replay, tables: bool, numbers: range | None = None) -> None:
    """Only the steps with these `numbers`, where 0 is the start."""
    numbers, failed = numbers or range(MAX_STEPS + 1), result.failed_step
    if tables and result.setup is not None:
        _show_start(result, result.setup, 0 in numbers)
    steps = chain(result.passed_steps(), filter(None, [failed]))
    for step in islice(steps, max(numbers.start - 1, 0), numbers[-1]):
        _show_step(step, tables)
    if tables and (failed.number if failed else 0) in numbers and faults_of(result.failure):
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
