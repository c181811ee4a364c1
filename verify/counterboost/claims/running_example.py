"""The running example: computed first, then compared with what the paper prints."""

import re

import sympy

from counterboost.claims.claim import CheckInputs, Claim
from counterboost.exact.convert import real
from counterboost.examples import example
from counterboost.examples import printed_tables as printed
from counterboost.outcomes import Evidence, Refuted
from counterboost.paper.audit.replay import Replay, replay
from counterboost.paper.proof.basis import Vector
from counterboost.paper.proof.state import State


def _agree(what: str, computed: object, in_print: object) -> None:
    if computed != in_print:
        raise Refuted(CLAIM.id, f"{what} is {computed}, but the paper prints {in_print}")


def _quantity(state: State, label: str) -> Vector:
    first, *second = (int(digit) - 1 for digit in re.findall(r"\d", label))
    if label.startswith("{"):
        return state.distance_to_crossing(second[0], first).length
    if second:
        return state.distance_to_target(first).length
    return state.basis.targets[first] if "*" in label else state.boost(first)


def compare_with_print(result: Replay) -> int:
    """Returns the number of table rows compared."""
    if result.setup is None or result.failure is not None:
        raise Refuted(CLAIM.id, f"the replay stopped: {result.failure}")
    setup, steps = result.setup, result.steps
    _agree("b rounded", setup.rounded_start.values, tuple(map(real, printed.ROUNDED_START)))
    _agree("b* rounded", setup.rounded_target.values, tuple(map(real, printed.ROUNDED_TARGET)))
    _agree("the basis", setup.basis.values, tuple(map(real, printed.BASIS)))
    _agree("the list of steps", tuple(event[:3] for event in result.events), printed.STEPS)
    _agree("qε", (setup.basis.values[1] * steps[1].q).fixed(5), printed.Q_EPSILON)
    for number, value in printed.DISTANCES_IN_THE_TEXT.items():
        _agree(f"I_c at step {number}", steps[number - 1].taken.length.value().fixed(3), value)
    states, rows = [steps[0].before, *(step.after for step in steps)], printed.ROWS.splitlines()
    for taken, label, value, *entries in map(str.split, rows):
        vector, what = _quantity(states[int(taken)], label), f"after {taken} steps, {label}"
        _agree(what, vector.value().fixed(3), value)
        _agree(
            what, list(vector.row()), [sympy.Rational(x.replace("q", "1/1000")) for x in entries]
        )
    return len(rows)


def confirm_vectors_with_sympy(result: Replay) -> None:
    """Follow the boosts in plain sympy; each vector times the basis must equal its boost."""
    basis = result.steps[0].before.basis
    column, boosts = basis.to_sympy(), list(basis.start.boosts)
    for step in result.steps:
        _, rising, fixed = step.taken
        if fixed is None:
            increment = basis.target.boosts[rising] - boosts[rising]
        else:
            increment = (
                boosts[fixed] + step.k - boosts[rising] + real(step.q).to_sympy() * column[1]
            )
        for context in step.before.rising:
            boosts[context] += increment
        for context, boost in enumerate(boosts):
            product = (step.after.boost(context).row() * column)[0]
            if sympy.expand(product - boost) is not sympy.S.Zero:
                raise Refuted(CLAIM.id, f"a vector gives {product}, not {boost}", step.number)


def _check(_: CheckInputs) -> str:
    result = replay(example("paper-example"), literal=True)
    rows = compare_with_print(result)
    confirm_vectors_with_sympy(result)
    twin = replay(result.instance, numbers="sympy")
    if (twin.verdict, twin.events) != (result.verdict, result.events):
        raise Refuted(CLAIM.id, f"the replay in sympy differs: {twin.failure or twin.events}")
    return (
        f"its {result.step_count} steps were run in our arithmetic and again in sympy's, and all "
        f"{rows} rows of the paper's tables agree"
    )


CLAIM = Claim(
    "running-example",
    "Every step, vector and value of the running example is as printed.",
    "Section 5, the tables",
    ("optimality",),
    Evidence.CHECKED,
    _check,
    summary="the paper's worked example",
    script="13_running_example.py",
)
