"""HTML fragments for notebooks and the report. The templates escape everything given to them."""

from collections.abc import Sequence
from functools import cache
from math import radians, sin
from typing import Any

from jinja2 import Environment, PackageLoader, StrictUndefined
from markupsafe import Markup

from counterboost.claims.formal import coq_statement
from counterboost.outcomes import Refuted, briefly
from counterboost.paper.audit.examiner import account_of
from counterboost.paper.audit.procedure import Procedure
from counterboost.paper.model.policy import Table
from counterboost.paper.proof.prepare import Setup
from counterboost.paper.proof.state import State, Step
from counterboost.views.circle import circle_of
from counterboost.views.step_story import Check, check_of, checks_of, story_of
from counterboost.views.step_table import faults_of, state_table, step_table
from counterboost.views.wording import approximately

MOST_ROWS = 16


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


def _start_html(state: State, n_star: Table, checks: Sequence[Check], headline: str) -> Markup:
    table = state_table(state, None, MOST_ROWS, faults_of(*(check.failure for check in checks)))
    picture = fragment("circle", *circle_of(state, None, n_star))
    return fragment("step", 0, headline, [], [], table, checks, picture)


def replay_start_html(setup: Setup, failure: object) -> Markup:
    """With the failure, if that came before the first step."""
    checks = []
    if isinstance(failure, Refuted) and failure.step is None and failure.claim != "termination":
        checks.append(check_of(failure.claim, failure))
    headline = "The policy itself, as Lemmas 3 and 4 left it. Every boost is in W⁺"
    return _start_html(State.initial(setup.basis), setup.n_star, checks, headline)


def step_html(step: Step, with_circle: bool = False) -> Markup:
    """Stored notebooks leave the circle out, because code hosts strip drawings from a page."""
    story, n_star = story_of(step), account_of(step).standard.n_star
    picture = fragment("circle", *circle_of(step.after, step, n_star)) if with_circle else ""
    facts = [("I_a", step.to_target.length.value().fixed(6))]
    facts.append(("I_c", step.to_crossing.length.value().fixed(6) if step.to_crossing else "+∞"))
    if step.q is not None:
        facts.append(("q", briefly(step.q)))
    if step.ratio is not None:
        facts.append(("c/c_FCFS", approximately(step.ratio, 9).rpartition(" ")[2]))
    rows = MOST_ROWS if step.after.basis.contexts.count <= MOST_ROWS else MOST_ROWS // 2
    table, told = step_table(step, rows), (story.headline, story.lines)
    return fragment("step", step.number, *told, facts, table, story.checks, picture)


def procedure_html(run: Procedure) -> Markup:
    if run.steps:
        shown = step_html(run.steps[-1], with_circle=True)
    else:
        ratio = "" if run.ratio is None else f", and c/c_FCFS = {approximately(run.ratio, 9)}"
        checks = checks_of(run.account)
        shown = _start_html(run.state, run.n_star, checks, f"Every boost is in W⁺{ratio}")
    if run.failure is not None and not run.failures:
        shown += Markup("<p>Earlier, {}.</p>").format(run.failure)
    for note in run.notes:
        shown += Markup("<p><b>Note:</b> {}.</p>").format(note)
    return shown + Markup("<p>Every boost is at its target.</p>") * run.is_done
