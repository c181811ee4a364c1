"""Hold the first half of a log against the second. It is the only tomorrow that a log has."""

from collections.abc import Iterator
from statistics import NormalDist
from typing import NamedTuple

import numpy as np

from counterboost.outcomes import shorten
from counterboost.practice.advice import many_types
from counterboost.practice.advice.sample_fit import Fit, Log, fit
from counterboost.practice.laws.real_queue import RealQueue
from counterboost.practice.laws.samples import Sample

FEWEST = 10
"""Jobs in each half, for any test."""
ENOUGH_OF_A_TYPE = 30
"""In each half, to compare its mean sizes."""
FALSE_ALARMS = 0.01
"""The share of steady logs in which the halves should be said to disagree."""
LEAST_LOSS = 0.005
"""A held-out ratio that is nearer than this to the printed one draws no warning, up to 1."""


class HeldOut(NamedTuple):
    """The second half's ratio under the first half's boosts, or why not; and two warnings."""

    ratio: float | None
    why_not: str | None = None
    drift: str | None = None
    loss: str | None = None


def _by_first_half(halves: list[Sample], buckets: int) -> list[Sample]:
    _, sizes, counts = halves[0]
    order = np.argsort(sizes)
    below = counts[order].cumsum()
    wanted = np.ceil(below[-1] * np.arange(1, buckets) / buckets)
    edges = np.unique(sizes[order][np.searchsorted(below, wanted)])
    return [half._replace(types=np.searchsorted(edges[edges > 0], half.sizes)) for half in halves]


def _differences(
    names: list[str], halves: list[Sample], fits: list[Fit], unit: float
) -> Iterator[tuple[float, str, float, float]]:
    """For each quantity: the standard error of the change, its name, and its two values."""
    early, late = fits
    yield np.hypot(early.error, late.error) / unit, "γ", early.decay / unit, late.decay / unit
    totals = np.array([half.counts.sum() for half in halves])
    for kind, name in enumerate(names):
        own = [(half.sizes[half.types == kind], half.counts[half.types == kind]) for half in halves]
        seen = np.array([counts.sum() for _, counts in own])
        if (share := seen.sum() / totals.sum()) > 0:
            error = np.sqrt(share * (1 - share) * (1 / totals).sum())
            yield error, f"the share of {name}", seen[0] / totals[0], seen[1] / totals[1]
        if seen.min() >= ENOUGH_OF_A_TYPE:
            sizes, counts = map(np.concatenate, zip(*own))
            spread = np.average((sizes - np.average(sizes, weights=counts)) ** 2, weights=counts)
            first, second = (np.average(x, weights=n) * unit for x, n in own)
            error = np.sqrt(spread * (1 / seen).sum()) * unit
            yield error, f"the mean size of {name}", first, second


def _drift(differences: list[tuple[float, str, float, float]]) -> str | None:
    """The largest change in standard errors, with Bonferroni's allowance for their number."""
    score, what, first, second = max(
        (abs(b - a) / (error + 1e-9 * (a + b)), name, a, b) for error, name, a, b in differences
    )
    if score < NormalDist().inv_cdf(1 - FALSE_ALARMS / 2 / len(differences)):
        return None
    return (
        f"the two halves of the log disagree by more than chance allows: {what} is {first:.4g} in "
        f"the first, and {second:.4g} in the second. The workload changes over time, or the rows "
        "are sorted, so the boosts may not suit tomorrow's jobs"
    )


def ratio_text(ratio: float) -> str:
    """Three digits, or as many more as show on which side of 1 it lies."""
    texts = (f"{ratio:.{digits}g}" for digits in range(3, 12))
    return next((text for text in texts if float(text) != 1), "1")


def did_harm(ratio: float) -> bool:
    return float(ratio_text(ratio)) > 1


def _lost_gain(log: Log, tried: float) -> str | None:
    whole = fit(log, log.sample)
    ratio = 1 if whole is None else many_types.counterboost_ratio(whole.chances, whole.excess)
    is_kept = tried <= max((1 + ratio) / 2, ratio + LEAST_LOSS) and not did_harm(tried)
    if ratio > 1 - 1e-9 or is_kept:
        return None
    return (
        f"most of the gain is lost on jobs that did not choose the boosts: the whole log has the "
        f"ratio {ratio_text(ratio)}, but the first half's boosts give {ratio_text(tried)} on the "
        f"second half{', which is worse than FCFS' * did_harm(tried)}. The types may say little "
        "about sizes, or have too few jobs each; try fewer types, or a longer log"
    )


def held_out(queue: RealQueue, log: Log | None) -> HeldOut:
    if log is None:
        return HeldOut(None, "the sizes were not measured")
    if queue.halves is None:
        return HeldOut(None, "the order of the rows is not known")
    unit, names = float(queue.mean_size), [f"'{shorten(name)}'" for name in queue.type_names]
    halves = [half._replace(sizes=half.sizes / unit) for half in queue.halves]
    if halves[0].counts.sum() < FEWEST:
        return HeldOut(None, f"the log has fewer than {2 * FEWEST} jobs")
    if queue.bucket_edges is not None:
        halves = _by_first_half(halves, queue.types)
        names = [f"bucket {number}" for number in range(1, queue.types + 1)]
    first, second = (fit(log, half) for half in halves)
    if first is None or second is None:
        why = (
            f"the {'second' if first else 'first'} half has no work, or more than the server can do"
        )
        return HeldOut(None, why, f"the two halves of the log disagree: {why}")
    mean = (first.chances * first.excess).sum()
    unknown_type = np.log1p(1 / mean) / np.log1p(mean)
    boosts, seen = np.nan_to_num(first.boosts, nan=unknown_type), second.chances > 0
    ratio = many_types.ratio_of_boosts(second.chances[seen], second.excess[seen], boosts[seen])
    drift = _drift(list(_differences(names, halves, [first, second], unit)))
    if not np.isfinite(ratio):
        return HeldOut(None, "the ratio on the second half is too large for a float", drift)
    return HeldOut(ratio, None, drift, _lost_gain(log, ratio))
