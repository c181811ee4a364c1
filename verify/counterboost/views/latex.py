"""LaTeX for steps, policies and results. Only a table longer than a page needs a package."""

import re

import sympy

from counterboost.exact.convert import real
from counterboost.outcomes import BadInput, Verdict
from counterboost.paper.audit.replay import Replay
from counterboost.paper.model.policy import Policy, Table
from counterboost.paper.model.workload import Workload
from counterboost.paper.proof.parts import how_altered
from counterboost.paper.proof.state import State, Step
from counterboost.paper.search.exhaust import Exhaustion
from counterboost.practice.advice.rivals import Comparison
from counterboost.views import grids, wording
from counterboost.views.grids import Grid
from counterboost.views.latex_text import escaped, formula
from counterboost.views.step_table import StepTable, state_table, step_table

PAGE_COLUMNS = 10
"""Of a table of vectors, as in the paper's example."""
PAGE_LETTERS = 70
PAGE_LINES = 40
"""The article class has 46, and a caption needs some."""


def _environment(layout: str, head: list[str], body: list[str], height: int) -> str:
    """A `longtable` breaks across pages, and repeats the head on each."""
    if height <= PAGE_LINES:
        return "\n".join([rf"\begin{{tabular}}{{{layout}}}", *head, *body, r"\end{tabular}"])
    start = r"% This table needs \usepackage{longtable}.", rf"\begin{{longtable}}[l]{{{layout}}}"
    return "\n".join([*start, *head, *[r"\endhead"] * bool(head), *body, r"\end{longtable}"])


def _math(text: str) -> str:
    """Our own labels and numbers; a user's text goes through `escaped`."""
    text = text.replace("{", r"\{").replace("}", r"\}").replace("−", "-").replace("·", r"\,")
    text = re.sub(r"\b1/1(0+)\b", lambda found: f"10^{{-{len(found[1])}}}", text)
    text = re.sub(r"(b[*₀]?)\(([0-9.]+)\)", r"\1_{\2}", text).replace("*", "^*").replace("₀", "^0")
    return text.replace("ε", r"\epsilon")


def _heading(column: str, stacked: bool) -> str:
    name, _, context = column.removesuffix(")").partition("(")
    if stacked and context:
        return rf"\shortstack{{\strut${_math(name)}$\\$\scriptstyle {context}$}}"
    return f"${_math(column)}$"


def _tabular(table: StepTable) -> str:
    shown, gap = list(range(len(table.columns))), ""
    if len(shown) > PAGE_COLUMNS:
        every = [row for rows in table.sections.values() for row in rows]
        shown, gap = [n for n in shown if any(row.cells[n].text != "0" for row in every)], r"@{\,}"
    header = " & ".join(_heading(table.columns[n], stacked=bool(gap)) for n in shown)
    size = r"\scriptstyle " * bool(gap)
    layout = f"|{gap}{('c' + gap) * len(shown)}||{gap}l{gap}|"
    lines = []
    for rows in filter(None, table.sections.values()):
        lines.append(r"\hline \hline")
        for row in rows:
            cells = (
                rf"{{\boldmath ${_math(t)}$}}" if new else f"${_math(t)}$"
                for t, new, _ in (row.cells[n] for n in shown)
            )
            lines.append(
                rf"{' & '.join(cells)} & ${size}{_math(row.label)} \approx {row.value}$ \\"
            )
    return _environment(layout, [rf"\hline {header} & \\"], [*lines, r"\hline"], len(lines))


def _grid(grid: Grid) -> str:
    """If it is too wide for a page, the text of its widest column wraps."""
    rows = [row for row in (grid.header, *grid.rows) if row]
    widths = [max(len(str(cell)) for cell in column) + 3 for column in zip(*rows)]
    room = PAGE_LETTERS - sum(widths) + max(widths)

    def cell(item: str | sympy.Expr, width: int) -> str:
        text = escaped(item) if isinstance(item, str) else formula(item)
        if width == max(widths) > room > 20:
            share = (room - 5) / PAGE_LETTERS
            return rf"\parbox[t]{{{share:.2f}\linewidth}}{{\raggedright {text}\strut}}"
        return text

    lines = [" & ".join(map(cell, row, widths)) + r" \\" for row in rows]
    head = [lines.pop(0) + r" \hline"] if grid.header else []
    if grid.title:
        head.insert(0, rf"\multicolumn{{{len(widths)}}}{{l}}{{{escaped(grid.title)}}} \\")
    letters = room - 8 if max(widths) > room > 20 else max(widths)
    height = sum(1 + max(len(str(item)) for item in row) // letters for row in rows)
    return _environment("l" * len(widths), head, lines, height)


def _steps(result: Replay) -> Grid:
    def row(number: int, words: str, ratio: sympy.Expr | None) -> list[str]:
        return [str(number), words, "" if ratio is None else real(ratio).fixed(6)]

    rows = [row(n, x.in_words(), x.ratio) for n, x in enumerate(result.events, start=1)]
    if result.verdict is not Verdict.HOLDS:
        rows.append(["", f"{result.verdict}: {result.failure}", ""])
    title = f"the proof {how_altered(result.without)}" if result.without else ""
    return Grid(["step", "what happens", "c/c_FCFS"], rows, title)


def _grids(item: object) -> list[Grid]:
    if isinstance(item, Replay):
        return [_steps(item.for_display())]
    if isinstance(item, Workload):
        return [grids.of_workload(item)]
    if isinstance(item, Comparison):
        return list(grids.of_comparison(item))
    if isinstance(item, Exhaustion):
        facts = [("verdict", str(item.verdict)), *wording.exhaustion_facts(item)]
        return [Grid((), facts), *grids.of_top(item)]
    if isinstance(item, tuple) and item and all(_is_row(row, len(item)) for row in item):
        rows = [[str(x) for x in (number, *row)] for number, row in enumerate(item, start=1)]
        return [Grid(["i \\ j", *(row[0] for row in rows)], rows)]
    raise BadInput(
        "to_latex takes a Step, State, Policy, Replay, Workload, Exhaustion or Comparison, or a "
        f"table such as n_star gives, not the {type(item).__name__} that it was given"
    )


def _is_row(row: object, length: int) -> bool:
    return isinstance(row, tuple) and len(row) == length and all(type(n) is int for n in row)


def to_latex(
    item: Step | State | Policy | Replay | Workload | Exhaustion | Comparison | Table,
) -> str:
    r"""A LaTeX table, to paste into a paper.

    Parameters
    ----------
    item : Step, State, Policy, Replay, Workload, Exhaustion, Comparison or table
        A step or a state gives the paper's table of vectors, with a step's changes in bold. Past
        four contexts, columns that are all 0 are left out. A policy gives its boosts, and a replay
        one row for each step. A table is one such as `n_star` gives. The others give the tables
        that Jupyter shows.

    Returns
    -------
    str
        A `tabular` environment, or two where Jupyter shows two tables. A table of more than 40
        lines is a `longtable`, which breaks across pages and needs the package of that name.

    Raises
    ------
    BadInput
        If the item is of any other kind.

    Examples
    --------
    >>> import counterboost as cb
    >>> cb.to_latex(cb.Policy([1, 0])).startswith(r"\begin{tabular}")
    True
    """
    if isinstance(item, Policy):
        pairs = zip(item.contexts.names, item.boosts)
        rows = [rf"${name}$ & {formula(boost)} \\" for name, boost in pairs]
        return _environment("ll", [r"$s$ & $b(s)$ \\ \hline"], rows, len(rows))
    if isinstance(item, Step | State):
        return _tabular(step_table(item) if isinstance(item, Step) else state_table(item))
    return "\n\n\\medskip\n".join(map(_grid, _grids(item)))
