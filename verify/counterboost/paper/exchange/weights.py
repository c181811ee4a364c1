"""The exchange lemma for any positive weights: serve by decreasing weight·S_i/(S_i − 1).

With S^−n as job n's weight that is γ-CounterBoost's order, and with e^(−γ·arrival time) γ-Boost's.
"""

from collections.abc import Sequence
from functools import cmp_to_key
from itertools import permutations

from counterboost.exact.arguments import listed
from counterboost.exact.convert import Number, rational, real, sign
from counterboost.outcomes import Refuted
from counterboost.paper.exchange.cost import batch_cost, paired_jobs, read_arrivals, read_weights
from counterboost.paper.model.workload import Workload


def best_order(workload: Workload, arrivals: Sequence[int], weights: Sequence[Number]) -> list[int]:
    """The order of a batch whose `order_cost` is least: by decreasing weight times S_i/(S_i − 1).

    Parameters
    ----------
    workload : Workload
        The types' probabilities and transforms. A `RealQueue` will do.
    arrivals : list of int
        The jobs' types, counted from 1, oldest first.
    weights : list of numbers
        A positive weight for each job.

    Returns
    -------
    list of int
        Positions in `arrivals`, counted from 0, in order of service.

    Raises
    ------
    BadInput
        If a type or a weight is out of range.

    Examples
    --------
    >>> import counterboost as cb
    >>> workload = cb.Workload(["2/3", "1/3"], ["3/2", 3])
    >>> cb.best_order(workload, [2, 1, 1], [1, 0.6, 0.4])
    [1, 0, 2]
    """
    arrivals, weights = paired_jobs(arrivals, weights)
    jobs, transforms = read_arrivals(workload, arrivals), workload.transforms
    priorities = [
        weight * transforms[job - 1] / (transforms[job - 1] - 1)
        for job, weight in zip(jobs, read_weights(weights, len(jobs)))
    ]

    def later(a: int, b: int) -> int:
        """A tie goes to the newer job."""
        return sign(priorities[b] - priorities[a]) or b - a

    return sorted(range(len(jobs)), key=cmp_to_key(later))


def check_best_order(
    workload: Workload, arrivals: Sequence[int], weights: Sequence[Number], order: Sequence[int]
) -> None:
    """No order of this batch costs less, for rational weights."""
    exact = workload.require_exact()
    given = [rational(weight, "each weight") for weight in listed(weights, "weights")]
    least = batch_cost(exact, arrivals, order, given)
    for other in permutations(order):
        if real(batch_cost(exact, arrivals, other, given) - least).sign() < 0:
            raise Refuted("exchange", f"with weights {given} the order {other} costs less")
