"""The class (d, M, U) of policies, and its plain enumeration, one test at a time."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import permutations

import numpy as np
from numpy.typing import NDArray

from counterboost.exact.arguments import whole_number
from counterboost.outcomes import BadInput
from counterboost.paper.model.contexts import Contexts
from counterboost.paper.model.policy import Policy, Table
from counterboost.paper.search.realise import Contradiction, realise

MAX_CLASS_REACH = 2000

Bounds = NDArray[np.int64]
"""bounds[s, s′] is the largest possible b(s) − b(s′), in units of 1/grid."""


def tighten(bounds: Bounds, mine: int, theirs: int, most: int) -> Bounds:
    """The closure of `bounds` with b(mine) − b(theirs) ≤ most, which must be possible."""
    if bounds[mine, theirs] <= most:
        return bounds
    through: Bounds = bounds[:, mine, None] + (most + bounds[theirs])
    return np.minimum(bounds, through)


@dataclass(frozen=True)
class PolicyClass:
    """Every policy with d types, window M and ⌊max b − min b⌋ ≤ U, each once.

    Two policies are the same if they agree on every test "b(s) − b(s′) ≥ k" for contexts that can
    stand k arrivals apart. Iterating gives each member as a table: for each pair of contexts, the
    largest such k that passes. `witness(table)` gives boosts for it.

    Parameters
    ----------
    types : int
        d.
    window : int
        M.
    reach : int
        U.

    Raises
    ------
    BadInput
        If a number is not whole, or is past a limit.

    Examples
    --------
    >>> import counterboost as cb
    >>> sum(1 for _ in cb.PolicyClass(types=3, window=0, reach=1))
    13
    """

    types: int
    window: int
    reach: int

    def __post_init__(self) -> None:
        Contexts(self.types, self.window)
        reach = whole_number(self.reach, "reach", 0, MAX_CLASS_REACH)
        vars(self).update(types=self.contexts.types, window=self.contexts.window, reach=reach)

    def __str__(self) -> str:
        return f"d = {self.types}, M = {self.window}, U = {self.reach}"

    @cached_property
    def contexts(self) -> Contexts:
        return Contexts(self.types, self.window)

    @property
    def grid(self) -> int:
        """A cycle has at most this many strict bounds, so x < k may be read as x ≤ k − 1/grid."""
        return self.contexts.count

    @property
    def widest(self) -> int:
        """The largest gap between two boosts, in units of 1/grid."""
        return (self.reach + 1) * self.grid - 1

    def distances(self, newer: int, older: int) -> list[int]:
        """The k for which the pair has a test."""
        overlap = min(self.contexts.length - 1, self.reach)
        near = [k for k in range(1, overlap + 1) if self.contexts.can_stand(newer, older, k)]
        return [*near, *range(overlap + 1, self.reach + 1)] if newer != older else []

    def loosest_bounds(self, count: int) -> Bounds:
        return (1 - np.eye(count, dtype=np.int64)) * self.widest

    def member(self, table: Table) -> Table:
        """The member that serves as a policy with this table N does, if its reach is at most U."""
        return tuple(
            tuple(
                max((k for k in self.distances(newer, older) if k <= level), default=0)
                for older, level in enumerate(row)
            )
            for newer, row in enumerate(table)
        )

    def witness(self, member: Table) -> Policy:
        """Boosts for a member."""
        policy = realise(member, self.window, self.reach)
        if isinstance(policy, Contradiction):
            raise BadInput(f"the table is not in the class {self}: {policy}")
        return policy

    def __iter__(self) -> Iterator[Table]:
        """Branch on the next undecided test. Both answers can be met, so each leaf is a policy."""
        count, grid = self.contexts.count, self.grid
        pairs = permutations(range(count), 2)
        tests = [(s, t, k) for s, t in pairs for k in self.distances(s, t)]
        waiting = [(self.loosest_bounds(count), 0)]
        while waiting:
            bounds, first = waiting.pop()
            most = bounds.tolist()
            for index in range(first, len(tests)):
                newer, older, k = tests[index]
                if -most[older][newer] < k * grid <= most[newer][older]:
                    waiting.append((tighten(bounds, older, newer, -k * grid), index + 1))
                    waiting.append((tighten(bounds, newer, older, k * grid - 1), index + 1))
                    break
            else:
                table = [[0] * count for _ in range(count)]
                for newer, older, k in tests:
                    if most[newer][older] >= k * grid:
                        table[newer][older] = k
                yield tuple(map(tuple, table))


def outermost(shapes: Iterable[tuple[int, int, int]]) -> list[tuple[int, int, int]]:
    """The classes (d, M, U), less those that lie within another with the same d and M."""
    widest = {(d, m): u for d, m, u in sorted(shapes)}
    return [(d, m, u) for (d, m), u in widest.items()]


def name_classes(shapes: Iterable[tuple[int, int, int]]) -> str:
    return "(types, window, reach) = " + ", ".join(map(str, outermost(shapes)))
