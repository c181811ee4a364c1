"""The paper's vector table for one step, before it is set as text, HTML or LaTeX."""

from itertools import starmap
from typing import NamedTuple

from flint import fmpq

from counterboost.exact.real import Real
from counterboost.exact.surd import Surd
from counterboost.paper.model.optimal import gamma_counterboost
from counterboost.paper.model.policy import Policy
from counterboost.paper.proof.basis import EPSILON, Vector
from counterboost.paper.proof.prepare import Setup
from counterboost.paper.proof.state import State, Step

COLUMNS_UP_TO = 8
"""With more contexts, a vector is written as a sum instead of in columns."""


class Cell(NamedTuple):
    text: str
    changed: bool


class Row(NamedTuple):
    """`least` marks I_a and I_c. `group` is W⁺ or W⁰, for a boost."""

    label: str
    cells: list[Cell]
    value: str
    least: bool
    group: str = ""


class StepTable(NamedTuple):
    """Sections are the boosts, D_a and D_c; `omitted` counts the rows left out of each."""

    columns: list[str]
    sections: dict[str, list[Row]]
    omitted: dict[str, int]


LEMMA_COLUMNS = "", "given", "after Lemma 3", "after Lemma 4"


def with_roots(number: Surd) -> str:
    """As 121/50 + √3/500."""

    def term(radicand: int, share: fmpq) -> str:
        if radicand == 1:
            return str(share)
        factor = {1: "", -1: "-"}.get(int(share.p), f"{share.p}·")
        return f"{factor}√{radicand}" + ("" if share.q == 1 else f"/{share.q}")

    return " + ".join(starmap(term, sorted(number.terms.items()))).replace("+ -", "- ") or "0"


def lemma_rows(setup: Setup, most: int | None = None) -> list[tuple[str, ...]]:
    """Each start boost and each target, as the two lemmas change it; and then ε."""
    instance, basis, window = setup.instance, setup.basis, setup.basis.contexts.window
    workload = instance.workload
    best = Policy(instance.target or ()) if workload is None else gamma_counterboost(workload)
    sides = (
        ("b₀", instance.require_policy(), setup.rounded_start, basis.first_start),
        ("b*", best.widened(window), setup.rounded_target.widened(window), basis.first_target),
    )
    rows = [
        (
            f"{symbol}({name})",
            _decimal(given.values[s]),
            str(rounded.values[s]),
            with_roots(basis.values[first + s]),
        )
        for symbol, given, rounded, first in sides
        for s, name in enumerate(basis.contexts.names[:most])
    ]
    return [*rows, ("ε", "", "", with_roots(basis.values[EPSILON]))]


def _decimal(number: Real) -> str:
    exact, text = number.rational(), number.fixed(4)
    is_short = exact is not None and 10**4 % exact.q == 0
    return text.rstrip("0").rstrip(".") if is_short else f"≈ {text}"


def _quantity(state: State, key: tuple[int, ...], section: str) -> Vector | None:
    if section == "boosts":
        return state.boost(key[0])
    if key[0] in state.fixed or (section == "D_c" and key[1] not in state.fixed):
        return None
    return (state.distance_to_target if section == "D_a" else state.distance_to_crossing)(
        *key
    ).length


def state_table(
    state: State, before: State | None = None, most_rows: int | None = None
) -> StepTable:
    """With `most_rows`, long sections are cut, and a cut section marks no minimum."""
    basis, names = state.basis, state.basis.contexts.names
    dense = basis.contexts.count <= COLUMNS_UP_TO

    def cells(vector: Vector, old: Vector | None) -> list[Cell]:
        if not dense:
            return [Cell(str(vector), old is not None and old != vector)]
        dimensions = range(len(basis.values))
        return [Cell(str(vector[n]), old is not None and old[n] != vector[n]) for n in dimensions]

    fixed, rising = sorted(state.fixed)[:most_rows], state.rising[:most_rows]
    sizes = {
        "boosts": len(names),
        "D_a": len(state.rising),
        "D_c": len(state.rising) * len(state.fixed),
    }
    labelled: dict[str, list[tuple[tuple[int, ...], str]]] = {
        "boosts": [((s,), f"b({name})") for s, name in enumerate(names[:most_rows])],
        "D_a": [((s,), f"b*({names[s]}) − b({names[s]})") for s in rising],
        "D_c": [((r, f), f"{{b({names[f]}) − b({names[r]})}}") for f in fixed for r in rising],
    }
    sections, omitted = {}, {}
    for section, entries in labelled.items():
        shown = [(label, key, _quantity(state, key, section)) for key, label in entries[:most_rows]]
        vectors = [(label, key, vector) for label, key, vector in shown if vector is not None]
        omitted[section] = sizes[section] - len(vectors)
        least = min((vector for _, _, vector in vectors), default=None)
        sections[section] = [
            Row(
                label,
                cells(vector, before and _quantity(before, key, section)),
                vector.value().fixed(3),
                section != "boosts" and not omitted[section] and vector is least,
                ("W⁰" if key[0] in state.fixed else "W⁺") * (section == "boosts"),
            )
            for label, key, vector in vectors
        ]
    return StepTable(basis.labels if dense else ["vector"], sections, omitted)


def step_table(step: Step, most_rows: int | None = None) -> StepTable:
    return state_table(step.after, step.before, most_rows)
