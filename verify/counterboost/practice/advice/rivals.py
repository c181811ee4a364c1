"""The tail ratio of each policy that the paper compares, on one real queue."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import combinations

import sympy
from flint import fmpq

from counterboost.exact.real import Enclosed, Real
from counterboost.exact.surd import Surd
from counterboost.paper.model.contexts import Contexts
from counterboost.paper.model.optimal import OptimalBoost, gamma_counterboost, n_star
from counterboost.paper.model.policy import Policy, Table
from counterboost.paper.model.prefactor import waiting_prefactors
from counterboost.paper.model.theorems import ratio_from_waiting, theorem_1
from counterboost.paper.model.workload import Formula, Scalars, Workload
from counterboost.practice.advice.reliability import Assessment, Bootstrap
from counterboost.practice.advice.sample_fit import ratios_by_size
from counterboost.practice.laws.gamma_boost import gamma_boost_ratio
from counterboost.practice.laws.real_queue import RealQueue, require_queue

ALL_MERGINGS_UP_TO = 6
"""With more types, only the d − 1 mergings that split them by b* are tried."""
SCALINGS = {"scaled_minus_50": 5, "scaled_minus_30": 7, "scaled_plus_30": 13, "scaled_plus_50": 15}


def contextless_ratio(workload: Workload, table: Table) -> Real:
    if not any(map(any, table)):
        return Surd(1)
    return workload.evaluate(lambda w: ratio_from_waiting(w, theorem_1(w, table)))


def heavy_policy(queue: RealQueue, exact_decay: bool = False) -> Policy:
    """b_i = −log E[S_i]/γ in units of E[S], with Kingman's 2(1 − ρ)/E[S²] for γ by default."""
    kingman = 2 * (1 - queue.rho) * queue.mean_size / queue.second_moment
    decay = (queue.decay_rate if exact_decay else kingman.to_sympy()) * queue.mean_size.to_sympy()
    return Policy(-sympy.log((m / queue.mean_size).to_sympy()) / decay for m, _ in queue.moments)


class Merged(Workload):
    """A workload seen as two types: those in `group`, and the rest."""

    types = 2

    def __init__(self, whole: Workload, group: Sequence[int]) -> None:
        self._whole = whole
        self._groups = group, [i for i in range(whole.types) if i not in group]
        self._numbers = whole, tuple(group)
        self.exact = None if whole.exact is None else self._merge(whole.exact)

    def _merge(self, w: Scalars) -> Scalars:
        chances = [sum(w.probabilities[i] for i in group) for group in self._groups]
        work = [sum(w.probabilities[i] * w.transforms[i] for i in group) for group in self._groups]
        return Scalars(chances, [total / chance for total, chance in zip(work, chances)])

    def evaluate(self, formula: Formula) -> Real:
        return self._whole.evaluate(lambda w: formula(self._merge(w)))


def _mergings(workload: Workload) -> Iterator[tuple[int, ...]]:
    """The larger group of each split; of two equal groups, the one with type 1."""
    d = workload.types
    if d <= ALL_MERGINGS_UP_TO:
        groups = [group for size in range(1, d) for group in combinations(range(d), size)]
    else:
        order = sorted(
            range(d), key=lambda i: OptimalBoost(workload, i).scaled(1 << 40).near_integer()
        )
        groups = [tuple(sorted(part)) for n in range(1, d) for part in (order[:n], order[n:])]
    return (g for g in groups if 2 * len(g) > d or (2 * len(g) == d and 0 in g))


def rival_ratios(queue: RealQueue) -> dict[str, Real]:
    ratios = {
        "fcfs": Surd(1),
        "counterboost": contextless_ratio(queue, n_star(queue)),
        "gamma_boost": gamma_boost_ratio(queue),
    }
    for group in _mergings(queue):
        merged = Merged(queue, group)
        suffix = f"_{Contexts(queue.types, 0).spell(group)}" if queue.types > 2 else ""
        ratios[f"nudge_m{suffix}"] = contextless_ratio(merged, n_star(merged))
    tables = {
        "heavy": heavy_policy(queue).table,
        "heavy_exact_decay": heavy_policy(queue, exact_decay=True).table,
        "exponential": n_star(queue.with_exponential_sizes()),
    }
    optimal = gamma_counterboost(queue).values
    for name, tenths in SCALINGS.items():
        tables[name] = Policy(boost.scaled(fmpq(tenths, 10)) for boost in optimal).table
    return ratios | {name: contextless_ratio(queue, table) for name, table in tables.items()}


@dataclass(frozen=True)
class Comparison:
    """The outcome of `compare`.

    Attributes
    ----------
    boosts : tuple of sympy.Expr
        γ-CounterBoost's boost for each type.
    n_star : tuple of tuples of int
        From how many arrivals back each type passes each other one.
    ratios : dict
        Each policy's c/c_FCFS, by the names in `docs/real-queues.md`.
    warnings : tuple of str
        Reasons to doubt that the limit describes delays that you will see.
    bootstrap : object or None
        For measured sizes, statistical intervals for γ, the boosts and the ratio, and whether they
        are `reliable`.
    time_saved : sympy.Expr
        log(1/ratio)/γ: by how much a high percentile of the response time falls, in the limit.
    held_out_ratio : float or None
        For a log, the ratio on its second half under the boosts from its first half.
    not_held_out : str or None
        If there is no such ratio, why.
    ratios_by_size : dict or None
        For measured sizes, the ratios of "counterboost" and "gamma_boost" if each job's size were
        known. They are floats, good to six digits.
    ratios_by_type : tuple of sympy.Expr
        For each type, its own tail under γ-CounterBoost over its own tail under FCFS. A type
        whose ratio is above 1 pays for the gain.

    Examples
    --------
    >>> import counterboost as cb
    >>> queue = cb.RealQueue(0.7, [("2/3", cb.exponential(0.5)), ("1/3", cb.exponential(2))])
    >>> cb.compare(queue).n_star
    ((0, 5), (0, 0))
    """

    queue: RealQueue
    boosts: tuple[sympy.Expr, ...]
    n_star: Table
    ratios: dict[str, sympy.Expr]
    warnings: tuple[str, ...] = ()
    bootstrap: Bootstrap | None = None
    time_saved: sympy.Expr = sympy.S.Zero
    held_out_ratio: float | None = None
    not_held_out: str | None = None
    ratios_by_size: dict[str, float] | None = None
    ratios_by_type: tuple[sympy.Expr, ...] = ()


def _time_saved(queue: RealQueue, ratio: Real) -> Real:
    if ratio.rational() == 1:
        return Surd()
    return Enclosed(
        lambda bits: -ratio.enclose(bits).log() / queue.gamma.enclose(bits),
        lambda value: ratio.equals(fmpq(1)) if value == 0 else None,
        recipe=("time saved", ratio, queue.gamma),
    )


def compare(workload: Workload, seed: int = 0) -> Comparison:
    """The boosts to deploy on a real queue, beside the rivals in the paper's figures.

    Parameters
    ----------
    workload : RealQueue
        The queue.
    seed : int, default 0
        For the bootstrap intervals, if the sizes were measured.

    Returns
    -------
    Comparison
        The boosts, and each policy's c/c_FCFS.

    Raises
    ------
    BadInput
        If the workload has no size laws.
    Undecided
        If N* cannot be settled.

    Examples
    --------
    >>> import counterboost as cb
    >>> queue = cb.RealQueue(0.7, [("2/3", cb.exponential(0.5)), ("1/3", cb.exponential(2))])
    >>> cb.compare(queue).ratios["counterboost"].evalf(6)
    0.832304
    """
    queue = require_queue(workload)
    ratios, assessment = rival_ratios(queue), Assessment(queue)
    return Comparison(
        queue,
        gamma_counterboost(queue).boosts,
        n_star(queue),
        {name: ratio.to_sympy() for name, ratio in ratios.items()},
        assessment.warnings(),
        assessment.bootstrap(seed),
        _time_saved(queue, ratios["counterboost"]).to_sympy(),
        assessment.held_out.ratio,
        assessment.held_out.why_not,
        ratios_by_size(queue, assessment.log),
        # A job's own size multiplies its tail by S_i under any policy, so only the waits differ.
        waiting_prefactors(queue, gamma_counterboost(queue), "theorem-1"),
    )
