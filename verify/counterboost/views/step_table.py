"""The paper's vector table for one step, before it is set as text, HTML or LaTeX."""

from collections.abc import Callable, Iterable, Set
from itertools import starmap
from typing import NamedTuple

from flint import fmpq

from counterboost.exact.real import Real
from counterboost.exact.surd import Surd
from counterboost.outcomes import Cell as Fault
from counterboost.outcomes import Refuted, briefly
from counterboost.paper.audit.examiner import account_of
from counterboost.paper.proof.basis import EPSILON, Vector
from counterboost.paper.proof.prepare import Setup, given_target
from counterboost.paper.proof.state import State, Step

COLUMNS_UP_TO = 8
"""With more contexts, a vector is written as a sum instead of in columns."""


class Cell(NamedTuple):
    text: str
    changed: bool
    at_fault: bool = False


class Row(NamedTuple):
    """`least` marks I_a and I_c. `group` is W⁺ or W⁰, for a boost. `at_fault` is of its value."""

    label: str
    cells: list[Cell]
    value: str
    least: bool
    group: str = ""
    at_fault: bool = False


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


def _first(contexts: Iterable[int], most: int | None, faults: Set[Fault]) -> list[int]:
    """So many of them, in order, and among those any that are at fault."""
    named = {s for fault in faults for s in fault.contexts}
    return sorted(sorted(contexts, key=lambda s: (s not in named, s))[:most])


def faults_of(*failures: object) -> Set[Fault]:
    return {cell for x in failures if isinstance(x, Refuted) for cell in x.cells}


def lemma_rows(
    setup: Setup,
    most: int | None = None,
    failure: object = None,
    mark: Callable[[str], str] = lambda text: f"{text} !",
) -> list[list[str]]:
    """Each start boost and each target, as the two lemmas change it; and then ε."""
    basis, window = setup.basis, setup.basis.contexts.window
    best = (setup.target or given_target(setup.instance)).widened(window)
    sides = (
        ("b₀", setup.instance.require_policy(), setup.rounded_start, basis.first_start),
        ("b*", best, setup.rounded_target.widened(window), basis.first_target),
    )
    rows, column = [], 2 if getattr(failure, "claim", None) == "rationalise" else 3
    for symbol, given, rounded, first in sides:
        for s in _first(range(basis.contexts.count), most, faults_of(failure)):
            numbers = _decimal(given.values[s]), str(rounded.values[s])
            row = [f"{symbol}({basis.contexts.names[s]})", *numbers]
            row.append(with_roots(basis.values[first + s]))
            if (symbol, (s,), None) in faults_of(failure):
                row[column] = mark(row[column])
            rows.append(row)
    return [*rows, ["ε", "", "", with_roots(basis.values[EPSILON])]]


def _decimal(number: Real) -> str:
    exact, text = number.rational(), number.fixed(4)
    is_short = exact is not None and 10**4 % exact.q == 0
    return text.rstrip("0").rstrip(".") if is_short else f"≈ {text}"


def _quantity(state: State, key: tuple[int, ...], section: str) -> tuple[str, Vector] | None:
    """With its label; None if the state has no such number."""
    if section == "boosts":
        return f"b({state.basis.contexts.names[key[0]]})", state.boost(key[0])
    if key[0] in state.fixed or (section == "D_c" and key[1] not in state.fixed):
        return None
    distance = (state.distance_to_target if section == "D_a" else state.distance_to_crossing)(*key)
    return distance.label, distance.length


def state_table(
    state: State,
    before: State | None = None,
    most_rows: int | None = None,
    faults: Set[Fault] = frozenset(),
    as_sums: bool = False,
) -> StepTable:
    """With `most_rows`, long sections are cut, and a cut section marks no minimum."""
    basis, names = state.basis, state.basis.contexts.names
    dense = basis.contexts.count <= COLUMNS_UP_TO and not as_sums

    def cells(vector: Vector, section: str, key: tuple[int, ...]) -> list[Cell]:
        earlier = before and _quantity(before, key, section)
        old = earlier[1] if earlier else None
        wrong = {n for *place, n in faults if place == [section, key] and n is not None}
        if not dense:
            return [Cell(str(vector), old is not None and old != vector, bool(wrong))]
        return [
            Cell(briefly(vector[n]), old is not None and old[n] != vector[n], n in wrong)
            for n in range(len(basis.values))
        ]

    everyone, fixed, rising = (
        _first(group, most_rows, faults) for group in (range(len(names)), state.fixed, state.rising)
    )
    sizes = {
        "boosts": len(names),
        "D_a": len(state.rising),
        "D_c": len(state.rising) * len(state.fixed),
    }
    keys: dict[str, list[tuple[int, ...]]] = {
        "boosts": [(s,) for s in everyone],
        "D_a": [(s,) for s in rising],
        "D_c": [(r, f) for f in fixed for r in rising],
    }
    sections, omitted = {}, {}
    for section, entries in keys.items():
        shown = ((key, _quantity(state, key, section)) for key in entries[:most_rows])
        vectors = [(found[0], key, found[1]) for key, found in shown if found]
        omitted[section] = sizes[section] - len(vectors)
        least = min((vector for _, _, vector in vectors), default=None)
        sections[section] = [
            Row(
                label,
                cells(vector, section, key),
                vector.value().fixed(3),
                section != "boosts" and not omitted[section] and vector is least,
                ("W⁰" if key[0] in state.fixed else "W⁺") * (section == "boosts"),
                (section, key, None) in faults,
            )
            for label, key, vector in vectors
        ]
    return StepTable(basis.labels if dense else ["vector"], sections, omitted)


def step_table(step: Step, most_rows: int | None = None, as_sums: bool = False) -> StepTable:
    faults = faults_of(*account_of(step).failures)
    return state_table(step.after, step.before, most_rows, faults, as_sums)
