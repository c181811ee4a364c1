"""Percentiles of the response time, from a plain run of the queue under a policy and under FCFS.

The run keeps a histogram for each type and batch, whose bins grow by a fixed factor. A batch holds
whole busy periods, so batches are independent. They give an error for the share of jobs above a
percentile, and the percentiles at both ends of that share give the error in time (Woodruff's way).
"""

from math import inf, log, nan, sqrt
from typing import Any, NamedTuple

import numpy as np

from counterboost.practice.laws.real_queue import RealQueue
from counterboost.practice.simulation.agreement import Estimate
from counterboost.practice.simulation.sampling import Discipline, mixture, sampler, workspace

LEVELS = ("50", "99", "99.9")
BATCHES, T_95 = 32, 2.04
"""The second is Student's 97.5% point for 31 degrees of freedom."""
MOST_JOBS = 100_000_000
SHORTEST, LONGEST, BIN = 1e-6, 1e9, 0.002
"""In units of the mean size; and the logarithm of the factor from one bin to the next."""


class Percentile(NamedTuple):
    """A response time, under the policy and under FCFS on the same jobs."""

    policy: Estimate
    fcfs: Estimate


Percentiles = dict[str, Percentile]


def _percentile(counts: Any, sums: Any, level: float, unit: float) -> Estimate:
    """`counts` has a row for each batch, and `sums` the total of the times in each bin."""
    in_bin = counts.sum(axis=0)
    below = in_bin.cumsum()
    if not (total := below[-1]):
        return Estimate(nan, inf)

    def place(share: float) -> int:
        return int(np.searchsorted(below, np.clip(share * total, 1, total)))

    def time(share: float) -> float:
        return float(sums[place(share)] / in_bin[place(share)]) * unit

    above = counts[:, place(level) :].sum(axis=1)
    if np.count_nonzero(above) < BATCHES * 3 // 4:
        return Estimate(time(level), inf)
    jobs, late = counts.sum(axis=1), counts[:, place(level) + 1 :].sum(axis=1)
    spread = max((x - x.sum() / total * jobs).std(ddof=1) for x in (above, late))
    margin, value = T_95 * spread * sqrt(BATCHES) / total, time(level)
    error = max(time(level + margin) - value, value - time(level - margin))
    return Estimate(value, error + BIN / 2 * value)


def _table(counts: Any, sums: Any, unit: float) -> Percentiles:
    return {
        level: Percentile(
            *(_percentile(counts[:, row], sums[row], float(level) / 100, unit) for row in (0, 1))
        )
        for level in LEVELS
    }


def measure_percentiles(
    queue: RealQueue, discipline: Discipline, jobs: int, seed: int
) -> tuple[Percentiles, tuple[Percentiles, ...]]:
    """For all jobs, and for each type. Nothing is known if a busy period outgrows its limit."""
    from counterboost.practice.simulation.compiled import run_plainly

    bins, unit = int(log(LONGEST / SHORTEST) / BIN), float(queue.mean_size)
    counts, sums = (
        np.zeros((queue.types, BATCHES, 2, bins), np.int32),
        np.zeros((queue.types, 2, bins)),
    )
    laws = tuple(sampler(queue)), tuple(mixture(1, discipline.lookaround)), tuple(discipline)
    fixed = np.random.default_rng([seed, 1]), *laws, float(queue.rho), (SHORTEST, BIN)
    room, quota = workspace(discipline), min(jobs, MOST_JOBS) // BATCHES
    for batch in range(BATCHES):
        if run_plainly(*fixed, quota, *room, counts, batch, sums) < 0:
            counts[:] = 0
            break
    by_type = tuple(_table(own, times, unit) for own, times in zip(counts, sums))
    return _table(counts.sum(axis=0), sums.sum(axis=0), unit), by_type
