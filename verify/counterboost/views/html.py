"""HTML fragments for notebooks and the report. The templates escape everything given to them."""

from collections.abc import Mapping
from functools import cache
from math import radians, sin
from typing import Any

from jinja2 import Environment, PackageLoader, StrictUndefined
from markupsafe import Markup

from counterboost.claims.formal import coq_statement
from counterboost.outcomes import Refuted
from counterboost.paper.audit.invariants import STATEMENTS, invariant_failures
from counterboost.paper.audit.procedure import Procedure
from counterboost.paper.model.policy import Table
from counterboost.paper.proof.state import State, Step
from counterboost.views.circle import circle_of
from counterboost.views.step_table import faults_of, state_table, step_table
from counterboost.views.wording import BROKEN, approximately

MOST_ROWS = 16
OTHERS = {"single-swap": "N changes in at most one entry, by 1 and towards N*"}
CHECK_NAMES = {key: name[0].upper() + name[1:] for key, name in BROKEN.items()}


@cache
def templates() -> Environment:
    environment = Environment(
        loader=PackageLoader("counterboost.views"),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.globals.update(coq_statement=coq_statement, sin=lambda x: sin(radians(x)))
    return environment


def fragment(macro: str, *arguments: Any) -> Markup:
    return Markup(getattr(templates().get_template("fragments.html").module, macro)(*arguments))


def state_html(state: State) -> Markup:
    return fragment("vectors", state_table(state, most_rows=MOST_ROWS))


def _checks(failures: Mapping[str, Refuted | None]) -> list[tuple[str, str, Refuted | None]]:
    """Each with its name and statement."""
    return [
        (CHECK_NAMES.get(key, f"({key})"), {**STATEMENTS, **OTHERS}.get(key, ""), failure)
        for key, failure in failures.items()
    ]


def start_html(
    state: State,
    failures: Mapping[str, Refuted | None] | None = None,
    n_star: Table | None = None,
    story: str = "The policy itself, as Lemmas 3 and 4 left it. Every boost is in W⁺",
) -> Markup:
    table = state_table(state, None, MOST_ROWS, _together(failures or {}))
    picture = fragment("circle", *circle_of(state, None, n_star))
    return fragment("step", 0, story, [], table, _checks(failures or {}), picture)


def _together(failures: Mapping[str, Refuted | None]) -> Refuted:
    """To mark the cells of them all."""
    return Refuted("", "").at(cell for x in failures.values() for cell in faults_of(x))


def step_html(
    step: Step,
    with_circle: bool = False,
    failures: Mapping[str, Refuted | None] | None = None,
    n_star: Table | None = None,
) -> Markup:
    """Stored notebooks leave the circle out, because code hosts strip drawings from a page."""
    picture = fragment("circle", *circle_of(step.after, step, n_star)) if with_circle else ""
    facts = [("I_a", step.to_target.length.value().fixed(6))]
    facts.append(("I_c", step.to_crossing.length.value().fixed(6) if step.to_crossing else "+∞"))
    if step.q is not None:
        facts.append(("q", str(step.q)))
    if step.ratio is not None:
        facts.append(("c/c_FCFS", approximately(step.ratio, 9).rpartition(" ")[2]))
    failures = {**invariant_failures(step), **(failures or {})}
    is_sound = step.after.basis.is_independent and not any(failures.values())
    story = step.event.in_words() if is_sound else step.in_words()
    rows = MOST_ROWS if step.after.basis.contexts.count <= MOST_ROWS else MOST_ROWS // 2
    table = step_table(step, rows, _together(failures))
    return fragment("step", step.number, story, facts, table, _checks(failures), picture)


def procedure_html(run: Procedure) -> Markup:
    failures = {key: run.failures.get(key) for key in run.checks}
    if run.steps:
        shown = step_html(run.steps[-1], True, failures, run.n_star)
    else:
        ratio = "" if run.ratio is None else f", and c/c_FCFS = {approximately(run.ratio, 9)}"
        shown = start_html(run.state, failures, run.n_star, f"Every boost is in W⁺{ratio}")
    if run.failure is not None and not run.failures:
        shown += Markup("<p>Earlier, {}.</p>").format(run.failure)
    return shown + Markup("<p>Every boost is at its target.</p>") * run.is_done
