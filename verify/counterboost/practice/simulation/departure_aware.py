"""A rule with no clock that appears to beat γ-CounterBoost, because it notices departures.

A job passes the arrival just before it if that is of a type with a larger mean size, is still
waiting, has passed no job itself, and no job has left between the two arrivals. That no job has
left hints that the gap was short.
"""

import sympy

from counterboost.exact.real import Real
from counterboost.outcomes import BadInput
from counterboost.paper.model.workload import Scalar, Scalars, Workload
from counterboost.practice.laws.real_queue import RealQueue, require_queue
from counterboost.practice.laws.size_laws import Law

NO_FORMULA = "there is no formula for this rule, except with two types of exponential size"


def by_mean_size(queue: RealQueue) -> list[int]:
    """The types, smallest first. Of two with one mean, the earlier counts as the smaller."""
    return sorted(range(queue.types), key=lambda job: queue.moments[job][0])


def _is_exponential(law: Law) -> bool:
    mean, second = law.moments()
    return law.degree == 1 and second == 2 * mean * mean  # one phase, and no atom at 0


def formula(w: Scalars, small: int = 0, large: int = 1) -> Scalar:
    """c/c_FCFS. With γ as the unit of rate, λ is 1/(S − 1), and ν_k = μ_k − γ is 1/(S_k − 1)."""
    p, s = w.probabilities, w.transforms
    rate, nu = 1 / (w.mean - 1), [1 / (transform - 1) for transform in s]
    in_service = [p[k] * s[k] / nu[k] for k in (0, 1)]
    lost = [s[large] * (s[small] - 1) * rate / (rate + nu[k]) for k in (0, 1)]
    gained = [s[small] * (s[large] - 1) * rate / (rate + 1 + nu[k]) for k in (0, 1)]
    change = sum(in_service[k] * (lost[k] - gained[k]) for k in (0, 1)) / sum(in_service)
    return 1 + p[0] * p[1] * change / w.mean


def exact_ratio(queue: RealQueue) -> Real | None:
    if queue.types != 2 or not all(map(_is_exponential, queue.laws)):
        return None
    return queue.evaluate(lambda w: formula(w, *by_mean_size(queue)))


def departure_aware_ratio(queue: Workload) -> sympy.Expr:
    """c/c_FCFS for a scheduler that also notices departures, by a heuristic formula.

    A small job passes the large one just before it, if no job left between their arrivals. The
    formula is in `docs/beyond-proofs.md`. It is not proved, but simulation confirms it.

    Parameters
    ----------
    queue : RealQueue
        With two types, both of exponential size.

    Returns
    -------
    sympy.Expr
        The value of the formula.

    Raises
    ------
    BadInput
        For any other kind of queue.

    Examples
    --------
    >>> import counterboost as cb
    >>> types = [("2/3", cb.exponential(rate=3)), ("1/3", cb.exponential(rate=1.5))]
    >>> cb.departure_aware_ratio(cb.RealQueue(types=types, arrival_rate=1))
    293/300
    """
    if (ratio := exact_ratio(require_queue(queue))) is None:
        raise BadInput(NO_FORMULA)
    return ratio.to_sympy()
