"""All the floors ⌊x − y⌋ among n numbers from one sort of their fractional parts."""

from collections.abc import Callable, Container, Sequence
from functools import cmp_to_key
from itertools import pairwise
from math import lcm
from typing import Generic, Protocol, Self, TypeVar

import numpy as np
from flint import fmpq
from numpy.typing import NDArray

from counterboost.exact.convert import difference
from counterboost.exact.real import Real
from counterboost.outcomes import BadInput, Undecided

MAX_SPREAD = 100_000_000


class Circle:
    """Numbers wound round a circle of length 1, measured from the first of them.

    ⌊x − y⌋ is the difference of their turns, less one if x has the lower rank on the circle.
    """

    def __init__(self, numbers: Sequence[Real], name: Callable[[int], str] = str) -> None:
        self._numbers, self._name = numbers, name
        exact = [number.rational() for number in numbers]
        if not any(number is None for number in exact):
            self._wind_rationals(exact)
            return
        self.turns = [self._gap(index, 0, lambda gap: gap.floor()) for index in range(len(numbers))]
        # A rough order first, so that the exact sort needs about one comparison a number.
        rough = sorted(range(len(numbers)), key=self._rough_place)
        order = sorted(rough, key=cmp_to_key(self._compare_places))
        self._distinct = [order[0]]
        self.ranks = [0] * len(numbers)
        for behind, ahead in pairwise(order):
            if self._compare_places(ahead, behind):
                self._distinct.append(ahead)
            self.ranks[ahead] = len(self._distinct) - 1

    def _wind_rationals(self, numbers: list[fmpq]) -> None:
        """The same in whole numbers."""
        scale = lcm(*(int(number.q) for number in numbers))
        units = [int((number - numbers[0]) * scale) for number in numbers]
        self.turns = [unit // scale for unit in units]
        first_at = {unit % scale: index for index, unit in reversed(list(enumerate(units)))}
        rank_of = {place: rank for rank, place in enumerate(sorted(first_at))}
        self._distinct = [first_at[place] for place in rank_of]
        self.ranks = [rank_of[unit % scale] for unit in units]

    def _gap(self, left: int, right: int, ask: Callable[[Real], int]) -> int:
        try:
            return ask(difference(self._numbers[left], self._numbers[right]))
        except Undecided as error:
            pair = f"{self._name(left)} and {self._name(right)}"
            raise Undecided(f"the gap between {pair} may be a whole number: {error}") from None

    def _rough_place(self, index: int) -> int:
        scale = 1 << 64
        place = self._gap(index, 0, lambda gap: gap.scaled(scale).near_integer())
        return place - self.turns[index] * scale

    def _compare_places(self, left: int, right: int) -> int:
        return self._gap(left, right, lambda gap: gap.compare(self.turns[left] - self.turns[right]))

    def floor(self, left: int, right: int) -> int:
        """⌊x_left − x_right⌋."""
        return self.turns[left] - self.turns[right] - (self.ranks[left] < self.ranks[right])

    def spread(self) -> int:
        """⌊max − min⌋."""
        places = list(zip(self.turns, self.ranks))
        spread = self.floor(places.index(max(places)), places.index(min(places)))
        if spread > MAX_SPREAD:
            raise BadInput(f"the boosts lie further apart than the limit of {MAX_SPREAD:,}")
        return spread

    def floors(self) -> NDArray[np.int32]:
        """Every ⌊x_i − x_j⌋."""
        self.spread()  # refuses what 32 bits would not hold
        turns, ranks = np.array(self.turns, np.int32), np.array(self.ranks, np.int32)
        floors: NDArray[np.int32] = turns[:, None] - turns - (ranks[:, None] < ranks)
        return floors

    def arcs(self) -> list[Real]:
        """The gaps between neighbours on the circle. The least is 1 − max {x − y}."""
        ring = self._distinct
        wraps = [0] * (len(ring) - 1) + [1]
        return [
            difference(self._numbers[ahead], self._numbers[behind]).shifted(
                fmpq(self.turns[behind] - self.turns[ahead] + wrap)
            )
            for behind, ahead, wrap in zip(ring, ring[1:] + ring[:1], wraps)
        ]


class _Number(Protocol):
    def __sub__(self, other: Self) -> Self: ...
    def plus(self, amount: int) -> Self: ...


Point = TypeVar("Point", bound=_Number)


class Ring(Generic[Point]):
    """Places and arcs of a `Circle`, for a caller that holds its numbers in another form.

    The circle has settled the order, so nothing is compared here. Number n is
    `origin + turns[n] + places[n]`. No two numbers may share a place.
    """

    def __init__(self, numbers: Sequence[Point], circle: Circle) -> None:
        self.origin, self.turns, self._ranks = numbers[0], circle.turns, circle.ranks
        self.places = [(x - self.origin).plus(-turns) for x, turns in zip(numbers, self.turns)]
        self._order = sorted(range(len(numbers)), key=self._ranks.__getitem__)
        self._arcs: dict[tuple[int, int], Point] = {}

    def in_order(self, members: Container[int]) -> list[int]:
        return [n for n in self._order if n in members]

    def arcs(self, members: list[int]) -> list[Point]:
        """From each of the members, given in order, to the next one round the circle."""
        pairs = zip(members, members[1:] + members[:1])
        return [self._arcs[pair] if pair in self._arcs else self._arc(*pair) for pair in pairs]

    def _arc(self, behind: int, ahead: int) -> Point:
        arc = self.places[ahead] - self.places[behind]
        if self._ranks[ahead] <= self._ranks[behind]:
            arc = arc.plus(1)
        self._arcs[behind, ahead] = arc
        return arc
