"""Short paths of the queue in rational numbers, made to be awkward. Jobs count from 0."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import accumulate
from random import Random

from flint import fmpq

Rank = Callable[[int, int], int | fmpq]
"""From the number of jobs that have come, and a job, to that job's rank."""


def serve(
    arrivals: Sequence[fmpq], sizes: Sequence[fmpq], rank: Rank, rests: Sequence[fmpq] = ()
) -> list[fmpq]:
    """When each job starts under the server of Clock.v, which may also rest after each job."""
    starts, free, unserved = list(arrivals), fmpq(0), list(range(len(arrivals)))
    while unserved:
        now = max(free, arrivals[unserved[0]])
        come = sum(arrival <= now for arrival in arrivals)
        job = -min((rank(come, j), -j) for j in unserved if j < come)[1]  # a tie goes to the newer
        unserved.remove(job)
        starts[job], free = now, now + sizes[job] + (rests[job] if rests else 0)
    return starts


def cleared(arrivals: Sequence[fmpq], sizes: Sequence[fmpq], count: int) -> fmpq:
    """When the first `count` jobs would be done if no others came."""
    return max((arrivals[s] + sum(sizes[s:count]) for s in range(count)), default=fmpq(0))


@dataclass(frozen=True)
class RankedPath:
    """Each job's gap since the arrival before it, its size, and its rank. The ranks differ."""

    gaps: Sequence[fmpq]
    sizes: Sequence[fmpq]
    ranks: Sequence[int]

    @cached_property
    def arrivals(self) -> list[fmpq]:
        return list(accumulate(self.gaps))

    @cached_property
    def starts(self) -> list[fmpq]:
        """The scheduler of Conjecture.v: the free server takes the waiting job of lowest rank."""
        return serve(self.arrivals, self.sizes, lambda _, job: self.ranks[job])


def hostile_path(random: Random, types: Sequence[int]) -> RankedPath:
    """A coarse grid of times, so that events tie; sizes of 0, and huge ones; an awkward order."""
    count = len(types)
    gaps = [fmpq(random.choice((0, 1, 1, 2, 2, 3, 12)), 2) for _ in types]
    sizes = [fmpq(random.choice((0, 1, 2, 3, 4, 5, 6, 7, 30)), 2) for _ in types]
    victims, block = random.sample(range(count), 2), random.randint(2, 6)
    key = random.choice(
        (
            lambda j: -j,  # the newest first
            lambda j: (types[j], j),  # strict priority
            lambda j: (j in victims, j),  # two jobs are passed by all
            lambda j: (j // block, -j),  # each block backwards
            lambda j: j - 5 * types[(j + 3) % count],  # by the type of a job yet to come
            lambda j: random.random(),
        )
    )
    order = sorted(range(count), key=key)
    return RankedPath(gaps, sizes, [order.index(job) for job in range(count)])
