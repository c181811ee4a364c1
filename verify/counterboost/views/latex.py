"""LaTeX for steps and policies. It needs no package beyond the base ones."""

import re

import sympy

from counterboost.paper.model.policy import Policy
from counterboost.paper.proof.state import State, Step
from counterboost.views.step_table import StepTable, state_table, step_table


def _math(text: str) -> str:
    """Our own labels and numbers; no text of the user's reaches LaTeX."""
    text = text.replace("{", r"\{").replace("}", r"\}").replace("−", "-").replace("·", r"\,")
    text = re.sub(r"\b1/1(0+)\b", lambda found: f"10^{{-{len(found[1])}}}", text)
    text = re.sub(r"(b[*₀]?)\(([0-9.]+)\)", r"\1_{\2}", text).replace("*", "^*").replace("₀", "^0")
    return text.replace("ε", r"\epsilon")


def _tabular(table: StepTable) -> str:
    header = " & ".join(f"${_math(column)}$" for column in table.columns)
    lines = [rf"\begin{{tabular}}{{|{'c' * len(table.columns)}||l|}}", rf"\hline {header} & \\"]
    for rows in filter(None, table.sections.values()):
        lines.append(r"\hline \hline")
        for row in rows:
            cells = (
                rf"{{\boldmath ${_math(t)}$}}" if new else f"${_math(t)}$"
                for t, new, _ in row.cells
            )
            lines.append(rf"{' & '.join(cells)} & ${_math(row.label)} \approx {row.value}$ \\")
    return "\n".join([*lines, r"\hline", r"\end{tabular}"])


def to_latex(item: Step | State | Policy) -> str:
    r"""A LaTeX table, to paste into a paper.

    Parameters
    ----------
    item : Step, State or Policy
        A step or a state gives the paper's table of vectors, with a step's changes in bold. A
        policy gives its boosts.

    Returns
    -------
    str
        A `tabular` environment.

    Examples
    --------
    >>> import counterboost as cb
    >>> cb.to_latex(cb.Policy([1, 0])).startswith(r"\begin{tabular}")
    True
    """
    if isinstance(item, Policy):
        pairs = zip(item.contexts.names, item.boosts)
        rows = (rf"${name}$ & ${sympy.latex(boost)}$ \\" for name, boost in pairs)
        return "\n".join(
            [r"\begin{tabular}{ll}", r"$s$ & $b(s)$ \\ \hline", *rows, r"\end{tabular}"]
        )
    return _tabular(step_table(item) if isinstance(item, Step) else state_table(item))
