"""How far to trust what we advise for a real queue. All of it is statistical, and is no verdict."""

from dataclasses import dataclass
from functools import cached_property
from math import log, log10

import numpy as np

from counterboost.exact.arguments import whole_number
from counterboost.exact.convert import real
from counterboost.outcomes import count_of, shorten
from counterboost.practice.advice import halves, largest_sizes, many_types
from counterboost.practice.advice.sample_fit import Fit, Log, fit, log_of
from counterboost.practice.laws.real_queue import RealQueue
from counterboost.practice.laws.samples import Sample
from counterboost.practice.simulation.allowances import Allowances, Lookaround

RESAMPLES, LEVEL = 400, 0.95
TAIL = 0.02
"""Of the resamples, left out at each end. At 2.5% the intervals covered a little under 95%."""
CELL, CELLS_IN_A_SPREAD = 0.002, 30
"""The bootstrap merges sizes that differ by less than this share, and this part of their spread."""
FEWEST_OF_A_TYPE = 30
OVERLOAD_ERRORS = 2.5
ABSURDLY_RARE = 1e-9

Interval = tuple[float, float]


@dataclass(frozen=True)
class Bootstrap:
    """Statistical intervals for γ, each b* and the ratio. A warning says why not `reliable`."""

    decay_rate: Interval
    boosts: tuple[Interval, ...]
    seed: int
    resamples: int = RESAMPLES
    level: float = LEVEL
    ratio: Interval | None = None
    reliable: bool = True


def _merged(sample: Sample) -> Sample:
    """Fewer sizes, for speed. Each is the mean of those that it stands for."""
    parts = []
    for kind in np.unique(sample.types):
        _, sizes, counts = (column[sample.types == kind] for column in sample)
        mean = np.average(sizes, weights=counts)
        spread = np.sqrt(np.average((sizes / mean - 1) ** 2, weights=counts))
        cell = np.clip(spread / CELLS_IN_A_SPREAD, 1e-13, CELL)
        cells = np.round(np.log(np.maximum(sizes / mean, 1e-4)) / cell)
        totals = np.bincount(group := np.unique(cells, return_inverse=True)[1], counts)
        parts.append(
            (np.full(len(totals), kind), np.bincount(group, counts * sizes) / totals, totals)
        )
    return Sample(*map(np.concatenate, zip(*parts)))


def _intervals(own: Fit, others: list[Fit]) -> list[Interval]:
    """For γ, the ratio and the boosts, in that order.

    A log that lacks the rare large sizes has both too high a γ and too small an error. Resamples
    show that once each is divided by its own error, so the interval for γ takes that in too.
    """
    levels = TAIL, 1 - TAIL
    rows = [
        [x.decay, many_types.counterboost_ratio(x.chances, x.excess), *x.boosts] for x in others
    ]
    ends = np.nanquantile(rows, levels, axis=0).T
    if studentised := [
        (x.decay - own.decay) / x.error for x in others if x.error > 1e-13 * x.decay
    ]:
        high, low = own.decay - own.error * np.quantile(studentised, levels)
        ends[0] = max(min(low, ends[0, 0]), 0), max(high, ends[0, 1])
    return [(low, high) for low, high in ends.tolist()]


def _rare_types(queue: RealQueue, log: Log) -> str | None:
    counts = log.jobs_by_type
    rare = [kind for kind in np.argsort(counts) if 0 < counts[kind] < FEWEST_OF_A_TYPE]
    if not rare:
        return None
    if queue.types > 1 and set(counts) == {1}:
        return (
            "there is one row for each type, which is a summary and no log of jobs. The answer "
            "takes all types to be equally common, and each to have one fixed size"
        )
    others = f", and {count_of(len(rare) - 1, 'other type')} under {FEWEST_OF_A_TYPE}"
    return (
        f"the type '{shorten(queue.type_names[rare[0]])}' has only "
        f"{count_of(int(counts[rare[0]]), 'job')}{others * (len(rare) > 1)}. That is too few for "
        "an interval to cover its boost; merge rare types, or use a longer log"
    )


def _no_spread(log: Log) -> str | None:
    if not log.is_whole or np.ptp(log.sample.sizes) > 1e-10:
        return None
    return "all sizes are the same, so the intervals have no width, and say nothing of other jobs"


def _may_be_overloaded(log: Log) -> str | None:
    _, sizes, counts = log.sample
    error = log.load * np.sqrt((counts * (sizes - 1) ** 2).sum()) / counts.sum()
    if not (log.by_rate and log.is_whole) or log.load + OVERLOAD_ERRORS * error < 1:
        return None
    return (
        f"the load follows from the measured sizes, and is {log.load:.3f} ± {2 * error:.3f}. So "
        "the server may be overloaded, and then there is no γ, and no bound on the boosts"
    )


def _only_rare_events(queue: RealQueue) -> str | None:
    if not 1e-100 < float(queue.mean_size) < 1e100:
        return None
    digits = float(real(queue.fcfs_prefactor).narrow_ball(20).log()) / log(10)
    if digits > log10(ABSURDLY_RARE):
        with np.errstate(all="ignore"):
            digits -= Allowances(queue, Lookaround((0,)), 1).limit_holds_from() / log(10)
    if digits > log10(ABSURDLY_RARE):
        return None
    return (
        f"the limit describes only response times that are exceeded with a probability of about "
        f"1e{round(digits)} or less, because a very rare kind of job decides γ. At the percentiles "
        "that you can observe, these boosts may do worse than FCFS. Consider leaving that kind out"
    )


class Assessment:
    """All that we can say of one queue's advice. Each part is worked out when first needed."""

    def __init__(self, queue: RealQueue) -> None:
        self.queue, self.log = queue, log_of(queue)

    @cached_property
    def held_out(self) -> halves.HeldOut:
        return halves.held_out(self.queue, self.log)

    @cached_property
    def doubts(self) -> tuple[str, ...]:
        """Why the intervals may not cover. The three tests of the tail overlap, so one will do."""
        if (log := self.log) is None:
            return ()
        tail = largest_sizes.heavy_tail(log) or largest_sizes.few_samples_decide(self.queue, log)
        tail = tail or largest_sizes.unseen_sizes_decide(self.queue, log)
        found = _rare_types(self.queue, log), tail, _no_spread(log), _may_be_overloaded(log)
        return tuple(filter(None, (*found, self.held_out.drift)))

    def warnings(self) -> tuple[str, ...]:
        """Reasons why boosts that are best in the limit may be bad advice for this queue."""
        others = self.held_out.loss, _only_rare_events(self.queue)
        return (*self.queue.log_warnings, *self.doubts, *filter(None, others))

    def bootstrap(self, seed: int) -> Bootstrap | None:
        """Draw as many jobs again from those measured, many times, and see how the answers vary."""
        seed, log = whole_number(seed, "seed", 0, 2**64), self.log
        if (
            log is None
            or not log.is_whole
            or (own := fit(log, sample := _merged(log.sample))) is None
        ):
            return None
        random, total = np.random.default_rng(seed), int(sample.counts.sum())
        fits = []
        for _ in range(RESAMPLES):
            drawn = random.multinomial(total, sample.counts / total).astype(float)
            fits.append(fit(log, sample._replace(counts=drawn), own.decay))
        (low, high), ratio, *boosts = _intervals(own, [own, *filter(None, fits)])
        low *= fits.count(None) < RESAMPLES * TAIL  # an overloaded queue has γ = 0
        decay = low / (unit := float(self.queue.mean_size)), high / unit
        return Bootstrap(decay, tuple(boosts), seed, RESAMPLES, LEVEL, ratio, not self.doubts)


def bootstrap(queue: RealQueue, seed: int = 0) -> Bootstrap | None:
    return Assessment(queue).bootstrap(seed)


def warnings_for(queue: RealQueue) -> tuple[str, ...]:
    return Assessment(queue).warnings()
