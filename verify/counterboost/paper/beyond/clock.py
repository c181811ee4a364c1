"""The inequality behind γ-Boost's optimality that can be checked on one path, exactly.

A job pays the integral of θe^(θt) over its service, times a weight that is e^(−θ·boosted arrival).
Services do not overlap, so no schedule pays less than one that serves by weight and never rests.
`docs/beyond-proofs.md` has the proof. Times are whole numbers of halves, so each e^(θt) is a
fraction.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from random import Random

from flint import fmpq

from counterboost.outcomes import Refuted
from counterboost.paper.beyond.paths import cleared, hostile_path, serve

CLAIM = "gamma-boost-is-best"


@dataclass(frozen=True)
class TimedPath:
    """Each job's arrival, size, start and boost. `growth` is e^(θ/2)."""

    arrivals: Sequence[fmpq]
    sizes: Sequence[fmpq]
    starts: Sequence[fmpq]
    boosts: Sequence[fmpq]
    growth: fmpq

    def grown(self, time: fmpq) -> fmpq:
        """e^(θ·time)."""
        return self.growth ** int(2 * time)

    def weight(self, job: int) -> fmpq:
        return self.grown(self.boosts[job] - self.arrivals[job])

    def integral(self, job: int, start: fmpq) -> fmpq:
        return self.grown(start + self.sizes[job]) - self.grown(start)

    def paid(self, m: int, recent: range, old_weight: fmpq) -> fmpq:
        """By the jobs up to m, which all have one weight, and by the recent ones."""
        old = sum(self.integral(job, self.starts[job]) for job in range(m + 1))
        new = sum(self.weight(job) * self.integral(job, self.starts[job]) for job in recent)
        return old_weight * old + new

    def due(self, m: int, recent: range) -> fmpq:
        """What the recent jobs pay if they follow the old work at once, in γ-Boost's order."""
        total, free = fmpq(0), cleared(self.arrivals, self.sizes, m + 1)
        for job in sorted(recent, key=self.weight, reverse=True):
            total += self.weight(job) * self.integral(job, free)
            free += self.sizes[job]
        return total


def check_payment(path: TimedPath, m: int, batch: int, old_share: fmpq | int = 1) -> None:
    """The old jobs weigh `old_share` times as much as the heaviest recent one. 1 is enough."""
    recent = range(m + 1, m + 1 + batch)
    paid = path.paid(m, recent, old_share * max(map(path.weight, recent)))
    if paid < (due := path.due(m, recent)):
        raise Refuted(
            CLAIM, f"at origin {m}, {batch} jobs owe {due}, but {paid} is paid, on {path}"
        )


def hostile_timed_path(random: Random, count: int) -> TimedPath:
    """Served in an awkward order or in γ-Boost's, by a server that may rest."""
    types = [random.randrange(3) for _ in range(count)]
    path, boosts = hostile_path(random, types), [fmpq(random.randrange(12), 2) for _ in range(3)]
    boosted = [arrival - boosts[kind] for arrival, kind in zip(path.arrivals, types)]
    ranks = boosted if random.random() < 0.3 else path.ranks
    rests = [fmpq(random.choice((0, 0, 1, 5)), 2) for _ in types] if random.random() < 0.3 else []
    starts = serve(path.arrivals, path.sizes, lambda _, job: ranks[job], rests)
    growth = random.choice((fmpq(21, 20), fmpq(5, 4), fmpq(2)))
    return TimedPath(path.arrivals, path.sizes, starts, [boosts[kind] for kind in types], growth)
