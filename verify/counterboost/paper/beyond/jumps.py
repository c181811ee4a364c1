"""The rule that beats γ-CounterBoost, and what our proof says of it on one path, exactly.

A *candidate* is a B whose K predecessors, its *block*, are all A. While it is the newest job, it
ranks before the jobs ahead of it, back to its *stop*. A gap is *quiet* if one job from before the
block is in service all through it. `docs/beyond-proofs.md` has the proof, and the numbers of its
steps.
"""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import accumulate
from random import Random

from flint import fmpq

from counterboost.outcomes import Refuted
from counterboost.paper.beyond.paths import cleared, serve

CLAIM = "changing-ranks"
A, B, C = range(3)
SCORES = 7, -1, -1


@dataclass(frozen=True)
class JumpPath:
    """A path under the rule, with blocks of `block` jobs. Jobs count from 0, oldest first."""

    types: Sequence[int]
    gaps: Sequence[fmpq]
    sizes: Sequence[fmpq]
    block: int

    @cached_property
    def arrivals(self) -> list[fmpq]:
        return list(accumulate(self.gaps))

    def score(self, first: int, end: int) -> int:
        return sum(SCORES[kind] for kind in self.types[first:end])

    def is_candidate(self, x: int) -> bool:
        wanted = [*[A] * self.block, B]
        return x >= self.block and list(self.types[x - self.block : x + 1]) == wanted

    def stop(self, x: int) -> int:
        return max((s for s in range(x) if self.score(s, x) < 0), default=-1)

    def rank(self, come: int, job: int) -> fmpq:
        if job == come - 1 and self.is_candidate(job):
            return self.stop(job) - fmpq(3, 4)
        return job - fmpq(3, 2) * (self.types[job] == C)

    @cached_property
    def starts(self) -> list[fmpq]:
        return serve(self.arrivals, self.sizes, self.rank)

    def done(self, count: int) -> fmpq:
        return cleared(self.arrivals, self.sizes, count)

    def in_service(self, x: int, until: int) -> list[int]:
        """The jobs before x's block that start before x comes, and last until that job comes."""
        old = (k for k in range(x - self.block) if self.starts[k] < self.arrivals[x])
        return [k for k in old if self.starts[k] + self.sizes[k] >= self.arrivals[until]]

    def is_quiet(self, x: int) -> bool:
        return bool(self.in_service(x, x + 1))

    def jumps(self, x: int) -> bool:
        is_last = x + 1 == len(self.types)
        return self.is_candidate(x) and (is_last or self.starts[x] < self.arrivals[x + 1])

    def next_passes(self, n: int) -> bool:
        """Whether γ-CounterBoost lets the job after n pass it."""
        return self.types[n + 1] == C != self.types[n]


class _Tagged:
    """The checks on job n. Each notes in `seen` that it had something to say."""

    def __init__(self, path: JumpPath, n: int, seen: Counter[str]) -> None:
        self._path, self._n, self._seen = path, n, seen
        self._leaves = path.starts[n] + path.sizes[n]
        self._later = range(n + 1, len(path.types))
        self._unpassed = path.done(n + 1) + path.sizes[n + 1] * path.next_passes(n)

    def _require(self, holds: bool, what: str) -> None:
        if not holds:
            raise Refuted(CLAIM, f"for job {self._n} it is false that {what}, on {self._path}")
        self._seen[what] += 1

    def check(self) -> None:
        path, n = self._path, self._n
        self._check_passers()
        beyond = (x for x in self._later[path.block :] if path.is_candidate(x))
        if far := [x for x in beyond if path.score(n + 1, x) >= 0]:
            work = sum(path.sizes[j] for j in range(n + 1, far[-1] + 1) if path.types[j] == B)
            self._require(self._leaves <= self._unpassed + work, "only B's pass from afar")
        elif path.done(max(n - path.block - 1, 0)) > path.arrivals[n]:
            self._check_delay()
            if path.is_candidate(n) and path.gaps[n] > 0 and path.gaps[n + 1] > 0:
                self._check_service()
                self._check_jump()

    def _check_passers(self) -> None:
        """Step 1."""
        path, n = self._path, self._n
        for j in (j for j in self._later if path.starts[j] < path.starts[n]):
            if not (j == n + 1 and path.next_passes(n)):
                is_allowed = path.jumps(j) and path.score(n + 1, j) >= 0
                self._require(is_allowed, "a candidate passes only in its gap, and up to its stop")

    def _check_delay(self) -> None:
        """Step 6, for a long queue and no pass from afar."""
        path, n = self._path, self._n
        usual = self._unpassed - path.sizes[n - 1] * path.next_passes(n - 1)
        near = [*self._later[: path.block], *[n - 1] * path.next_passes(n - 1)]
        jumped = [x for x in near if path.is_candidate(x) and not path.is_quiet(x)]
        what = "a jump adds only its own size" if jumped else "no other job leaves later than usual"
        self._require(self._leaves <= usual + sum(path.sizes[x] for x in jumped), what)

    def _check_service(self) -> None:
        """Step 5: one old job is in service, and the old work gains whatever that job gains."""
        path, n = self._path, self._n
        serving = path.in_service(n, n)
        self._require(len(serving) == 1, "one old job is in service when a candidate comes")
        longer = replace(path, sizes=[x + (k in serving) for k, x in enumerate(path.sizes)])
        is_blind = longer.starts[serving[0]] == path.starts[serving[0]]
        follows = longer.done(n - path.block) == path.done(n - path.block) + 1
        self._require(is_blind and follows, "the old work follows the size in service")

    def _check_jump(self) -> None:
        """Steps 3 and 6: if a service ends, the candidate starts, unless its stop is in the way."""
        path, n, stop = self._path, self._n, self._path.stop(self._n)
        if path.is_quiet(n):
            self._require(not path.jumps(n), "no candidate starts in a quiet gap")
        elif path.jumps(n):
            self._seen["a candidate starts in its gap"] += 1
        else:
            busy = path.done(n + 1) == path.done(stop + 1) + sum(path.sizes[stop + 1 : n + 1])
            self._require(stop >= 0 and busy, "a candidate is held back only from its stop")


def check_path(path: JumpPath) -> Counter[str]:
    """How often each statement was put to the test."""
    seen = Counter[str]()
    for n in range(len(path.types) - path.block - 1):
        _Tagged(path, n, seen).check()
    return seen


def crowded_path(random: Random, count: int) -> JumpPath:
    """Short blocks, so that candidates are common; a long queue; ties, and sizes of 0."""
    block, types = random.choice((1, 2)), list[int]()
    while len(types) < count:
        poor = random.choices((B, C), k=random.choice((0, 0, 1, 8, 15)))  # 7K + 1 make a stop
        types += random.choice(([A], [B], [C], poor, *[[*poor, *[A] * block, B]] * 2))
    gaps = [fmpq(random.choice((0, 1, 1, 2, 2, 3, 8)), 2) for _ in range(count)]
    sizes = [fmpq(random.choice((0, 0, 1, 2, 3, 4, 6, 9, 16)), 2) for _ in gaps]
    return JumpPath(types[:count], gaps, sizes, block)
