"""The two inequalities behind the closing conjecture that can be checked on one path, exactly.

Fix a job m, the origin. The jobs up to it are old, and the next few are recent. Step 1 says when
the recent jobs and the last old one can leave, and step 2 compares their cost with the least.
`docs/beyond-proofs.md` has the proof. Jobs count from 0, oldest first.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from math import prod

from flint import fmpq

from counterboost.exact.convert import real
from counterboost.outcomes import Refuted
from counterboost.paper.beyond.paths import RankedPath, cleared
from counterboost.paper.model.workload import Scalar, Scalars

CLAIM = "closing-conjecture"


@dataclass(frozen=True)
class Origin:
    """Job `m` of a path, with the `batch` jobs after it."""

    path: RankedPath
    m: int
    batch: int

    @property
    def recent(self) -> range:
        return range(self.m + 1, self.m + 1 + self.batch)

    def climb(self, first: int) -> fmpq:
        """N_s: the sizes from that job to the origin, less the time that they took to come."""
        path = self.path
        return sum(path.sizes[first : self.m + 1]) - path.arrivals[self.m] + path.arrivals[first]

    @cached_property
    def old(self) -> range:
        """O: the jobs whose climb is the work V that is present just after the origin has come."""
        return range(max(range(self.m + 1), key=self.climb), self.m + 1)

    @cached_property
    def last_old(self) -> int:
        """k*: of those that have not started when the origin comes, the one ranked last."""
        path = self.path
        waiting = (k for k in self.old if path.starts[k] >= path.arrivals[self.m])
        return max(waiting, key=path.ranks.__getitem__)

    @property
    def is_batch(self) -> bool:
        """Whether V outlasts the recent arrivals, even without the largest job of O."""
        path, work = self.path, self.climb(self.old[0])
        largest = max(path.sizes[k] for k in self.old)
        return bool(work - largest > path.arrivals[self.recent[-1]] - path.arrivals[self.m])

    def bounds(self) -> Iterator[tuple[int, fmpq]]:
        """Step 1: k*, and each recent job ranked after it, with the earliest that it can leave."""
        path, ranks = self.path, self.path.ranks
        done = cleared(path.arrivals, path.sizes, self.m + 1)
        for job in (j for j in (self.last_old, *self.recent) if ranks[j] >= ranks[self.last_old]):
            yield job, done + sum(path.sizes[i] for i in self.recent if ranks[i] <= ranks[job])


def check_departures(origin: Origin) -> int:
    """Step 1. Returns the number of departures that were held against their bounds."""
    path, bounds = origin.path, list(origin.bounds())
    for job, earliest in bounds:
        if (leaves := path.starts[job] + path.sizes[job]) < earliest:
            raise Refuted(
                CLAIM,
                f"at origin {origin.m}, job {job} leaves at {leaves}, before {earliest}, on {path}",
            )
    return len(bounds)


def check_batch_cost(
    workload: Scalars, types: Sequence[int], origin: Origin, least: Scalar
) -> None:
    """Step 2, for every old job. `least` is Φ, the least cost of the batch."""
    ranks, mean = origin.path.ranks, workload.mean

    def work(job: int) -> Scalar:
        return prod(workload.transforms[types[i]] for i in origin.recent if ranks[i] <= ranks[job])

    own = {j: work(j) / mean ** (j - origin.m) for j in origin.recent}
    for old in range(origin.m + 1):
        paid = sum(cost for j, cost in own.items() if ranks[j] > ranks[old])
        if real((paid := paid + work(old) / (mean - 1)) - least).sign() < 0:
            raise Refuted(
                CLAIM,
                f"with types {types} and ranks {ranks}, the batch after job {origin.m} and old job "
                f"{old} pay {paid}, below the least cost {least}",
            )
