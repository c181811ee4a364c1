"""Vectors on a circle of length 1, sorted once for all the subsets that a run meets."""

from __future__ import annotations

from collections.abc import Container, Sequence
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from counterboost.proof.basis import Vector


class Ring:
    """Number n is `turns[n] + places[n]`. No two numbers may share a place."""

    def __init__(self, numbers: Sequence[Vector]) -> None:
        self.turns = [number.floor() for number in numbers]
        self.places = [number.fractional_part() for number in numbers]
        self._order = sorted(range(len(numbers)), key=self.places.__getitem__)
        self._arcs: dict[tuple[int, int], Vector] = {}

    def in_order(self, members: Container[int]) -> list[int]:
        return [n for n in self._order if n in members]

    def arcs(self, members: list[int]) -> list[Vector]:
        """From each of the members, given in order, to the next one round the circle."""
        pairs = zip(members, members[1:] + members[:1])
        return [self._arcs.get(pair) or self._arc(*pair) for pair in pairs]

    def _arc(self, behind: int, ahead: int) -> Vector:
        arc = self.places[ahead] - self.places[behind]
        if not arc.basis.zero < arc:
            arc = arc.plus(1)
        self._arcs[behind, ahead] = arc
        return arc
