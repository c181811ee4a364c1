"""How far to trust what we advise for a real queue. All of it is in floats, and is no verdict."""

from dataclasses import dataclass
from math import exp, log, log10
from typing import Any

import numpy as np

from counterboost.exact.arguments import whole_number
from counterboost.exact.convert import real
from counterboost.model.empirical import Empirical
from counterboost.model.real_queue import RealQueue
from counterboost.queue.allowances import Allowances, Lookaround
from counterboost.queue.float_transforms import as_arrays, exp_remainder

RESAMPLES, LEVEL = 400, 0.95
CELL = 0.002
"""The bootstrap treats sizes that differ by less than this share as one, at their mean."""
HANDFUL, DECISIVE = 5, 0.25
"""We warn if leaving out so many of the largest samples moves γ by more than this share.

Among n light-tailed samples they move it by up to about 15/√n anyway, and the bootstrap shows that.
"""
ABSURDLY_RARE = 1e-9

Interval = tuple[float, float]


@dataclass(frozen=True)
class Bootstrap:
    """Statistical intervals for γ and for each b*, with the load held fixed."""

    decay_rate: Interval
    boosts: tuple[Interval, ...]
    seed: int
    resamples: int = RESAMPLES
    level: float = LEVEL


def _samples(queue: RealQueue) -> list[tuple[Any, Any]] | None:
    """For each type, its sizes in units of E[S] and their counts; None unless all were measured."""
    laws = [law for law in queue.laws if isinstance(law, Empirical)]
    if len(laws) < queue.types:
        return None
    unit = float(queue.mean_size)
    return [(as_arrays(law)[0] / unit, np.array(law.counts, float)) for law in laws]


def _decay_rate(sizes: Any, counts: Any, load: float) -> float:
    """Solves E[e^(xX) − 1 − xX]/x = E[X](1 − ρ)/ρ, whose logarithm is convex in log x.

    So Newton's method falls steadily to the root from Kingman's value, which is above it.
    """
    sizes, counts = sizes[counts > 0], counts[counts > 0]
    goal, squares = (counts * sizes).sum() * (1 - load) / load, counts * sizes**2
    x: float = min(2 * goal / squares.sum(), 300 / sizes.max())
    for _ in range(100):
        value = x / 2 * (squares * exp_remainder(x * sizes, 2)).sum()
        slope = (counts * sizes * np.expm1(x * sizes)).sum() / value - 1
        x /= exp(step := log(value / goal) / slope)
        if abs(step) < 1e-7:
            break
    return x


def _merged(sizes: Any, counts: Any) -> tuple[Any, Any]:
    cells = np.round(np.log(np.maximum(sizes, 1e-6 * sizes.max())) / CELL)
    group = np.unique(cells, return_inverse=True)[1]
    totals = np.bincount(group, counts)
    return np.bincount(group, counts * sizes) / totals, totals


def bootstrap(queue: RealQueue, seed: int = 0) -> Bootstrap | None:
    """Draw as many jobs again from those measured, many times, and see how γ and b* vary."""
    seed = whole_number(seed, "seed", 0, 2**64)
    if (samples := _samples(queue)) is None:
        return None
    merged = [_merged(*sample) for sample in samples]
    sizes, counts = map(np.concatenate, zip(*merged))
    types = np.repeat(np.arange(queue.types), [len(own) for own, _ in merged])
    random, load, rows = np.random.default_rng(seed), float(queue.rho), list[list[float]]()
    with np.errstate(all="ignore"):  # a rare type may be missing from a resample
        while len(rows) < RESAMPLES:
            drawn = random.multinomial(int(counts.sum()), counts / counts.sum()).astype(float)
            if not (drawn * sizes).any():
                continue
            decay = _decay_rate(sizes, drawn, load)
            grown = np.bincount(types, np.where(drawn > 0, drawn * np.expm1(decay * sizes), 0))
            boosts = np.log1p(np.bincount(types, drawn) / grown) / np.log1p(
                grown.sum() / drawn.sum()
            )
            rows.append([decay / float(queue.mean_size), *np.where(grown > 0, boosts, np.nan)])
    ends = np.nanquantile(rows, [(1 - LEVEL) / 2, (1 + LEVEL) / 2], axis=0)
    first, *others = ((low, high) for low, high in ends.T.tolist())
    return Bootstrap(first, tuple(others), seed)


def _one_row_each(queue: RealQueue) -> str | None:
    totals = [law.total if isinstance(law, Empirical) else 0 for law in queue.laws]
    if queue.types == 1 or queue.bucket_edges is not None or set(totals) != {1}:
        return None
    return (
        "there is one row for each type, which is a summary and no log of jobs. The answer takes "
        "all types to be equally common, and each to have one fixed size"
    )


def _few_samples_decide(queue: RealQueue) -> str | None:
    if (samples := _samples(queue)) is None:
        return None
    sizes, counts = map(np.concatenate, zip(*samples))
    order = np.argsort(-sizes)
    sizes, counts = sizes[order], counts[order]
    kept = np.clip(counts.cumsum() - HANDFUL, 0, counts)
    if not (kept * sizes).any():
        return f"at most {HANDFUL} samples have a positive size, which is too few to estimate γ"
    load = float(queue.rho)
    change = _decay_rate(sizes, kept, load) / _decay_rate(sizes, counts, load) - 1
    if change <= min(max(DECISIVE, 15 / counts.sum() ** 0.5), 1):
        return None
    return (
        f"the {HANDFUL} largest of the {int(counts.sum()):,} samples decide γ: without them it "
        f"would be {change:.0%} larger. That happens with too few samples, and with heavy-tailed "
        "sizes, to which the paper does not apply. The bootstrap cannot show sizes that were "
        "never seen, so its intervals are then too narrow"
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


def warnings_for(queue: RealQueue) -> tuple[str, ...]:
    """Reasons why boosts that are best in the limit may be bad advice for this queue."""
    found = _one_row_each(queue), _few_samples_decide(queue), _only_rare_events(queue)
    return (*queue.log_warnings, *filter(None, found))
