"""One piece of a search: what a worker is sent, what it does and what it sends back."""

from functools import lru_cache
from itertools import accumulate
from math import inf
from operator import mul
from typing import NamedTuple

import numpy as np

from counterboost.paper.search.fingerprint import FINGERPRINT as FINGERPRINT
from counterboost.paper.search.float_filter import FloatFilter, level_choices
from counterboost.paper.search.tree import Path, Tree

LEAVES_PER_TASK = 4_000_000
KEPT_PER_TASK = 4096


class Shard(NamedTuple):
    """The leaves below `prefix`; with `after`, only those that follow that leaf."""

    prefix: Path
    after: Path | None = None


class Candidate(NamedTuple):
    """A policy that may be among the best, or the worst, and how many it stands for.

    That is 0 while it is so near a cap that floats cannot tell whether it counts.
    """

    value: float
    path: Path
    ties: int = 1


class Cuts(NamedTuple):
    """The least value so far, the largest that may still be first or second, and the largest.

    `kth` is the largest that may still be among the best K, if more than one is asked for.
    """

    best: float = inf
    cut: float = inf
    worst: float = 0.0
    kth: float = 0.0

    @classmethod
    def of(cls, candidates: list[Candidate], margin: float, top: int = 1) -> "Cuts":
        counted = sorted((c.value, c.ties) for c in candidates if c.ties)
        if not counted:
            return cls(kth=inf if top > 1 else 0.0)
        values, ties = zip(*counted)
        distinct = next((value for value in values if value > values[0] * margin), inf)
        kth = next((value for value, n in zip(values, accumulate(ties)) if n >= top), inf)
        return cls(values[0], distinct * margin, values[-1], kth * margin)


def prune(candidates: list[Candidate], margin: float, top: int = 1) -> list[Candidate]:
    """Drop only what is proved to be neither among the best, the runner-up nor the worst."""
    _, cut, worst, kth = Cuts.of(candidates, margin, top)
    return [c for c in candidates if c.value <= max(cut, kth) or c.value * margin >= worst]


class Harvest(NamedTuple):
    policies: int
    candidates: list[Candidate]
    rest: Shard | None


class Arrays:
    """A tree and its float tables, laid out for `compiled.walk`.

    Indices are unsigned, which spares a test for a negative one at every look-up.
    """

    def __init__(self, float_filter: FloatFilter) -> None:
        policies = float_filter.policies
        tree, contexts = Tree(policies), range(policies.contexts.count)
        sides = [(context, as_newer) for as_newer in (True, False) for context in contexts]
        tables = [float_filter.table(*side) for side in sides]
        self.table = np.concatenate(tables)
        self.offsets = np.cumsum([0, *map(len, tables[:-1])], dtype=np.uint32)

        choices = {side: level_choices(policies, *side) for side in sides}
        strides = {side: [1, *accumulate(map(len, choices[side]), mul)] for side in sides}

        def code(context: int, as_newer: bool, other: int, level: int) -> int:
            digit = choices[context, as_newer][other].index(max(level, 0))
            return int(digit * strides[context, as_newer][other])

        rows, self.cell_of = list[tuple[int, ...]](), dict[tuple[int, int], int]()
        self.cell_at = np.zeros((len(tree.pairs), 2 * policies.widest + 1), np.uint32)
        for depth, (v, j) in enumerate(tree.pairs):
            for level, low, high in tree.cells(depth):
                self.cell_at[depth, policies.widest + low : policies.widest + high + 1] = len(rows)
                self.cell_of[depth, level] = len(rows)
                forward = code(v, True, j, level), code(j, False, v, level)
                backward = code(j, True, v, -level), code(v, False, j, -level)
                rows.append((low, high, *forward, *backward))
        self.pairs, self.cells = np.array(tree.pairs, np.uint32), np.array(rows, np.int64)
        self.levels = np.array([level for _, level in self.cell_of])
        by_type = np.argsort(policies.contexts.job_types).reshape(policies.types, -1)
        self.capped = by_type[[i for i, _ in float_filter.limits]].astype(np.uint32)
        self.limits = np.array([limit for _, limit in float_filter.limits], np.float64)


arrays_for = lru_cache(maxsize=1)(Arrays)


def run_shard(
    float_filter: FloatFilter,
    shard: Shard,
    cuts: Cuts,
    budget: int = LEAVES_PER_TASK,
    compare: bool = True,
) -> Harvest:
    """Work on a shard for at most `budget` leaves, so that no task runs long or grows large."""
    from counterboost.paper.search.compiled import walk

    arrays, margin = arrays_for(float_filter), float_filter.margin
    path = np.zeros(len(arrays.pairs), np.uint32)
    for depth, level in enumerate(shard.after or shard.prefix):
        path[depth] = arrays.cell_of[depth, level]
    values, paths = np.empty(KEPT_PER_TASK), np.empty((KEPT_PER_TASK, len(path)), np.int64)
    ties = np.empty(KEPT_PER_TASK, np.int64)
    leaves, kept, finished = walk(
        arrays.pairs, float_filter.policies.widest, arrays.cell_at, arrays.cells,
        arrays.offsets.copy(), arrays.table, path, len(shard.prefix), shard.after is not None,
        budget, compare, margin, np.array(cuts), arrays.capped, arrays.limits, values, ties, paths,
    )  # fmt: skip
    kept_paths = map(tuple, arrays.levels[paths[:kept]].tolist())
    found = map(Candidate, values[:kept].tolist(), kept_paths, ties[:kept].tolist())
    rest = None if finished else Shard(shard.prefix, tuple(arrays.levels[path].tolist()))
    return Harvest(leaves, prune(list(found), margin, float_filter.top), rest)
