"""The search tree of the fast path: one level for each pair of contexts.

Pairs come in the order (1, 0), (2, 0), (2, 1), (3, 0), … A path gives each pair (v, j) a level:
k if v passes j from k back, −k if j passes v, and 0 if neither passes the other.
"""

from collections.abc import Iterator
from fractions import Fraction
from functools import cache, lru_cache
from random import Random
from typing import NamedTuple

from counterboost.paper.model.policy import Table
from counterboost.paper.search.classes import Bounds, PolicyClass, tighten

Path = tuple[int, ...]

MAX_CLASS_CONTEXTS = 64
LEAST_SHARDS, MOST_SHARDS = 128, 4096


class Cell(NamedTuple):
    """The pair has this level while low ≤ b(v) − b(j) ≤ high, in units of 1/grid."""

    level: int
    low: int
    high: int


class Tree:
    """For a class past `MAX_CLASS_CONTEXTS` only the top of the tree, enough to bound its size."""

    def __init__(self, policies: PolicyClass) -> None:
        self.policies = policies
        self.count = min(policies.contexts.count, MAX_CLASS_CONTEXTS)
        self.pairs = [(v, j) for v in range(self.count) for j in range(v)]
        self.cells = cache(self._cells)

    def _cells(self, depth: int) -> list[Cell]:
        v, j = self.pairs[depth]
        grid, widest, distances = self.policies.grid, self.policies.widest, self.policies.distances
        forward, backward = distances(v, j), distances(j, v)[::-1]
        lows = [-widest, *(1 - k * grid for k in backward), *(k * grid for k in forward)]
        highs = [low - 1 for low in lows[1:]] + [widest]
        return list(map(Cell, [*(-k for k in backward), 0, *forward], lows, highs))

    def _open(self, bounds: Bounds, depth: int) -> list[Cell]:
        v, j = self.pairs[depth]
        least, most = -int(bounds[j, v]), int(bounds[v, j])
        return [cell for cell in self.cells(depth) if cell.low <= most and least <= cell.high]

    def _enter(self, bounds: Bounds, depth: int, cell: Cell) -> Bounds:
        v, j = self.pairs[depth]
        return tighten(tighten(bounds, v, j, cell.high), j, v, -cell.low)

    def estimate(self) -> int:
        """The number of leaves, estimated by following a random sample of each level's nodes."""
        return _estimate(self.policies)

    def _sampled_size(self) -> int:
        cost = 10 + self.policies.reach
        depths = min(len(self.pairs), 200_000 // cost)
        width, random = max(1, min(200, 60_000 // (cost * depths + 1))), Random(0)
        sample, size = [self.policies.loosest_bounds(self.count)], Fraction(1)
        for depth in range(depths):
            children = [(bounds, cell) for bounds in sample for cell in self._open(bounds, depth)]
            size *= Fraction(len(children), len(sample))
            chosen = random.sample(children, min(width, len(children)))
            sample = [self._enter(bounds, depth, cell) for bounds, cell in chosen]
        return round(size)

    def shards(self) -> list[Path]:
        """Prefixes that cut the tree into a few hundred parts."""
        level: list[tuple[Path, Bounds]] = [((), self.policies.loosest_bounds(self.count))]
        for depth in range(len(self.pairs) - 1):
            if len(level) >= LEAST_SHARDS or len(level) * len(self.cells(depth)) > MOST_SHARDS:
                break
            level = list(self._deeper(level, depth))
        return [path for path, _ in level]

    def _deeper(
        self, level: list[tuple[Path, Bounds]], depth: int
    ) -> Iterator[tuple[Path, Bounds]]:
        for path, bounds in level:
            for cell in self._open(bounds, depth):
                yield (*path, cell.level), self._enter(bounds, depth, cell)

    def path(self, table: Table) -> Path:
        return tuple(table[v][j] - table[j][v] for v, j in self.pairs)

    def table(self, path: Path) -> Table:
        table = [[0] * self.count for _ in range(self.count)]
        for (v, j), level in zip(self.pairs, path):
            table[v][j], table[j][v] = max(level, 0), max(-level, 0)
        return tuple(map(tuple, table))


@lru_cache(maxsize=64)
def _estimate(policies: PolicyClass) -> int:
    """It does not depend on the workload, and for a small class costs more than the search."""
    return Tree(policies)._sampled_size()
