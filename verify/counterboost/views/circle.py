"""The raising procedure as a picture: each boost on a circle, at its fractional part, beside N."""

from collections.abc import Sequence
from itertools import islice
from typing import NamedTuple

from counterboost.paper.proof.basis import Vector
from counterboost.paper.proof.state import State, Step

MOST_POINTS, MOST_NAMES, MOST_IN_A_TABLE = 32, 12, 8
COLOURS = ("#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#6b6b6b", "#000000")
"""Okabe and Ito's, which readers with any common colour blindness can tell apart."""

Entries = list[list[tuple[int, bool]]]
"""Part of a table N. Each entry says whether the step changed it."""


class Point(NamedTuple):
    """`angle` is in degrees, clockwise from the top, and the name stands `aside` degrees on."""

    angle: float
    fixed: bool
    name: str
    colour: str
    aside: float


def _angle(boost: Vector) -> float:
    return round(360 * (boost.fractional_part().bounds()[0] / (1 << boost.basis.bits)), 2)


def _some(state: State, involved: set[int], most: int) -> list[int]:
    """Always those that took part in the step."""
    others = (s for s in range(state.basis.contexts.count) if s not in involved)
    return sorted([*involved, *islice(others, most - len(involved))])


def _points(state: State, involved: set[int]) -> list[Point]:
    contexts, points, free = state.basis.contexts, [], {True: 0.0, False: 0.0}
    for angle, s in sorted(
        (_angle(state.boost(s)), s) for s in _some(state, involved, MOST_POINTS)
    ):
        name = contexts.names[s] if contexts.count <= MOST_NAMES or s in involved else ""
        at = max(angle, free[fixed := s in state.fixed])
        if name:  # the next one must leave room for it, and there is less inside the circle
            free[fixed] = at + (4 + 4 * len(name)) * (1 if fixed else 1.7)
        colour = COLOURS[contexts.job_types[s] % len(COLOURS)]
        points.append(Point(angle, fixed, name, colour, round(at - angle, 1)))
    return points


def _passes(boosts: Sequence[Vector]) -> list[list[int]]:
    return [[max((mine - theirs).floor(), 0) for theirs in boosts] for mine in boosts]


def circle_of(
    state: State, step: Step | None
) -> tuple[list[Point], float | None, list[tuple[str, list[str], Entries]]]:
    """The points after `step`, the angle at which it happened, and the tables N and N*."""
    involved = set() if step is None else {s for s in step.taken[1:] if s is not None}
    shown, basis = _some(state, involved, MOST_IN_A_TABLE), state.basis
    now, old = (
        _passes([x.boost(s) for s in shown]) for x in (state, step.before if step else state)
    )
    names = [basis.contexts.names[s] for s in shown]
    tables = [
        (title, names, [[(n, a != b) for n, a, b in zip(*rows)] for rows in zip(table, now, old)])
        for title, table in (("N", now), ("N*", _passes([basis.targets[s] for s in shown])))
    ]
    hand = None if step is None else _angle(state.boost(step.taken.rising))
    return _points(state, involved), hand, tables
