"""A queue and a policy as arrays for the compiled simulation. Time is in units of E[S]."""

from bisect import bisect_left
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np
from flint import arb
from numpy.typing import NDArray

from counterboost.exact.precision import working_precision
from counterboost.exact.surd import Surd
from counterboost.model.decay import to_ball
from counterboost.model.empirical import Empirical
from counterboost.model.phase_type import PhaseType
from counterboost.model.policy import Policy
from counterboost.model.real_queue import RealQueue
from counterboost.model.size_laws import (
    Discrete,
    Erlang,
    Gamma,
    HyperErlang,
    Law,
    Triangular,
    Uniform,
)
from counterboost.model.weibull import Weibull
from counterboost.outcomes import BadInput
from counterboost.queue.allowances import Lookaround
from counterboost.queue.departure_aware import by_mean_size
from counterboost.queue.float_transforms import as_arrays
from counterboost.queue.rivals import gamma_boost_times

GAMMA, CONSTANT, ROOT = "gamma", "constant", "root"
UNIFORM, RISING, FALLING = "uniform", "rising", "falling"
PRECISION = 256
MAX_BUSY_PERIOD = 1 << 24
STAGGER = 1096
"""Rows that lay a power of two apart would compete for the same few places in the cache."""
MAX_PHASE_VISITS, VISITS_PER_PHASE = 100, 5
"""A law may have the larger of the two limits."""


class Stage(NamedTuple):
    """A job's size is the sum over the stages that it visits.

    A stage takes a gamma time (shape `a`, scale `b`), the constant `a`, or a time in [a, b] with
    density in proportion to e^(tilt·x), or to that times a rising or falling line.
    A root is `b` times a gamma time of shape `a` to the power `power`.
    `onward` gives the chance of each stage of the same law.
    """

    weight: float
    kind: str
    a: float
    b: float = 0.0
    onward: tuple[float, ...] = ()
    power: float = 1.0


def _weibull_stages(law: Weibull, x: arb, unit: arb, decay: arb) -> list[Stage]:
    """Reweighted by the term sizeⁿ of e^(x·size), size^shape is gamma of shape 1 + n/shape."""
    scale, power = float(to_ball(law.scale) / unit), float(1 / law.shape)
    with working_precision(64):
        *weights, _ = map(float, law.terms(decay))
    if x.is_zero():
        weights = [1.0] + [0.0] * (len(weights) - 1)
    return [Stage(w, ROOT, 1 + n * power, scale, power=power) for n, w in enumerate(weights)]


def _stages(law: Law, x: arb, unit: arb, decay: arb) -> list[Stage]:
    """The law reweighted by e^(x·size), for x = 0 or γ. The weights add up to its transform."""

    def time(value: Surd) -> float:
        return float(to_ball(value) / unit)

    if isinstance(law, Erlang):
        scale = time(law.scale) / float(law.margins(x, to_ball)[0])
        return [Stage(float(law.transform(x, to_ball)), GAMMA, law.phases, scale)]
    if isinstance(law, HyperErlang):
        return [
            stage._replace(weight=stage.weight * float(weight))
            for weight, branch in zip(law.weights, law.branches)
            for stage in _stages(branch, x, unit, decay)
        ]
    if isinstance(law, Weibull):
        return _weibull_stages(law, x, unit, decay)
    if isinstance(law, Empirical):
        sizes, chances = as_arrays(law)
        tilted, times = chances * np.exp(float(x) * sizes), sizes / float(unit)
        return [Stage(w, CONSTANT, size) for w, size in zip(tilted.tolist(), times.tolist())]
    if isinstance(law, Gamma):
        scale = time(law.scale) / float(law.margins(x, to_ball)[0])
        return [Stage(float(law.transform(x, to_ball)), GAMMA, float(law.shape), scale)]
    if isinstance(law, Triangular):
        return [
            Stage(
                float(
                    to_ball(chance) * (1 if x.is_zero() else law.side_transform(run, x, to_ball))
                ),
                FALLING if run > 0 else RISING,
                *sorted((time(law.mode), time(law.mode + run))),  # type: ignore[arg-type]
            )
            for chance, run in law.sides
        ]
    if isinstance(law, Discrete):
        pairs = zip(law.values, law.weights)
        return [
            Stage(float(to_ball(w) * (x * to_ball(v)).exp()), CONSTANT, time(v)) for v, w in pairs
        ]
    if isinstance(law, Uniform):
        weight = 1.0 if x.is_zero() else float(law.transform(x, to_ball))
        return [Stage(weight, UNIFORM, time(law.low), time(law.high))]
    if not isinstance(law, PhaseType):
        raise BadInput(f"there is no sampler for {type(law).__name__}")
    ahead = law.solve(x, list(map(to_ball, law.exits)), to_ball)
    rates = [-to_ball(row[i]) - x for i, row in enumerate(law.generator)]
    _limit_visits(law, x, rates, ahead)
    stages = []
    for i, (row, rate) in enumerate(zip(law.generator, rates)):
        onward = (to_ball(to) * ahead[j] / (ahead[i] * rate) * (i != j) for j, to in enumerate(row))
        weight = float(to_ball(law.initial[i]) * ahead[i])
        stages.append(Stage(weight, GAMMA, 1, float(1 / (rate * unit)), tuple(map(float, onward))))
    return [*stages, Stage(float(law.atom), CONSTANT, 0.0)] if law.atom != 0 else stages


def _limit_visits(law: PhaseType, x: arb, rates: list[arb], ahead: list[arb]) -> None:
    """A job is drawn phase by phase, so a fast loop among phases would stall the run."""
    visits = law.solve(x, [rate * a for rate, a in zip(rates, ahead)], to_ball)
    starts = zip(law.initial, visits, ahead)
    most = max(MAX_PHASE_VISITS, VISITS_PER_PHASE * law.degree)
    surplus = sum((to_ball(p) * (v - most * a) for p, v, a in starts), arb(0))
    if surplus <= 0:  # False too when the ball cannot tell
        return
    verb = "visits" if surplus > 0 else "may visit"
    raise BadInput(
        f"a job of the phase-type law {verb} over {most} phases on average, "
        "the limit for a simulation"
    )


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
    from counterboost.queue.compiled import STAGE_KINDS

    with working_precision(PRECISION):
        tilts, unit = (arb(0), queue.gamma.enclose(PRECISION)), to_ball(queue.mean_size)
        by_tilt = [[_stages(law, x, unit, tilts[1]) for law in queue.laws] for x in tilts]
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
        if not self._ever_passes():
            return Lookaround((0,) * self.types)
        own_types = np.arange(len(lead))
        for start, end in pairwise(self.offsets):
            own_types[start:end] = np.arange(end - start) // self.types**self.window % self.types
        passing = (int(lead[own_types == job].max() // self.step) for job in range(self.types))
        return Lookaround(tuple(passing), self.window)

    def _ever_passes(self) -> bool:
        """Whether two contexts, short or full, can stand near enough for one job to pass."""
        keys = [self.boosts[start:end] for start, end in pairwise(self.offsets)]
        for seen, newer in enumerate(keys):
            # From 2M + 1 places on, the two contexts share no arrival.
            for distance in range(1, 2 * self.window + 2):
                older_has_seen = min(seen + distance, self.window)
                shared = self.types ** max(self.window + 1 + older_has_seen - distance, 0)
                highest = newer.reshape(-1, shared).max(axis=0)
                lowest = keys[older_has_seen].reshape(shared, -1).min(axis=1)
                if (highest - lowest >= distance * self.step).any():
                    return True
        return False


def workspace(discipline: Discipline) -> tuple[Any, Any, Any]:
    """The types before a busy period, and room for one. Pages are touched only as it grows."""
    length = MAX_BUSY_PERIOD + STAGGER
    history = np.zeros(discipline.window, np.int64)
    return history, np.empty((6, length)), np.empty((3, length), np.int64)


def counter_discipline(policy: Policy) -> Discipline:
    strings = policy.contexts.short_and_full
    lengths = range(policy.window + 1, policy.contexts.length + 1)
    circle = policy.circle_of(strings)
    circle.spread()  # refuses boosts too far apart for floats to hold their keys exactly
    step = len(strings)
    keys = np.array(circle.turns, np.float64) * step + circle.ranks
    offsets = np.cumsum([0, *(policy.types**length for length in lengths)])
    return Discipline(policy.types, policy.window, float(step), offsets, keys)


def gamma_boost_discipline(queue: RealQueue) -> Discipline:
    with working_precision(PRECISION):
        unit = to_ball(queue.mean_size)
        times = [float(boost.enclose(PRECISION) / unit) for boost in gamma_boost_times(queue)]
    return Discipline(queue.types, 0, 0.0, np.zeros(1, np.int64), np.array(times))


def departure_aware_discipline(queue: RealQueue) -> Discipline:
    ranks = -np.argsort(by_mean_size(queue)).astype(np.float64)
    return Discipline(queue.types, 0, 0.0, np.zeros(1, np.int64), ranks, watches_departures=True)
