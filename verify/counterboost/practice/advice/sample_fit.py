"""Measured jobs as arrays of floats, and the queue that they describe, for statistics alone."""

from math import exp, log
from typing import Any, NamedTuple

import numpy as np

from counterboost.practice.advice import many_types
from counterboost.practice.laws.real_queue import RealQueue
from counterboost.practice.laws.samples import Sample


class Log(NamedTuple):
    """A queue's measured jobs, in units of its mean size.

    It `is_whole` if they alone make the queue: no type has a fitted law, or a chance of its own.
    """

    sample: Sample
    types: int
    load: float
    by_rate: bool
    is_whole: bool

    @property
    def jobs_by_type(self) -> Any:
        return np.bincount(self.sample.types, self.sample.counts, self.types)


def log_of(queue: RealQueue) -> Log | None:
    found = {n: own for n, law in enumerate(queue.laws) if (own := law.measurements()) is not None}
    if not found:
        return None
    sizes, counts = map(np.concatenate, zip(*found.values()))
    types = np.repeat(list(found), [len(own) for own, _ in found.values()])
    shares = np.bincount(types, counts, queue.types) / counts.sum()
    is_whole = np.allclose(shares, [float(p) for p, _ in queue.mix], rtol=1e-9, atol=0)
    sample = Sample(types, sizes / float(queue.mean_size), counts)
    return Log(sample, queue.types, float(queue.rho), queue.given_by_rate, is_whole)


def _remainder(z: Any) -> Any:
    """e^z − 1 − z, to about twelve digits."""
    return np.where(z < 1e-3, z * z * (1 / 2 + z * (1 / 6 + z / 24)), np.expm1(z) - z)


def decay_rate(sizes: Any, counts: Any, load: float, start: float = np.inf) -> float:
    """Solves E[e^(xX) − 1 − xX]/x = E[X](1 − ρ)/ρ, whose logarithm is convex in log x.

    So Newton's method falls steadily to the root from above it, where Kingman's value lies. From a
    `start` below the root, its first step takes it above.
    """
    goal = (counts * sizes).sum() * (1 - load) / load
    most = min(2 * goal / (counts * sizes**2).sum(), 300 / sizes.max())
    x = float(min(start, most))
    for _ in range(100):
        rest = _remainder(x * sizes)
        value = (counts * rest).sum() / x
        slope = (counts * sizes * (rest + x * sizes)).sum() / value - 1
        x = min(x / exp(step := log(value / goal) / slope), most)
        if abs(step) < 1e-7:
            break
    return x


class Fit(NamedTuple):
    """γ with its standard error, and each type's share and S_i − 1; both 0 for one not seen."""

    decay: float
    error: float
    chances: Any
    excess: Any

    @property
    def boosts(self) -> Any:
        """nan for a type that brought no work."""
        with np.errstate(divide="ignore"):
            boosts = many_types.best_boosts(self.chances, self.excess)
        return np.where(self.excess > 0, boosts, np.nan)


def fit(log: Log, sample: Sample, start: float = np.inf) -> Fit | None:
    """For other jobs at the log's load, or arrival rate. None if they make no stable queue."""
    types, sizes, counts = (column[sample.counts > 0] for column in sample)
    total = counts.sum()
    mean = (counts * sizes).sum() / total if total else 0
    load = log.load * mean if log.by_rate else log.load
    if not (mean > 0 and load < 1):
        return None
    decay = decay_rate(sizes, counts, load, start)
    rest = _remainder(decay * sizes)
    # γ is where `score` has mean 0. With a given load, λ = load/(mean size) is itself an
    # estimate, and so adds to the error. A given arrival rate does not.
    score = load * (rest / decay + sizes) - (mean if log.by_rate else sizes)
    slope = load * (counts * (sizes * (rest + decay * sizes) - rest / decay)).sum() / decay
    seen = np.bincount(types, counts, log.types)
    grown = np.bincount(types, counts * (rest + decay * sizes), log.types)
    error = np.sqrt((counts * score**2).sum()) / slope
    return Fit(decay, float(error), seen / total, grown / np.maximum(seen, 1))


def ratios_by_size(queue: RealQueue, log: Log | None) -> dict[str, float] | None:
    """What a scheduler that knew each size could reach, by counter and by clock."""
    if log is None or not log.is_whole:
        return None
    _, sizes, counts = log.sample
    labels = counts / counts.sum(), np.expm1(float(queue.gamma) * float(queue.mean_size) * sizes)
    return {
        "counterboost": many_types.counterboost_ratio(*labels),
        "gamma_boost": many_types.gamma_boost_ratio(*labels),
    }
