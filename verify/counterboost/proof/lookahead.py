"""What the procedure asks of a state: I_a, I_c and the room for qε. Literally, and fast."""

from bisect import bisect_left
from collections.abc import Iterable
from heapq import heapify, heappop, heappush
from itertools import pairwise, permutations
from operator import itemgetter
from typing import Protocol

from counterboost.proof.basis import RATIONAL, Coordinate, Vector
from counterboost.proof.state import Distance, State

_Meeting = tuple[int, int, int, Vector]
"""A lower bound on the lift, the rising context, the number of the post, and the lift."""


class Lookahead(Protocol):
    """Made at a state, and good until W⁺ next changes."""

    def __init__(self, state: State) -> None: ...

    def nearest_target(self, state: State) -> Distance:
        """I_a = min D_a."""

    def nearest_crossing(self, state: State) -> Distance | None:
        """I_c = min D_c."""

    def room(self, touching: State) -> Vector:
        """With I_c just added, the lesser of 1 − max {b(s) − b(s′)} and min b*(s) − b(s)."""


def _nearest(distances: Iterable[Distance]) -> Distance:
    return min(distances, key=lambda distance: distance.length)


class LiteralLookahead:
    """Forms every distance afresh, as the paper defines it."""

    def __init__(self, state: State) -> None:
        self._contexts = range(state.basis.contexts.count)

    def nearest_target(self, state: State) -> Distance:
        return _nearest(state.target_distances())

    def nearest_crossing(self, state: State) -> Distance | None:
        return _nearest(state.crossing_distances()) if state.fixed else None

    def room(self, touching: State) -> Vector:
        boosts = [touching.boost(context) for context in self._contexts]
        largest = max((mine - theirs).fractional_part() for mine, theirs in permutations(boosts, 2))
        return min(touching.basis.zero.plus(1) - largest, self.nearest_target(touching).length)


class HeapLookahead:
    """Rising boosts go round a circle of length 1 on which the fixed ones stand still.

    Each keeps one entry in a heap: the lift at which it meets the next fixed context. It needs an
    independent basis, so that no two contexts share a place on the circle.
    """

    def __init__(self, state: State) -> None:
        self._basis = basis = state.basis
        arrivals = ((basis.targets[s] - basis.starts[s], s) for s in state.rising)
        self._goal, self._first = min(arrivals, key=itemgetter(0))
        posts = sorted(
            ((basis.targets[f].fractional_part(), f) for f in state.fixed), key=itemgetter(0)
        )
        self._posts = [fixed for _, fixed in posts]
        self._heap: list[_Meeting] = []
        if not posts:
            return
        places = [place for place, _ in posts]
        boosts = [state.boost(rising) for rising in state.rising]
        runners = [boost.fractional_part() for boost in boosts]
        self._arcs = _arcs(places)
        # Gaps inside W⁺ and inside W⁰ stay as they are.
        self._inner = min(self._arcs + _arcs(sorted(runners)))
        for rising, boost, place in zip(state.rising, boosts, runners):
            post = bisect_left(places, place) % len(places)
            gap = basis.targets[self._posts[post]] - boost
            self._heap.append(self._meeting(rising, post, -gap.floor()))
        self._last_meeting = max(lift - self._arcs[post - 1] for _, _, post, lift in self._heap)
        heapify(self._heap)
        self._next = self._pop()

    def _meeting(self, rising: int, post: int, k: Coordinate) -> _Meeting:
        lift = self._basis.meeting(rising, self._posts[post], k)
        return lift.low, rising, post, lift

    def _pop(self) -> _Meeting:
        """The heap is in order of lower bounds, so only overlapping ones need an exact look."""
        heap = self._heap
        first = heappop(heap)
        if not heap or first[3].high < heap[0][0]:
            return first
        close = [first]
        while heap and heap[0][0] <= first[3].high:
            close.append(heappop(heap))
        close.sort(key=itemgetter(3))
        for meeting in close[1:]:
            heappush(heap, meeting)
        return close[0]

    def nearest_target(self, state: State) -> Distance:
        return Distance(self._goal - state.lift, self._first)

    def nearest_crossing(self, state: State) -> Distance | None:
        if not self._posts:
            return None
        _, rising, post, lift = self._next
        return Distance(lift - state.lift, rising, self._posts[post])

    def room(self, touching: State) -> Vector:
        """Also moves the heap past this crossing."""
        _, rising, post, now = self._next
        k = now[RATIONAL] + self._arcs[post][RATIONAL]
        heappush(self._heap, self._meeting(rising, (post + 1) % len(self._posts), k))
        last, self._last_meeting, self._next = self._last_meeting, now, self._pop()
        room = self._inner
        for later, earlier in ((now, last), (self._next[3], now), (self._goal, now)):
            if later.low - earlier.high < room.high:  # else it is surely no smaller
                room = min(room, later - earlier)
        return room


def _arcs(places: list[Vector]) -> list[Vector]:
    """From each of the sorted places to the next one round the circle."""
    return [ahead - behind for behind, ahead in pairwise([*places, places[0].plus(1)])]
