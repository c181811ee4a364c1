"""What a simulation's own error bars cannot show: a tail not yet settled, and paths not yet seen.

Both are worked out from the size laws, before the run. Time is in units of E[S]. They are floats,
as is all of the simulation. docs/simulation.md derives them.
"""

from __future__ import annotations

from functools import cached_property
from math import exp, inf, log, pi
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from counterboost.exact.convert import real
from counterboost.practice.laws.real_queue import RealQueue

MAX_DEPTH = 600
"""In units of 1/γ. Further out, a tail is too small for a float."""
SETTLED = 1e-3
"""The tail has settled once the relative bias of the ratio is bounded by this."""
NOISE = 1e-6
"""What the numerical inversion cannot tell from zero, relative to c_Z."""
FREQUENCIES = 1 << 14
SMOOTHING = 0.15
"""In units of 1/γ. It keeps the jump of P[Z > x] at 0 from ringing through the inversion."""
FASTEST_SETTLING = 4
"""In units of γ. The smoothing would hide a term that died out faster."""

Floats = NDArray[np.float64]


class Lookaround(NamedTuple):
    """How far apart two jobs can be that change places, and how much more context they read.

    `passing` has, for each type, the most arrivals that a job of that type can pass.
    """

    passing: tuple[int, ...]
    window: int = 0
    time: float = 0.0
    watches_departures: bool = False

    @property
    def reach(self) -> int:
        return max(self.passing)

    @property
    def is_fcfs(self) -> bool:
        return not (self.reach or self.time)


class Allowances:
    """For one policy on one queue, whose ratio is about `ratio`."""

    def __init__(self, queue: RealQueue, lookaround: Lookaround, ratio: float) -> None:
        self._queue, self._lookaround, self._ratio = queue, lookaround, ratio
        self._unit, self._load = float(queue.mean_size), float(queue.rho)
        self._decay = float(queue.gamma) * self._unit
        self._chances = np.array([float(p) for p, _ in queue.mix])
        self._c_z = float(real(queue.workload_prefactor))
        # From the enclosures, for γ may be nearer to a pole than floats can tell.
        self._at_decay = np.array([float(real(transform)) for transform in queue.transforms])

    def _transforms(self, points: Any) -> Any:
        """E[e^(xS_i)]: a row for each type, and a column for each x."""
        return np.array([law.float_transform(points / self._unit) for law in self._queue.laws])

    def _mean_transform(self, points: Any) -> Any:
        # As a matrix product, this would wake BLAS's threads, which then spin beside the run.
        return (self._chances[:, None] * self._transforms(points)).sum(axis=0)

    def _workload_excess(self, shrink: int = 1) -> tuple[Floats, Floats]:
        """x, and |e^(γx) P[Z > x] − c_Z|, by inverting the Pollaczek–Khinchine transform.

        The range of x, and the work, can both be cut by the factor `shrink`.
        """
        load, decay = self._load, self._decay
        period, frequencies = 4 * MAX_DEPTH / shrink / decay, FREQUENCIES // shrink
        damping = 20 / period
        s = damping + 2j * pi / period * np.arange(frequencies + 1)
        u = s - decay
        workload = (1 - load) * u / (u - load + load * (self._mean_transform(-u)))
        transform = ((1 - workload) / u - self._c_z / s) * np.exp((s * SMOOTHING / decay) ** 2 / 2)
        x = np.arange(frequencies // 2) * period / (2 * frequencies)
        damped = np.fft.irfft(transform)[: len(x)] * 2 * frequencies / period
        return x, np.abs(damped) * np.exp(damping * x)

    def limit_holds_from(self) -> float:
        """The work, in units of 1/γ, past which c_Z·e^(−γx) is within a factor 2 of P[Z > x].

        It is cut off at 75. By Lundberg's inequality P[Z > x] ≤ e^(−γx), so it is 0 if c_Z ≥ 1/2.
        We also give 0 where the load is so near 1 that floats would show only their own rounding.
        """
        if self._c_z >= 1 / 2 or self._decay * (1 - self._load) < 1e-11:
            return 0
        x, excess = self._workload_excess(shrink=8)
        return float(x[excess > self._c_z].max(initial=0)) * self._decay

    @cached_property
    def _chernoff_bounds(self) -> tuple[Floats, Floats]:
        """Rates δ, and for each the logarithm of a B such that the bias at t is below B·e^(−δt)."""
        load, decay, look = self._load, self._decay, self._lookaround
        most = min(FASTEST_SETTLING * decay, load) if look.reach else FASTEST_SETTLING * decay
        rates = most * np.geomspace(1e-12, 0.99, 1200)
        with np.errstate(all="ignore"):
            tilt = decay + rates
            size = self._mean_transform(tilt)
            usable = np.isfinite(size)
            if look.watches_departures:
                # The job in service must forget how the busy period began, while the work climbs.
                slowest = decay / (self._at_decay.max() - 1)
                usable &= load * (size - 1) - tilt < slowest / 2
            x, excess = self._workload_excess()
            seen = ~(excess < NOISE * self._c_z)
            lingering = (np.log(excess[seen]) + np.outer(rates, x[seen])).max(axis=1, initial=0)
            reach, window = look.reach, look.window
            log_moment = (
                (reach + 1) * np.log(size)
                + (2 * reach + window) * np.log(size / (1 + decay / load))
                - ((reach + window) * np.log1p(-rates / load) if reach else 0)
                + look.time * (3 * load * (size - 1) - 2 * tilt + 3 * rates)
            )
            scale = (1 + 1 / self._ratio) / (self._c_z * (1 + decay / load))
            factors = log_moment + np.logaddexp(np.log1p(tilt / rates), lingering) + log(scale)
        usable &= np.isfinite(factors)
        return rates[usable], factors[usable]

    @property
    def settling_time(self) -> float:
        """Infinite if the nearest pole of a transform is too near γ for floats to tell."""
        rates, log_factors = self._chernoff_bounds
        return float(((log_factors - log(SETTLED)) / rates).min(initial=inf))

    def bias(self, start: float, end: float) -> float:
        """A bound on the relative distance of the ratio from its limit, averaged over the times."""
        times = np.linspace(start, end, 64, endpoint=False)
        rates, log_factors = self._chernoff_bounds
        exponents = (log_factors - np.outer(times, rates)).min(axis=1, initial=700)
        return float(np.exp(exponents).mean()) + 2 * NOISE

    def heaviest_job(self) -> float:
        """About how many average jobs' worth of the tail one job can hold, if it is passed often.

        That is E[x²]/E[x] for a job's weighted score x, while later sizes are tilted.
        """
        look, decay = self._lookaround, self._decay
        grown = self._at_decay * self._chances
        shrunk = self._transforms(np.array([-decay]))[:, 0] * self._chances
        exponent, behind = look.time * decay, 0
        for ahead in sorted(set(look.passing)):
            passes = np.array(look.passing) >= ahead
            second, first = (np.where(passes, grown, x).sum() for x in (shrunk, self._chances))
            exponent += (ahead - behind) * log((1 + decay / self._load) * second / first)
            behind = ahead
        return exp(min(exponent, 600)) / self._ratio
