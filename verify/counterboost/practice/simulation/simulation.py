"""Simulated tails beside exact prefactors: the only evidence for the step from queue to formula."""

import sys
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from math import ceil, exp, inf, isfinite, nan, sqrt
from typing import Literal, NamedTuple, get_args

import numpy as np
import sympy
from numpy.typing import NDArray

from counterboost.exact.arguments import listed, whole_number
from counterboost.exact.convert import Number, real
from counterboost.exact.real import Real
from counterboost.outcomes import BadInput, HasVerdict, Progress, Verdict, unknown
from counterboost.paper.model.optimal import gamma_counterboost
from counterboost.paper.model.policy import Policy
from counterboost.paper.model.prefactor import policy_ratio
from counterboost.paper.model.workload import Workload
from counterboost.practice.laws.gamma_boost import gamma_boost_ratio
from counterboost.practice.laws.real_queue import RealQueue, require_queue
from counterboost.practice.simulation import departure_aware
from counterboost.practice.simulation.agreement import (
    MAX_JOBS,
    USEFUL,
    Estimate,
    Measurement,
    round_up,
)
from counterboost.practice.simulation.allowances import MAX_DEPTH, Allowances
from counterboost.practice.simulation.percentiles import Percentiles, measure_percentiles
from counterboost.practice.simulation.sampling import (
    MAX_BUSY_PERIOD,
    Discipline,
    counter_discipline,
    departure_aware_discipline,
    gamma_boost_discipline,
    mixture,
    sampler,
    workspace,
)

BATCHES = 64
T_95 = 1.998
"""Student's 97.5% point for 63 degrees of freedom."""
DEFAULT_JOBS = 20_000_000
UNSEEN_JOBS = 20
"""We allow for this many of the heaviest jobs having failed to come up."""
PLAIN_DEPTH = 6
"""In units of 1/γ: how far a run without importance sampling can see."""
MAX_THRESHOLDS = 200
JOBS_PER_CALL = 2_000_000

Rival = Literal["gamma-boost", "departure-aware"]


class TailPoint(NamedTuple):
    """P[R > time] under the policy and under FCFS, on the same jobs, and their ratio."""

    time: float
    policy: Estimate
    fcfs: Estimate
    ratio: Estimate


class TailLimit(NamedTuple):
    """The curve prefactor·e^(−decay_rate·t)."""

    prefactor: float
    decay_rate: float

    def at(self, time: float) -> float:
        # A float must not reach 0, for a tail is divided by it.
        return max(self.prefactor * exp(-self.decay_rate * time), sys.float_info.min)


@dataclass(frozen=True)
class Simulation(HasVerdict):
    """The outcome of `simulate`. `against(ratio)` judges another formula by the same run.

    Attributes
    ----------
    points : tuple
        At each time t, estimates of P[R > t] under the policy and under FCFS, and their ratio.
    exact_ratio : sympy.Expr or None
        What the formula gives for c/c_FCFS, if there is a formula.
    measurement : object
        The ratio pooled over the latest times, with its errors. The verdict rests on this.
    verdict : Verdict
        Whether the measurement agrees with the formula.
    resolution : float
        The relative error in the formula that this run would have noticed.
    advice : str or None
        If the verdict is undecided, what would settle it.
    settling_time : float
        The time from which the ratio is within 0.1% of its limit.
    fcfs_limit : object or None
        If no job ever passes another, comparing the policy with FCFS would test nothing. Then this
        holds c_FCFS and γ, and what is measured is P[R > t] over c_FCFS·e^(−γt).
    percentiles : dict
        For "50", "99" and "99.9", the response time under the `policy` and under `fcfs`, each with
        a `value` and an `error`. They come from a second, plain run, when they are first asked for.
    percentiles_by_type : tuple of dict
        The same for each type.

    Examples
    --------
    >>> import counterboost as cb
    >>> queue = cb.RealQueue(0.7, [("2/3", cb.exponential(0.5)), ("1/3", cb.exponential(2))])
    >>> run = cb.simulate(queue, jobs=1_000_000)
    >>> print(run.exact_ratio.evalf(3), run.against(1).verdict)
    0.832 refuted
    """

    points: tuple[TailPoint, ...]
    exact_ratio: sympy.Expr | None
    settling_time: float
    jobs: int
    seed: int
    importance_sampling: bool
    measurement: Measurement = Measurement(nan, nan, nan)  # noqa: RUF009
    time_limit: float = inf
    fcfs_limit: TailLimit | None = None
    system: tuple[RealQueue, Discipline] | None = field(default=None, compare=False, repr=False)

    @cached_property
    def _percentiles(self) -> tuple[Percentiles, tuple[Percentiles, ...]]:
        if self.system is None:
            return {}, ()
        return measure_percentiles(*self.system, self.jobs, self.seed)

    @property
    def percentiles(self) -> Percentiles:
        return self._percentiles[0]

    @property
    def percentiles_by_type(self) -> tuple[Percentiles, ...]:
        return self._percentiles[1]

    @property
    def type_names(self) -> tuple[str, ...]:
        return () if self.system is None else self.system[0].type_names

    def tested_ratio(self, point: TailPoint) -> Estimate:
        """The quantity at one time that should tend to `exact_ratio`."""
        if self.fcfs_limit is None:
            return point.ratio
        limit = self.fcfs_limit.at(point.time)
        return Estimate(point.policy.value / limit, point.policy.error / limit)

    @property
    def verdict(self) -> Verdict:
        """Whether the pooled ratio agrees with `exact_ratio`. It is only `simulated`."""
        if self.exact_ratio is None:
            return Verdict.UNDECIDED
        return self.measurement.verdict(float(real(self.exact_ratio)))

    @property
    def resolution(self) -> float:
        """A relative error in `exact_ratio` above this would have shown; infinite if none would."""
        return self.measurement.resolution

    @property
    def jobs_needed(self) -> int | None:
        """How many jobs should turn `undecided` into a verdict; None if that is not the remedy."""
        found = self.measurement
        if self.verdict is not Verdict.UNDECIDED or found.bias > USEFUL / 8:
            return None
        if not self.importance_sampling:
            return None
        if isfinite(found.noise):
            needed = self.jobs * found.growth_needed()
        else:
            # The noise is not known yet, but the paths not seen may already ask for far more.
            for_unseen = self.jobs * found._replace(noise=0.0).growth_needed()
            needed = max(DEFAULT_JOBS, 10 * self.jobs, for_unseen)
        return round_up(needed) if needed <= MAX_JOBS else None

    @property
    def advice(self) -> str | None:
        """What would turn `undecided` into a verdict, or that nothing will."""
        if self.verdict is not Verdict.UNDECIDED:
            return None
        if self.measurement.bias == inf:
            return f"{departure_aware.NO_FORMULA}, and no bound on when its tail settles"
        if (jobs := self.jobs_needed) is not None:
            return f"run again with --jobs {jobs}"
        found, settling = self.measurement, self.settling_time
        if settling > self.time_limit and found.bias > USEFUL / 8:
            return (
                f"no run will tell: the tail may settle only after t = {self.time_limit:.4g}, "
                "the furthest that can be simulated"
            )
        changes = [] if self.importance_sampling else ["leave out --plain"]
        if found.bias > USEFUL / 8:
            changes.append(f"use the default times, for the tail settles by t = {settling:.4g}")
        return ", and ".join(changes) or (
            f"no run will tell: the paths that matter would not show in {MAX_JOBS:.0e} jobs"
        )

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


def _discipline(queue: RealQueue, policy: Policy | Rival | None) -> tuple[Discipline, Real | None]:
    """How the compiled queue serves, and the exact ratio that it should show."""
    if isinstance(policy, str):
        if policy not in get_args(Rival):
            raise unknown("policy", policy, get_args(Rival))
        if policy == "departure-aware":
            return departure_aware_discipline(queue), departure_aware.exact_ratio(queue)
        return gamma_boost_discipline(queue), gamma_boost_ratio(queue)
    policy = gamma_counterboost(queue) if policy is None else policy
    exact = policy_ratio(queue, policy)
    return counter_discipline(policy), exact


def _furthest_time(load: float, decay: float) -> float:
    """A busy period that climbs to work t has some 2t/(1 − ρ) jobs, and may climb further."""
    depth = min(MAX_DEPTH, MAX_BUSY_PERIOD / 3.75 * decay * (1 - load) - 22)
    if depth <= 0:
        raise _too_long()
    return depth / decay


def _given_times(times: Sequence[Number], unit: float, limit: float) -> NDArray[np.float64]:
    times = listed(times, "times")
    whole_number(len(times), "the number of times", 1, MAX_THRESHOLDS)
    thresholds = np.unique([float(real(time)) / unit for time in times])
    if not 0 < thresholds[0] <= thresholds[-1] <= limit:
        raise BadInput(f"times must be from 0 to the limit of {limit * unit:.4g}")
    return thresholds


def _run(
    queue: RealQueue,
    discipline: Discipline,
    thresholds: NDArray[np.float64],
    pooled_from: float,
    importance_sampling: bool,
    jobs: int,
    seed: int,
    progress: Progress | None,
) -> tuple[NDArray[np.float64], NDArray[np.float64], int]:
    """Each batch's `tallies` and `pooled`, as `run_busy_periods` fills them, and the jobs run."""
    load, decay = float(queue.rho), float(queue.gamma) * float(queue.mean_size)
    levels = ceil(thresholds[-1] * decay) + 2 if importance_sampling else 1
    (history, room, slots), look = workspace(discipline), discipline.lookaround
    draws = np.random.default_rng(seed), tuple(sampler(queue))
    fixed = (
        *(*draws, tuple(mixture(levels, look))),
        *(tuple(discipline), (look.reach + look.window, look.time), load, decay),
        *(thresholds, pooled_from),
    )

    from counterboost.practice.simulation.compiled import run_busy_periods, run_fcfs_walks

    tallies, pooled, done = np.zeros((BATCHES, 2, len(thresholds) + 1)), np.zeros((BATCHES, 3)), 0
    for batch in range(BATCHES):
        goal = done + jobs // BATCHES
        while done < goal:
            quota = min(goal - done, JOBS_PER_CALL)
            sums = tallies[batch], pooled[batch]
            if look.is_fcfs and importance_sampling:
                ran = run_fcfs_walks(
                    *draws, load, decay, thresholds, pooled_from, quota, room, *sums
                )
            else:
                ran = run_busy_periods(*fixed, quota, history, room, slots, *sums)
            if ran < 0:
                raise _too_long()
            done += ran
            if progress is not None:
                progress(min(done, jobs), jobs)
    return tallies, pooled, done


def simulate(
    workload: Workload,
    policy: Policy | Rival | None = None,
    *,
    jobs: int = DEFAULT_JOBS,
    seed: int = 0,
    times: Sequence[Number] | None = None,
    importance_sampling: bool = True,
    progress: Progress | None = None,
) -> Simulation:
    """Run the queue under a policy and FCFS, and hold the ratio of their tails to the formula.

    The evidence is statistical. `docs/simulation.md` has the method and the rule for the verdict.

    Parameters
    ----------
    workload : RealQueue
        The queue.
    policy : Policy, "gamma-boost" or "departure-aware", optional
        The default is γ-CounterBoost.
    jobs : int, default 20,000,000
        About how many jobs to run.
    seed : int, default 0
        The same seed gives the same run.
    times : list of numbers, optional
        The t at which to estimate P[R > t]. By default they reach well into the tail.
    importance_sampling : bool, default True
        Make long delays common, and weight them back. Without it the far tail is never seen.
    progress : function, optional
        Told (done, total) now and then.

    Returns
    -------
    Simulation
        The estimates and the verdict.

    Raises
    ------
    BadInput
        If the workload has no size laws, the policy does not fit it, or a limit is passed.

    Examples
    --------
    >>> import counterboost as cb
    >>> queue = cb.RealQueue(0.7, [("2/3", cb.exponential(0.5)), ("1/3", cb.exponential(2))])
    >>> print(cb.simulate(queue, jobs=1_000_000).verdict)
    holds
    """
    queue = require_queue(workload)
    jobs, seed = whole_number(jobs, "jobs", BATCHES, MAX_JOBS), whole_number(seed, "seed", 0, 2**64)
    unit = float(queue.mean_size)
    if not 1e-100 < unit < 1e100:
        raise BadInput("for a simulation the mean size must be within the limits 1e-100 and 1e100")
    decay = float(queue.gamma) * unit
    discipline, exact = _discipline(queue, policy)
    allowances = Allowances(
        queue, discipline.lookaround, 1 if exact is None else min(float(exact), 1e300)
    )
    settling, limit = allowances.settling_time, _furthest_time(float(queue.rho), decay)
    if times is None:
        # Where no depth could give a verdict, a plain run is the cheap way to show the tail.
        importance_sampling &= allowances.bias(0.99 * limit, limit) < USEFUL
        last = min(2 * settling if importance_sampling else PLAIN_DEPTH / decay, limit)
        thresholds = np.linspace(0, last, 21)[1:]
    else:
        thresholds = _given_times(times, unit, limit)
    start, end = min(settling, 0.99 * thresholds[-1]), float(thresholds[-1])
    tallies, pooled, done = _run(
        queue, discipline, thresholds, start, importance_sampling, jobs, seed, progress
    )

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
    fcfs_limit, base = None, pooled[:, 1]
    if discipline.lookaround.is_fcfs:
        fcfs_limit = TailLimit(float(real(queue.fcfs_prefactor)), decay / unit)
        # What the pooled weight of so many jobs would be, if their tail were the limit's.
        base = beyond[:, 0, 0] * fcfs_limit.prefactor * decay * (end - start)
    ratio, error = _estimate(pooled[:, 0], base)
    noise = error / T_95 / ratio if isfinite(error) else inf
    unseen = UNSEEN_JOBS * allowances.heaviest_job() / max(float(pooled[:, 2].sum()), 1)
    bias = inf if exact is None else allowances.bias(start, end)
    found = Measurement(float(start * unit), end * unit, ratio, noise, bias, unseen)
    return Simulation(
        points, exact and exact.to_sympy(), settling * unit, done, seed, importance_sampling, found,
        limit * unit, fcfs_limit, (queue, discipline),
    )  # fmt: skip


def _too_long() -> BadInput:
    return BadInput(
        f"busy periods here outgrow the limit of {MAX_BUSY_PERIOD:,} jobs; lower the load or times"
    )
