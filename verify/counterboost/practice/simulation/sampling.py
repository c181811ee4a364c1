"""A queue and a policy as arrays for the compiled simulation. Time is in units of E[S]."""

from bisect import bisect_left
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np
from flint import arb
from numpy.typing import NDArray

from counterboost.exact.precision import working_precision
from counterboost.paper.model.policy import Policy, ever_passes
from counterboost.practice.laws.gamma_boost import gamma_boost_times
from counterboost.practice.laws.real_queue import RealQueue
from counterboost.practice.laws.stages import Tilt, to_ball
from counterboost.practice.simulation.allowances import Lookaround
from counterboost.practice.simulation.departure_aware import by_mean_size

PRECISION = 256
MAX_BUSY_PERIOD = 1 << 24
STAGGER = 1096
"""Rows that lay a power of two apart would compete for the same few places in the cache."""


class Sampler(NamedTuple):
    """Along the first axis of the middle three: the queue itself, then the queue tilted by γ.

    `layout` has each stage's type, kind, and number of `successors`, which end with −1.
    """

    layout: NDArray[np.int64]
    first: NDArray[np.float64]
    parameters: NDArray[np.float64]
    onward: NDArray[np.float64]
    successors: NDArray[np.int64]


def sampler(queue: RealQueue) -> Sampler:
    from counterboost.practice.simulation.compiled import STAGE_KINDS

    with working_precision(PRECISION):
        tilts, unit = (arb(0), queue.gamma.enclose(PRECISION)), to_ball(queue.mean_size)
        by_tilt = [[law.stages(Tilt(x, tilts[1], unit)) for law in queue.laws] for x in tilts]
    types = [job_type for job_type, stages in enumerate(by_tilt[0]) for _ in stages]
    flat = [[stage for stages in laws for stage in stages] for laws in by_tilt]
    chances = np.array([float(p) for p, _ in queue.mix])[types]
    first = np.cumsum([[stage.weight for stage in stages] for stages in flat] * chances, axis=1)
    width = 1 + max(len(stage.onward) for stage in flat[0])
    onward, successors = np.zeros((2, len(types), width)), np.full((len(types), width), -1)
    layout = []
    for index, (job_type, plain, tilted) in enumerate(zip(types, *flat)):
        choices = 0
        if plain.onward:
            both = np.array([plain.onward, tilted.onward])
            choices = len(reached := np.flatnonzero(both.any(axis=0)))
            onward[:, index, :choices] = both[:, reached].cumsum(axis=1)
            successors[index, :choices] = bisect_left(types, job_type) + reached
        layout.append((job_type, STAGE_KINDS.index(plain.kind), choices))
    parameters = np.array([[(x.a, x.b, x.power) for x in stages] for stages in flat], np.float64)
    return Sampler(np.array(layout), first / first[:, -1:], parameters, onward, successors)


class Mixture(NamedTuple):
    """A busy period draws level j with `chances[j]`, and runs tilted until the work reaches j/γ.

    Then, with chance `linger`, sizes alone go on being tilted, for each further job with chance
    `stay`. That is how a late job comes to be passed by large ones. Two sums of chances are kept.
    """

    chances: NDArray[np.float64]
    from_level: NDArray[np.float64]
    linger: float
    stay: float
    up_to_level: NDArray[np.float64]


def mixture(levels: int, lookaround: Lookaround) -> Mixture:
    """The top level serves the verdict, the lowest count the jobs, and the rest bound weights."""
    effort = np.full(levels, 1 / levels)
    effort[-1] += 1
    effort[:3] += 0.05
    chances = effort / np.arange(1, levels + 1)  # a period's length grows with its level
    chances /= chances.sum()
    ahead = lookaround.reach
    from_level = np.append(chances[::-1].cumsum()[::-1], 0)
    linger, stay = 0.5 if ahead else 0.0, ahead / (ahead + 1)
    return Mixture(chances, from_level, linger, stay, 1 - from_level[1:])


class Discipline(NamedTuple):
    """A job's key is step·counter, or its arrival time if step is 0, less its entry of `boosts`.

    The entry is at offsets[number of future arrivals seen] + the context's number. For a CCB
    policy all are whole numbers that order jobs exactly as the real boosts do. Under the
    departure-aware rule, `boosts` only ranks the types.
    """

    types: int
    window: int
    step: float
    offsets: NDArray[np.int64]
    boosts: NDArray[np.float64]
    watches_departures: bool = False

    @property
    def lookaround(self) -> Lookaround:
        lead = self.boosts - self.boosts.min()
        if self.watches_departures:
            return Lookaround(tuple(int(x > 0) for x in lead), watches_departures=True)
        if not self.step:
            return Lookaround((0,) * self.types, time=float(lead.max()))
        keys = [self.boosts[start:end] for start, end in pairwise(self.offsets)]
        if not ever_passes(keys, self.step, self.types, range(self.window + 1)):
            return Lookaround((0,) * self.types)
        own_types = np.arange(len(lead))
        for start, end in pairwise(self.offsets):
            own_types[start:end] = np.arange(end - start) // self.types**self.window % self.types
        passing = (int(lead[own_types == job].max() // self.step) for job in range(self.types))
        return Lookaround(tuple(passing), self.window)


def workspace(discipline: Discipline) -> tuple[Any, Any, Any]:
    """The types before a busy period, and room for one. Pages are touched only as it grows."""
    length = MAX_BUSY_PERIOD + STAGGER
    history = np.zeros(discipline.window, np.int64)
    return history, np.empty((6, length)), np.empty((3, length), np.int64)


def counter_discipline(policy: Policy) -> Discipline:
    step, keys = policy.whole_boosts
    offsets = np.cumsum([0, *map(len, keys)])
    return Discipline(policy.types, policy.window, float(step), offsets, np.concatenate(keys))


def gamma_boost_discipline(queue: RealQueue) -> Discipline:
    with working_precision(PRECISION):
        unit = to_ball(queue.mean_size)
        times = [float(boost.enclose(PRECISION) / unit) for boost in gamma_boost_times(queue)]
    return Discipline(queue.types, 0, 0.0, np.zeros(1, np.int64), np.array(times))


def departure_aware_discipline(queue: RealQueue) -> Discipline:
    ranks = -np.argsort(by_mean_size(queue)).astype(np.float64)
    return Discipline(queue.types, 0, 0.0, np.zeros(1, np.int64), ranks, watches_departures=True)
