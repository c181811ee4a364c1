"""What the procedure asks of a state: I_a, I_c and the room for qε. Literally, and fast.

The paper forms every distance afresh at each step. To avoid that, put each boost on a circle of
length 1, at its fractional part. Fixed boosts stand still there, and rising ones turn together. A
gap is a whole number just when two points coincide, so a crossing is a rising point meeting a fixed
one, and each rising point meets the fixed ones in their order round the circle. So I_c is the least
of one next meeting for each rising context, which a heap holds. And 1 − max {b(s) − b(s′)} is the
shortest arc between two points, which is inside W⁺, inside W⁰, or that of the last or next meeting.
"""

from bisect import bisect_left
from collections.abc import Iterable
from heapq import heapify, heappop, heappush
from itertools import permutations
from operator import itemgetter
from typing import Protocol

from counterboost.paper.proof.basis import RATIONAL, Coordinate, Vector
from counterboost.paper.proof.state import Distance, State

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

    def pass_crossing(self) -> None:
        """The nearest crossing has been made, so the one after it is now the nearest."""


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

    def pass_crossing(self) -> None:
        """Nothing is remembered, so there is nothing to move on."""


class HeapLookahead:
    """Follows the circle, on which we call the fixed contexts *posts*.

    Each rising context keeps one entry in a heap: the lift at
    which it meets the next post. The two nearest meetings are held outside the heap, since the room
    for qε depends on both. The basis must be independent, so that no two contexts share a place.
    """

    def __init__(self, state: State) -> None:
        self._basis = basis = state.basis
        fixed = set(state.fixed)  # a plain set answers `in` sooner than one that knows names
        self._goal, self._first = next(x for x in basis.arrivals if x[1] not in fixed)
        starts, targets = basis.rings
        self._posts = posts = targets.in_order(fixed)
        self._heap: list[_Meeting] = []
        if not posts:
            return
        self._arcs = targets.arcs(posts)
        self._whole_arcs = [arc[RATIONAL] for arc in self._arcs]
        # Gaps inside W⁺ and inside W⁰ stay as they are.
        self._inner = min(self._arcs + starts.arcs(starts.in_order(set(state.rising))))
        places = [targets.places[post] for post in posts]
        turned = state.lift - targets.origin
        for rising in state.rising:
            boost = basis.starts[rising] + turned
            wraps, post = divmod(bisect_left(places, boost.fractional_part()), len(posts))
            k = boost.floor() + wraps - targets.turns[posts[post]]
            self._heap.append(self._meeting(rising, post, k))
        # The latest of the meetings that are past. Their bounds rule out nearly all.
        past = [(lift, self._arcs[post - 1]) for _, _, post, lift in self._heap]
        least = max(lift.low - arc.high for lift, arc in past)
        self._last_meeting = max(lift - arc for lift, arc in past if lift.high - arc.low >= least)
        heapify(self._heap)
        self._next = self._take_meeting()
        self._after_next = self._take_meeting()

    def _meeting(self, rising: int, post: int, k: Coordinate) -> _Meeting:
        lift = self._basis.meeting(rising, self._posts[post], k)
        return lift.low, rising, post, lift

    def _take_meeting(self) -> _Meeting:
        """Take the nearest meeting off the heap, and put on that context's following one."""
        _, rising, post, lift = nearest = self._pop()
        k = lift[RATIONAL] + self._whole_arcs[post]
        heappush(self._heap, self._meeting(rising, (post + 1) % len(self._posts), k))
        return nearest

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
        now, following, room = self._next[3], self._after_next[3], self._inner
        for later, earlier in ((now, self._last_meeting), (following, now), (self._goal, now)):
            if later.low - earlier.high < room.high:  # otherwise this gap cannot be the least
                room = min(room, later - earlier)
        return room

    def pass_crossing(self) -> None:
        self._last_meeting = self._next[3]
        self._next, self._after_next = self._after_next, self._take_meeting()
