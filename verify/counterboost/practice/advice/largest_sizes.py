"""What the largest measured sizes say: whether the tail is heavy, and whether they decide γ."""

from typing import Any

import numpy as np

from counterboost.practice.advice.sample_fit import Log, decay_rate
from counterboost.practice.laws.named import discrete
from counterboost.practice.laws.real_queue import RealQueue
from counterboost.practice.laws.samples import Sample

HANDFUL, DECISIVE = 5, 0.25
"""We warn if leaving out so many of the largest samples moves γ by more than this share.

Among n light-tailed samples they move it by up to about 15/√n anyway, and the bootstrap shows that.
"""
HEAVY_SHAPE, SHAPE_ERRORS = 0.12, 2.68
"""A tail is heavy if its shape is above the first, and so many standard errors above 0."""
FEWEST_IN_A_TAIL = 10
STEEPEST = 0.4
"""Of γ times the mean excess. From 1/2 on, e^(γ·size) has no variance, and a bootstrap fails."""


def _tail(sample: Sample, count: float) -> tuple[Any, Any]:
    """The types of about so many of the largest jobs, and how far each is above the next size."""
    order = np.argsort(-sample.sizes)
    types, sizes, counts = (column[order] for column in sample)
    level = sizes[min(np.searchsorted(counts.cumsum(), count, "right"), len(sizes) - 1)]
    repeats = counts[sizes > level].astype(int)
    return np.repeat(types[sizes > level], repeats), np.repeat(
        sizes[sizes > level] - level, repeats
    )


def pareto_shape(excesses: Any) -> float:
    """The shape of a generalised Pareto law: 0 for an exponential tail, and 1/α for Pareto's.

    This is the estimate of Zhang and Stephens (2009), the mean of a posterior on a grid.
    """
    x, points = np.sort(excesses), 20 + int(np.sqrt(len(excesses)))
    grid = 1 / x[-1] + (1 - np.sqrt(points / (np.arange(points) + 0.5))) / (3 * x[len(x) // 4])
    shapes = np.array([np.log1p(-slope * x).mean() for slope in grid])
    likelihood = len(x) * (np.log(-grid / shapes) - shapes)
    weights = np.nan_to_num(np.exp(likelihood - np.nanmax(likelihood)))
    return float(np.log1p(-np.average(grid, weights=weights) * x).mean())


def _are_many_buckets(log: Log) -> bool:
    types, sizes, _ = log.sample
    return log.types > 10 and int(np.count_nonzero(np.diff(types[np.argsort(sizes)]))) < log.types


def heavy_tail(log: Log) -> str | None:
    """Each type is measured on its own scale, for a rare large type is no heavy tail."""
    total = log.sample.counts.sum()
    types, excesses = _tail(log.sample, min(total / 20, 5 * np.sqrt(total)))
    if len(excesses) < FEWEST_IN_A_TAIL:
        return None
    apart = (np.bincount(types)[types] >= FEWEST_IN_A_TAIL) & (not _are_many_buckets(log))
    groups = np.where(apart, types + 1, 0)
    with np.errstate(all="ignore"):
        shape = pareto_shape(
            excesses / (np.bincount(groups, excesses) / np.bincount(groups))[groups]
        )
    if not shape > max(HEAVY_SHAPE, SHAPE_ERRORS / np.sqrt(len(excesses))):
        return None
    return (
        f"the sizes look heavy-tailed: the {len(excesses):,} largest have a Pareto shape of "
        f"{shape:.2f}, where an exponential tail has 0. The paper does not apply to such sizes. γ "
        "then depends on the length of the log, and neither the boosts nor the intervals can be "
        "trusted"
    )


def _without_the_largest(queue: RealQueue, log: Log, kept: Any) -> float:
    """γ in units of the mean size. Beside a fitted law we use the exact arithmetic."""
    types, sizes, _ = log.sample
    if log.is_whole:
        return decay_rate(sizes[kept > 0], kept[kept > 0], log.load)
    mix, unit = list(queue.mix), float(queue.mean_size)
    for kind in set(types[kept < log.sample.counts].tolist()):
        own = sizes[types == kind] * unit
        if (own * (left := kept[types == kind])).any():
            mix[kind] = mix[kind][0], discrete(own, left.astype(int).tolist(), measured=True)
    return float(RealQueue(log.load, mix).gamma) * unit


def few_samples_decide(queue: RealQueue, log: Log) -> str | None:
    _, sizes, counts = log.sample
    order, kept = np.argsort(-sizes), counts.copy()
    kept[order] = np.clip(counts[order].cumsum() - HANDFUL, 0, counts[order])
    if not (kept * sizes).any():
        return f"at most {HANDFUL} samples have a positive size, which is too few to estimate γ"
    decay = float(queue.gamma) * float(queue.mean_size)
    change = _without_the_largest(queue, log, kept) / decay - 1
    if change <= min(max(DECISIVE, 15 / counts.sum() ** 0.5), 1):
        return None
    return (
        f"the {HANDFUL} largest of the {int(counts.sum()):,} samples decide γ: without them it "
        f"would be {change:.0%} larger. That happens with too few samples, and with heavy-tailed "
        "sizes, to which the paper does not apply. The bootstrap cannot show sizes that were "
        "never seen, so its intervals are then too narrow"
    )


def unseen_sizes_decide(queue: RealQueue, log: Log) -> str | None:
    """As in Pareto-smoothed importance sampling, whose weights are here e^(γ·size)."""
    total = log.sample.counts.sum()
    _, excesses = _tail(log.sample, min(total / 5, 3 * np.sqrt(total)))
    if len(excesses) < FEWEST_IN_A_TAIL:
        return None
    # The upper half's own excess, so that a gap between two types does not count as a long tail.
    upper = np.sort(excesses)[len(excesses) // 2 :]
    reach = min(excesses.mean(), (upper - upper[0]).mean())
    if (steepness := float(queue.gamma) * float(queue.mean_size) * reach) <= STEEPEST:
        return None
    return (
        "at this load γ depends on sizes that are too rare for a log of this length to show, so "
        "the true γ may be lower than any interval says. (The largest sizes spread over "
        f"{steepness:.2f}/γ, and above {STEEPEST}/γ the bootstrap fails.) A higher load, or a "
        "fitted law, gives a surer answer"
    )
