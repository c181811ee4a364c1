"""Simulated tails beside exact prefactors: the only evidence for the step from queue to formula."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from math import ceil, inf, isfinite, nan, sqrt
from typing import Literal, NamedTuple

import numpy as np
import sympy
from numpy.typing import NDArray

from counterboost.exact.convert import Number, real
from counterboost.model.contexts import whole_number
from counterboost.model.optimal import gamma_counterboost
from counterboost.model.policy import Policy
from counterboost.model.prefactor import policy_ratio
from counterboost.model.real_queue import RealQueue
from counterboost.model.workload import Workload
from counterboost.outcomes import BadInput, Progress, Verdict, unknown
from counterboost.queue.rivals import gamma_boost_ratio, require_queue
from counterboost.queue.sampling import counter_discipline, gamma_boost_discipline, sampler

BATCHES = 64
T_95 = 1.998
"""Student's 97.5% point for 63 degrees of freedom."""
AGREES_WITHIN, DIFFERS_BEYOND = 3.5, 5.0
"""Standard errors between the simulated ratio and the exact one."""
WIDEST_USEFUL = 0.05
MAX_DEPTH = 250
"""In units of 1/γ."""
MAX_BUSY_PERIOD = 1 << 24
MAX_THRESHOLDS = 200
JOBS_PER_CALL = 2_000_000


class Estimate(NamedTuple):
    """A value, and the half-width of its 95% confidence interval; infinite if too few saw it."""

    value: float
    error: float


class TailPoint(NamedTuple):
    """P[R > time] under the policy and under FCFS, on the same jobs, and their ratio."""

    time: float
    policy: Estimate
    fcfs: Estimate
    ratio: Estimate


@dataclass(frozen=True)
class Simulation:
    """`settling_time` is our rule of thumb for where the ratio is at its limit."""

    points: tuple[TailPoint, ...]
    exact_ratio: sympy.Expr
    settling_time: float
    jobs: int
    seed: int
    importance_sampling: bool

    @property
    def verdict(self) -> Verdict:
        """Whether the ratio at the last time agrees with `exact_ratio`. It is only `simulated`."""
        time, _, _, (value, error) = self.points[-1]
        exact = float(real(self.exact_ratio))
        if not isfinite(error):
            return Verdict.UNDECIDED
        deviations = abs(value - exact) / (error / T_95 + 1e-9)
        if deviations > DIFFERS_BEYOND and time >= self.settling_time:
            return Verdict.REFUTED
        agrees = deviations <= AGREES_WITHIN and error <= WIDEST_USEFUL * exact
        return Verdict.HOLDS if agrees else Verdict.UNDECIDED

    def against(self, ratio: Number) -> "Simulation":
        """The same run, held against another prefactor."""
        return replace(self, exact_ratio=real(ratio).to_sympy())


def _estimate(above: NDArray[np.float64], below: NDArray[np.float64]) -> Estimate:
    """A ratio of sums over batches. Batches hold whole busy periods, so they are independent."""
    if not below.any():
        return Estimate(nan, inf)
    value = float(above.sum() / below.sum())
    if min(np.count_nonzero(above), np.count_nonzero(below)) < BATCHES * 3 // 4:
        return Estimate(value, inf)
    scale = float(above.mean())
    spread = float(((above - value * below) / scale).std(ddof=1))
    return Estimate(value, T_95 * spread * value / sqrt(BATCHES))


def _settling_time(queue: RealQueue, decay: float, lookaround: float) -> float:
    """Time enough for `lookaround` jobs to wait ahead of a late job and to arrive behind it."""
    load = float(queue.rho)
    late_size = (1 + (1 - load) / float(real(queue.workload_prefactor))) / (load + decay)
    return (2 * lookaround + 12) * max(1 / load, late_size) + 8 / decay


def simulate(
    workload: Workload,
    policy: Policy | Literal["gamma-boost"] | None = None,
    *,
    jobs: int = 20_000_000,
    seed: int = 0,
    times: Sequence[Number] | None = None,
    importance_sampling: bool = True,
    progress: Progress | None = None,
) -> Simulation:
    """Run the non-preemptive M/G/1 queue under a policy, by default γ-CounterBoost, and FCFS."""
    queue = require_queue(workload)
    whole_number(jobs, "jobs", BATCHES, 10**13)
    random = np.random.default_rng(whole_number(seed, "seed", 0, 2**64))
    unit, load = float(queue.mean_size), float(queue.rho)
    if not 1e-100 < unit < 1e100:
        raise BadInput("for a simulation the mean size must be within the limits 1e-100 and 1e100")
    decay = float(queue.gamma) * unit
    if policy == "gamma-boost":
        discipline, exact = gamma_boost_discipline(queue), gamma_boost_ratio(queue)
        lookaround = float(np.ptp(discipline.boosts)) * load
    elif isinstance(policy, str):
        raise unknown("policy", policy, ["gamma-boost"])
    else:
        policy = policy or gamma_counterboost(queue)
        exact, discipline = policy_ratio(queue, policy), counter_discipline(policy)
        lookaround = float(np.ptp(discipline.boosts)) / discipline.step + policy.window
    settling = _settling_time(queue, decay, lookaround)
    if times is None:
        last = min(settling, MAX_DEPTH / decay) if importance_sampling else 6 / decay
        thresholds = np.linspace(0, last, 21)[1:]
    else:
        whole_number(len(times), "the number of times", 1, MAX_THRESHOLDS)
        thresholds = np.unique([float(real(time)) / unit for time in times])
        if not 0 < thresholds[0] <= thresholds[-1] <= MAX_DEPTH / decay:
            raise BadInput(f"times must be from 0 to the limit of {MAX_DEPTH / decay * unit:.4g}")
    levels = ceil(thresholds[-1] * decay) + 2 if importance_sampling else 1

    # The pages of these arrays are touched only as far as the longest busy period reaches.
    capacity = int(30 * (levels + 20) / (decay * (1 - load))) + 100_000
    if capacity > 8 * MAX_BUSY_PERIOD:
        raise _too_long()
    capacity = min(capacity, MAX_BUSY_PERIOD)
    room, slots = np.empty((5, capacity)), np.empty((2, capacity), np.int64)
    history = np.zeros(discipline.window, np.int64)

    from counterboost.queue.compiled import run_busy_periods

    fixed = (random, tuple(sampler(queue)), tuple(discipline), load, decay, levels, thresholds)
    tallies, done = np.zeros((BATCHES, 2, len(thresholds) + 1)), 0
    for batch in range(BATCHES):
        goal = done + jobs // BATCHES
        while done < goal:
            quota = min(goal - done, JOBS_PER_CALL)
            ran = run_busy_periods(*fixed, quota, history, room, slots, tallies[batch])
            if ran < 0:
                raise _too_long()
            done += ran
            if progress is not None:
                progress(min(done, jobs), jobs)

    beyond = tallies[:, :, ::-1].cumsum(axis=2)[:, :, ::-1]
    points = tuple(
        TailPoint(
            float(time * unit),
            _estimate(beyond[:, 0, n], beyond[:, 0, 0]),
            _estimate(beyond[:, 1, n], beyond[:, 1, 0]),
            _estimate(beyond[:, 0, n], beyond[:, 1, n]),
        )
        for n, time in enumerate(thresholds, start=1)
    )
    return Simulation(points, exact.to_sympy(), settling * unit, done, seed, importance_sampling)


def _too_long() -> BadInput:
    return BadInput(
        f"busy periods here outgrow the limit of {MAX_BUSY_PERIOD:,} jobs; lower the load or times"
    )
