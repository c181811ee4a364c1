"""What the procedure asks of a state: I_a, I_c and the room for qε. Literally, and fast."""

from bisect import bisect_left
from collections.abc import Iterable
from heapq import heapify, heapreplace
from itertools import pairwise, permutations
from typing import Protocol

from counterboost.proof.basis import Vector
from counterboost.proof.state import Distance, State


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
        targets = state.basis.targets
        self._first = _nearest(state.target_distances()).rising
        posts = sorted((targets[fixed].fractional_part(), fixed) for fixed in state.fixed)
        self._posts = [fixed for _, fixed in posts]
        self._heap: list[tuple[Vector, int, int]] = []
        if not posts:
            return
        places = [place for place, _ in posts]
        runners = [(state.boost(rising).fractional_part(), rising) for rising in state.rising]
        self._arcs = _arcs(places)
        # Gaps inside W⁺ and inside W⁰ stay as they are.
        self._inner = min(self._arcs + _arcs(sorted(place for place, _ in runners)))
        for place, rising in runners:
            post = bisect_left(places, place) % len(places)
            self._heap.append((state.lift + (places[post] - place).fractional_part(), rising, post))
        self._last_meeting = max(lift - self._arcs[post - 1] for lift, _, post in self._heap)
        heapify(self._heap)

    def nearest_target(self, state: State) -> Distance:
        return state.distance_to_target(self._first)

    def nearest_crossing(self, state: State) -> Distance | None:
        if not self._heap:
            return None
        lift, rising, post = self._heap[0]
        return Distance(lift - state.lift, rising, self._posts[post])

    def room(self, touching: State) -> Vector:
        """Also moves the heap past this crossing."""
        now, rising, post = self._heap[0]
        heapreplace(self._heap, (now + self._arcs[post], rising, (post + 1) % len(self._posts)))
        behind, self._last_meeting = now - self._last_meeting, now
        ahead = self._heap[0][0] - now
        return min(self._inner, behind, ahead, self.nearest_target(touching).length)


def _arcs(places: list[Vector]) -> list[Vector]:
    """From each of the sorted places to the next one round the circle."""
    return [ahead - behind for behind, ahead in pairwise([*places, places[0].plus(1)])]
