"""How results show in Jupyter. Importing counterboost inside IPython registers all of this."""

from __future__ import annotations

from collections.abc import Callable
from contextlib import suppress
from functools import partial
from typing import TYPE_CHECKING, Any

import sympy
from markupsafe import Markup

from counterboost.formats.instance_writer import instance_text
from counterboost.outcomes import BadInput, Verdict
from counterboost.paper.audit.replay import Replay, require_replay
from counterboost.paper.model.policy import Policy
from counterboost.paper.model.workload import Workload
from counterboost.paper.proof.instance import Instance
from counterboost.views import grids, wording
from counterboost.views.advice import (
    BY_TYPE_IN_WORDS,
    PERCENTILE_HEADER,
    advice,
    percentile_rows,
    simulation_facts,
)
from counterboost.views.html import (
    fragment,
    procedure_html,
    replay_start_html,
    state_html,
    step_html,
)

if TYPE_CHECKING:
    from counterboost.falsification.falsify import Hunt
    from counterboost.paper.search.exhaust import Exhaustion
    from counterboost.practice.advice.rivals import Comparison
    from counterboost.practice.simulation.simulation import Simulation

MOST_CONTEXTS = 12


def _grid(grid: grids.Grid) -> Markup:
    title = Markup("<p>{}</p>").format(grid.title) if grid.title else Markup("")
    return title + fragment("grid", grid.header, grid.rows)


def _policy(policy: Policy) -> Markup:
    names = policy.contexts.names[:MOST_CONTEXTS]
    rows = [
        [name, grids.briefly(value.to_sympy()), *row[:MOST_CONTEXTS]]
        for name, value, row in zip(names, policy.values, policy.table)
    ]
    if (more := policy.contexts.count - len(names)) > 0:
        rows.append([f"and {more} more"])
    return fragment("grid", ["s", "b(s)", *(f"N(s, {name})" for name in names)], rows)


def _exhaustion(result: Exhaustion) -> Markup:
    facts = fragment("facts", result.verdict, wording.exhaustion_facts(result))
    return facts + Markup("").join(map(_grid, grids.of_top(result)))


def _comparison(result: Comparison) -> Markup:
    by_type, rivals = map(_grid, grids.of_comparison(result))
    warnings = (Markup("<p><b>Warning:</b> {}.</p>").format(text) for text in result.warnings)
    answer = Markup("").join(Markup("<p>{}</p>").format(text) for text in advice(result))
    answer += by_type + Markup("<p>{}</p>").format(BY_TYPE_IN_WORDS)
    return answer + rivals + Markup("").join(warnings)


def _shown(drawn: object) -> str:
    """As an instance file, if it can be written as one."""
    with suppress(BadInput):
        if isinstance(drawn, Instance | Workload):
            return instance_text(drawn if isinstance(drawn, Instance) else Instance(drawn))
    return repr(drawn)


def _hunt(result: Hunt) -> Markup:
    facts: list[tuple[str, object]] = [
        ("statement", result.statement),
        ("evidence", result.evidence),
    ]
    if result.verdict is Verdict.REFUTED:
        facts.append(
            ("counterexample", Markup("<pre>{}</pre>").format(_shown(result.counterexample)))
        )
    else:
        facts.append(("tried", f"{result.tried:,}"))
    said = (("witness", result.witness), ("covered", result.covered))
    facts += [(name, text) for name, text in (*said, *(("note", x) for x in result.notes)) if text]
    return fragment("facts", result.verdict, facts)


def _replay(result: Replay) -> Markup:
    said = (Markup("<p>{}</p>").format(text) for text in wording.without_in_words(result))
    return fragment("facts", result.verdict, wording.replay_facts(result)) + Markup("").join(said)


def _simulation(run: Simulation) -> Markup:
    facts = fragment("facts", run.verdict, simulation_facts(run))
    return facts + fragment("grid", PERCENTILE_HEADER, percentile_rows(run))


HTML: dict[str, Callable[[Any], Markup]] = {
    "outcomes.Verdict": lambda verdict: fragment("verdict", verdict),
    "paper.model.policy.Policy": _policy,
    "paper.model.workload.Workload": lambda workload: _grid(grids.of_workload(workload)),
    "paper.proof.state.State": state_html,
    "paper.proof.state.Step": step_html,
    "paper.audit.replay.Replay": lambda result: _replay(result.for_display()),
    "paper.audit.procedure.Procedure": procedure_html,
    "paper.search.exhaust.Exhaustion": _exhaustion,
    "practice.advice.rivals.Comparison": _comparison,
    "practice.simulation.simulation.Simulation": _simulation,
    "falsification.falsify.Hunt": _hunt,
    "claims.verification.Verification": lambda verification: fragment("claims", verification),
}
LATEX = ("exact.real.Real", "paper.proof.basis.Vector")


def _as_text(show: Callable[[Any], Markup], item: object) -> str:
    """By these classes MathJax 2 and 3 leave a name alone, even one with two $ in it."""
    return f'<div class="tex2jax_ignore mathjax_ignore">{show(item)}</div>'


def register(shell: Any) -> None:
    """By name, so that no module is loaded before something of it is shown."""
    formatters = shell.display_formatter.formatters
    for path, show in HTML.items():
        formatters["text/html"].for_type(f"counterboost.{path}", partial(_as_text, show))
    for path in LATEX:
        formatters["text/latex"].for_type(
            f"counterboost.{path}", lambda x: f"${sympy.latex(x.to_sympy())}$"
        )


def explore(result: Replay) -> Any:
    """A slider that steps through a replay in Jupyter, with the circle, the tables and two plots.

    Parameters
    ----------
    result : Replay
        The run to show.

    Returns
    -------
    ipywidgets.Widget
        It shows itself as the last line of a cell.

    Raises
    ------
    BadInput
        If it is given no replay, or one that could not apply the lemmas; or if
        ipywidgets, which comes with the `notebooks` extra, is not installed.

    Examples
    --------
    >>> import counterboost as cb
    >>> slider = cb.explore(cb.replay(cb.example("paper-example")))
    """
    try:
        import ipywidgets
    except ImportError:
        raise BadInput("the slider needs ipywidgets: install with the notebooks extra") from None
    from counterboost.views.canvas import render
    from counterboost.views.replay_plots import plot_replay

    require_replay(result, "explore")
    setup, failure, failed = result.setup, result.for_display().failure, result.failed_step
    if setup is None:
        raise BadInput(f"this replay has no steps to show: {failure}")
    steps = [*result.passed_steps(), *filter(None, [failed])]
    figure = plot_replay(result, step=0) if result.step_count else None
    first = failed.number if failed else 0
    slider = ipywidgets.IntSlider(first, 0, len(steps), description="step", continuous_update=False)
    pictures, table = ipywidgets.Image(format="png"), ipywidgets.HTML()
    pictures.layout.display = "none" if figure is None else None

    def show(_change: object = None) -> None:
        if figure is not None:
            for axes in figure.axes:
                axes.lines[-1].set_xdata([slider.value] * 2)
            pictures.value = render(figure, "png", dpi=90)
        shown = replay_start_html(setup, failure)
        if slider.value:
            shown = step_html(steps[slider.value - 1], with_circle=True)
        table.value = f'<div class="jp-RenderedHTMLCommon">{shown}</div>'

    slider.observe(show, names="value")
    show()
    return ipywidgets.VBox([slider, pictures, table])
