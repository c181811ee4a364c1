"""The checker's own record of every floor ⌊b(s) − b(s′)⌋. It takes no step's word for them.

A step raises all of W⁺ alike, so only a floor between a rising and a fixed context can move, and it
moves when the *lift*, the amount that all of W⁺ has gained, reaches a value known in advance.
`HeapFloorRecord` keeps those values in a heap, and after a step takes the exact floor of each pair
whose value has been reached. It does not use the procedure's circle, so the two cannot share that
error.
"""

from heapq import heappop, heappush
from operator import methodcaller
from typing import Protocol

from counterboost.paper.proof.basis import Vector
from counterboost.paper.proof.state import State, Step

FloorChange = tuple[int, int, int, int]
"""⌊b(s) − b(s′)⌋ for the first two went from the third number to the fourth."""


class FloorRecord(Protocol):
    floors: list[list[int]]

    def __init__(self, state: State) -> None: ...

    def least_distances(self, state: State) -> tuple[Vector, Vector | None]:
        """I_a and I_c."""

    def advance(self, step: Step) -> list[FloorChange]:
        """Record the state after a step that raised all of W⁺ alike."""


class LiteralFloorRecord:
    """Takes every floor again after every step, from the boosts' values."""

    def __init__(self, state: State) -> None:
        self.floors = self._floors(state)

    @staticmethod
    def _floors(state: State) -> list[list[int]]:
        boosts = [state.boost(s).value() for s in range(state.basis.contexts.count)]
        return [[(mine - theirs).floor() for theirs in boosts] for mine in boosts]

    def least_distances(self, state: State) -> tuple[Vector, Vector | None]:
        to_target = (distance.length for distance in state.target_distances())
        to_crossing = (distance.length for distance in state.crossing_distances())
        by_value = methodcaller("value")
        return min(to_target, key=by_value), min(to_crossing, key=by_value, default=None)

    def advance(self, step: Step) -> list[FloorChange]:
        old, self.floors = self.floors, self._floors(step.after)
        return [
            (mine, theirs, old[mine][theirs], new)
            for mine, row in enumerate(self.floors)
            for theirs, new in enumerate(row)
            if new != old[mine][theirs]
        ]


class HeapFloorRecord:
    """Holds, for every pair of a rising and a fixed context, the lift at which its floor moves.

    Those lifts are rounded, so they only say which pairs to look at; exact floors do the rest.
    """

    SLACK = 4
    """More than twice the rounding error of a key, which is below 1 either way."""

    def __init__(self, state: State) -> None:
        self._basis = basis = state.basis
        self.floors: list[list[int]] = basis.start.circle.floors().tolist()
        self._arrivals = sorted(basis.targets[s] - basis.starts[s] for s in state.rising)
        self._pairs: list[tuple[int, int, int]] = []
        self._fixed = set(state.fixed)

    def _watch(self, rising: int, fixed: int) -> None:
        basis = self._basis
        start, target = basis.first_start + rising, basis.first_target + fixed
        whole = (self.floors[rising][fixed] + 1) << basis.bits
        key = basis.fixed_point[target] - basis.fixed_point[start] + whole
        heappush(self._pairs, (key, rising, fixed))

    def _due(self, limit: int) -> list[tuple[int, int, int]]:
        due, pairs, limit = [], self._pairs, limit + self.SLACK
        while pairs and pairs[0][0] <= limit:
            entry = heappop(pairs)
            if entry[1] not in self._fixed:
                due.append(entry)
        return due

    def least_distances(self, state: State) -> tuple[Vector, Vector | None]:
        to_target = self._arrivals[len(state.fixed)] - state.lift
        pairs = self._pairs
        while pairs and pairs[0][1] in self._fixed:
            heappop(pairs)
        if not pairs:
            return to_target, None
        key, rising, fixed = pairs[0]
        # The second smallest key of a heap is at index 1 or 2.
        if len(pairs) > 2 and pairs[1][0] > key + self.SLACK < pairs[2][0]:
            return to_target, self._to_crossing(state, rising, fixed)
        nearest = self._due(key)
        for entry in nearest:
            heappush(pairs, entry)
        return to_target, min(self._to_crossing(state, r, f) for _, r, f in nearest)

    def _to_crossing(self, state: State, rising: int, fixed: int) -> Vector:
        """{b(fixed) − b(rising)}, by the floor that is on record."""
        return self._basis.meeting(rising, fixed, -self.floors[fixed][rising]) - state.lift

    def advance(self, step: Step) -> list[FloorChange]:
        after, floors, changes = step.after, self.floors, []
        for _, rising, fixed in self._due(after.lift.high):
            up, down = self._basis.floors(rising, fixed, after.lift)
            for mine, theirs, new in ((rising, fixed, up), (fixed, rising, down)):
                if new != floors[mine][theirs]:
                    changes.append((mine, theirs, floors[mine][theirs], new))
                    floors[mine][theirs] = new
            self._watch(rising, fixed)
        if step.k is None:
            self._fixed = set(after.fixed)
            for rising in after.rising:
                self._watch(rising, step.taken.rising)
        return changes
