"""HTML fragments for notebooks and the report. The templates escape everything given to them."""

from functools import cache
from math import radians, sin
from typing import Any

from jinja2 import Environment, PackageLoader, StrictUndefined
from markupsafe import Markup

from counterboost.claims.formal import coq_statement
from counterboost.paper.audit.invariants import STATEMENTS, invariant_failures
from counterboost.paper.proof.state import State, Step
from counterboost.views.circle import circle_of
from counterboost.views.step_table import state_table, step_table
from counterboost.views.wording import approximately, describe_event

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


def start_html(state: State) -> Markup:
    story = "The policy itself, as Lemmas 3 and 4 left it. Every boost is in W⁺"
    table, picture = (
        state_table(state, most_rows=MOST_ROWS),
        fragment("circle", *circle_of(state, None)),
    )
    return fragment("step", 0, story, [], table, [], picture)


def step_html(step: Step, with_circle: bool = False) -> Markup:
    """Stored notebooks leave the circle out, because code hosts strip drawings from a page."""
    picture = fragment("circle", *circle_of(step.after, step)) if with_circle else ""
    facts = [("I_a", step.to_target.length.value().fixed(6))]
    facts.append(("I_c", step.to_crossing.length.value().fixed(6) if step.to_crossing else "+∞"))
    if step.q is not None:
        facts.append(("q", str(step.q)))
    if step.ratio is not None:
        facts.append(("c/c_FCFS", approximately(step.ratio, 9).rpartition(" ")[2]))
    invariants = [
        (key, STATEMENTS[key], failure) for key, failure in invariant_failures(step).items()
    ]
    rows = MOST_ROWS if step.after.basis.contexts.count <= MOST_ROWS else MOST_ROWS // 2
    return fragment(
        "step",
        step.number,
        describe_event(step.event),
        facts,
        step_table(step, rows),
        invariants,
        picture,
    )
