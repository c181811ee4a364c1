"""The second proof, by exchange. It shares no code with the raising procedure.

For types t_1 … t_L, an order costs Σ_n S^−n Π S_(t_m), over the jobs m served no later than n.
γ-CounterBoost's order costs least for every sequence, and each further job adds c/c_FCFS to the
expected cost of a policy. So no policy has a smaller prefactor.
"""

import warnings
from collections.abc import Sequence
from itertools import permutations, product
from math import factorial, prod
from typing import Any

import sympy

from counterboost.exact.arguments import listed, listed_together, whole_number
from counterboost.exact.convert import Number, real
from counterboost.outcomes import BadInput, Refuted
from counterboost.paper.model.policy import Policy
from counterboost.paper.model.workload import Scalar, Scalars, Workload

MAX_ORDERS = 5_000_000


def batch_cost(
    workload: Scalars, arrivals: Sequence[int], order: Sequence[int], weights: Sequence[Scalar]
) -> Scalar:
    total: Scalar = 0
    served: Scalar = 1
    for position in order:
        served *= workload.transforms[arrivals[position] - 1]
        total += served * weights[position]
    return total


def _counter_weights(workload: Scalars, length: int) -> list[Scalar]:
    """S^−n for job n, counting from 1."""
    return [workload.mean ** -(n + 1) for n in range(length)]


def counter_cost(workload: Scalars, arrivals: Sequence[int], order: Sequence[int]) -> Scalar:
    return batch_cost(workload, arrivals, order, _counter_weights(workload, len(order)))


def read_arrivals(workload: Workload, arrivals: Sequence[int]) -> list[int]:
    return [whole_number(x, "a type", 1, workload.types) for x in listed(arrivals, "arrivals")]


def read_weights(weights: Sequence[Number], count: int) -> list[sympy.Expr]:
    numbers = list(map(real, listed(weights, "weights")))
    if len(numbers) != count or any(number.sign() <= 0 for number in numbers):
        raise BadInput(f"weights must be {count} positive numbers, one for each job")
    return [number.to_sympy() for number in numbers]


def _exact(workload: Workload, orders: int) -> Scalars:
    if orders > MAX_ORDERS:
        raise BadInput(f"that is more than the limit of {MAX_ORDERS:,} orders")
    return workload.require_exact()


def check_least_cost(workload: Workload, policy: Policy, length: int) -> int:
    """Hold the policy against every order of every sequence; returns how many orders that is."""
    count = int(workload.types**length) * factorial(length)
    scalars = _exact(workload, count)
    weights = _counter_weights(scalars, length)
    for arrivals in product(range(1, workload.types + 1), repeat=length):
        own = batch_cost(scalars, arrivals, policy.service_order(arrivals), weights)
        for order in permutations(range(length)):
            if real(batch_cost(scalars, arrivals, order, weights) - own).sign() < 0:
                raise Refuted("exchange", f"for types {arrivals} the order {order} costs less")
    return count


def paired_jobs(arrivals: object, weights: object) -> list[list[Any]]:
    """A number or an order has no `notes`, so a pairing by labels is told in a warning."""
    lists, notes = listed_together(arrivals=arrivals, weights=weights)
    for note in notes:
        warnings.warn(note, stacklevel=3)
    return lists


def order_cost(
    workload: Workload,
    arrivals: Sequence[int],
    order: Sequence[int],
    weights: Sequence[Number] | None = None,
) -> sympy.Expr:
    """What it costs to serve a batch of jobs in some order, in the proof by exchange.

    Each job adds its weight times the product of the transforms of the jobs served up to and
    including it. That is its share of the tail when the whole batch waits behind earlier work.

    Parameters
    ----------
    workload : Workload
        The types' probabilities and transforms. A `RealQueue` will do.
    arrivals : list of int
        The jobs' types, counted from 1, oldest first.
    order : list of int
        Their positions in `arrivals`, counted from 0, in order of service.
    weights : list of numbers, optional
        One for each job. By default job n, counting from 1, has the weight S^−n, where S = Σ p_i
        S_i.

    Returns
    -------
    sympy.Expr
        The exact cost.

    Raises
    ------
    BadInput
        If `order` does not list each position once, or a type or a weight is out of range.

    Examples
    --------
    >>> import counterboost as cb
    >>> workload = cb.Workload(["2/3", "1/3"], ["3/2", 3])
    >>> cb.order_cost(workload, [2, 1], [1, 0])
    21/8
    """
    if weights is not None:
        arrivals, weights = paired_jobs(arrivals, weights)
    arrivals = read_arrivals(workload, arrivals)
    order = [whole_number(x, "a position", 0, len(arrivals)) for x in listed(order, "order")]
    if sorted(order) != list(range(len(arrivals))):
        raise BadInput("an order lists each position, from 0, once")
    if weights is not None:
        scalars = Scalars(workload.probabilities, workload.transforms)
        cost = sympy.S(batch_cost(scalars, arrivals, order, read_weights(weights, len(order))))
        return cost if workload.is_symbolic else real(cost).to_sympy()
    return workload.express(lambda scalars: counter_cost(scalars, arrivals, order))


def expected_cost(workload: Workload, policy: Policy, length: int) -> sympy.Expr:
    """The mean of `order_cost` under a policy, over all batches of some length.

    Once the batch is long enough, each further job adds exactly c/c_FCFS.

    Parameters
    ----------
    workload : Workload
        With exact transforms, so not a real queue's.
    policy : Policy
        It gives each batch its order.
    length : int
        The number of jobs.

    Returns
    -------
    sympy.Expr
        The exact mean cost.

    Raises
    ------
    BadInput
        If there are more than 5,000,000 batches, or the transforms are not exact.

    Examples
    --------
    >>> import counterboost as cb
    >>> workload = cb.Workload(["2/3", "1/3"], ["3/2", 3])
    >>> large_first = cb.Policy([0, 1])
    >>> cb.expected_cost(workload, large_first, 3) - cb.expected_cost(workload, large_first, 2)
    5/4
    """
    length = whole_number(length, "length", 0, 100)
    scalars = _exact(workload, workload.types**length)
    total = sum(
        prod(scalars.probabilities[job - 1] for job in arrivals)
        * counter_cost(scalars, arrivals, policy.service_order(arrivals))
        for arrivals in product(range(1, workload.types + 1), repeat=length)
    )
    return real(total).to_sympy()


def check_one_more_job(workload: Workload, policy: Policy, claimed_ratio: Number) -> None:
    """Once no job can see both ends of the sequence, one more adds exactly c/c_FCFS."""
    length = 2 * (policy.overall_reach + policy.window)
    shorter, longer = (expected_cost(workload, policy, length + n) for n in (0, 1))
    if real(longer - shorter) != real(claimed_ratio):
        raise Refuted(
            "exchange",
            f"job {length + 1} adds {real(longer - shorter).decimal()} to the expected cost, "
            f"not {real(claimed_ratio).decimal()}",
        )
