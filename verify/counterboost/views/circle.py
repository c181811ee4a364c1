"""The raising procedure as a picture: each boost on a circle, at its fractional part, beside N."""

from collections.abc import Sequence
from itertools import islice
from math import cos, radians, sin
from typing import NamedTuple

from counterboost.paper.model.policy import Table
from counterboost.paper.proof.basis import Vector
from counterboost.paper.proof.single_swap import places_in
from counterboost.paper.proof.state import State, Step

MOST_POINTS, MOST_NAMES, MOST_IN_A_TABLE = 32, 12, 8
COLOURS = ("#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#6b6b6b", "#000000")
"""Okabe and Ito's, which readers with any common colour blindness can tell apart."""
LETTER_WIDTH, LINE_HEIGHT = 8, 15
_OUTSIDE, _INSIDE = (143,), (86, 62)
"""The radii at which names may stand. The circle's own is 115."""
_TAKEN = ((0, 0, 58), (0, -15, 40), (0, -131, 10))
"""The centre and width of what is always there: the arrow, its words, and the 0."""

Entries = list[list[tuple[int, bool]]]
"""Part of a table N. Each entry says whether the step changed it."""


class Point(NamedTuple):
    """`angle` and its target's `goal` are in degrees, clockwise from the top."""

    angle: float
    fixed: bool
    name: str
    colour: str
    goal: float
    label: tuple[int, int]


def _angle(boost: Vector) -> float:
    return round(360 * (boost.fractional_part().bounds()[0] / (1 << boost.basis.bits)), 2)


def _some(state: State, involved: set[int], most: int) -> list[int]:
    """Always those that took part in the step."""
    others = (s for s in range(state.basis.contexts.count) if s not in involved)
    return sorted([*involved, *islice(others, most - len(involved))])


def _free_place(
    angle: float, fixed: bool, name: str, taken: list[tuple[int, int, int]]
) -> tuple[int, int]:
    """The nearest place to its point at which a name covers no other."""
    width = LETTER_WIDTH * len(name) + 4
    places = [
        (round(reach * sin(radians(angle + aside))), round(-radius * cos(radians(angle + aside))))
        for aside in sorted(range(-180, 180, 3), key=abs)
        for radius in (_OUTSIDE if fixed else _INSIDE)
        for reach in [radius + (width / 2 - 8) * (1 if fixed else -1)]
    ]

    def is_free(place: tuple[int, int]) -> bool:
        x, y = place
        return all(2 * abs(x - a) >= width + w or abs(y - b) >= LINE_HEIGHT for a, b, w in taken)

    x, y = next(filter(is_free, places), places[0])
    taken.append((x, y, width))
    return x, y


def _points(state: State, involved: set[int]) -> list[Point]:
    basis, points, taken = state.basis, [], list(_TAKEN)
    contexts = basis.contexts
    for angle, s in sorted(
        (_angle(state.boost(s)), s) for s in _some(state, involved, MOST_POINTS)
    ):
        name, fixed = (
            contexts.names[s] if contexts.count <= MOST_NAMES or s in involved else "",
            s in state.fixed,
        )
        label = _free_place(angle, fixed, name, taken) if name else (0, 0)
        colour = COLOURS[contexts.job_types[s] % len(COLOURS)]
        points.append(Point(angle, fixed, name, colour, _angle(basis.targets[s]), label))
    return points


def _passes(boosts: Sequence[Vector]) -> list[list[int]]:
    return [[max((mine - theirs).floor(), 0) for theirs in boosts] for mine in boosts]


def circle_of(
    state: State, step: Step | None, n_star: Table | None = None
) -> tuple[list[Point], float | None, list[tuple[str, list[str], Entries]]]:
    """The points after `step`, the angle at which it happened, and the tables N and N*."""
    involved = set() if step is None else {s for s in step.taken[1:] if s is not None}
    shown, basis = _some(state, involved, MOST_IN_A_TABLE), state.basis
    now, old = (
        _passes([x.boost(s) for s in shown]) for x in (state, step.before if step else state)
    )
    names = [basis.contexts.names[s] for s in shown]
    entries = {"N": now, "N*": _passes([basis.targets[s] for s in shown])}
    if n_star is not None:
        places = [places_in(n_star, basis.contexts)[s] for s in shown]
        if (best := [[n_star[i][j] for j in places] for i in places]) != entries["N*"]:
            entries = {"N": now, "targets": entries["N*"], "N*": best}
    tables = [
        (title, names, [[(n, a != b) for n, a, b in zip(*rows)] for rows in zip(table, now, old)])
        for title, table in entries.items()
    ]
    hand = None if step is None else _angle(state.boost(step.taken.rising))
    return _points(state, involved), hand, tables
