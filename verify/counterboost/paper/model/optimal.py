"""γ-CounterBoost: the boosts b* and the table N*, exact at ties."""

from __future__ import annotations

from functools import cached_property, lru_cache

import sympy
from flint import arb, fmpq

from counterboost.exact.circle import MAX_SPREAD
from counterboost.exact.real import Real, is_clear_of_one
from counterboost.outcomes import BadInput, Undecided
from counterboost.paper.model.policy import Policy, Table, WorkloadBoost
from counterboost.paper.model.workload import Scalar, Scalars, Workload

MAX_TIE_POWER = 100_000


class OptimalBoost(WorkloadBoost):
    """b*_i = log r_i / log S, or with `other` the gap b*_i − b*_j = log(r_i/r_j) / log S."""

    def __init__(self, workload: Workload, job_type: int, other: int | None = None) -> None:
        self.workload, self.job_type, self.other = workload, job_type, other
        self._argument = workload.evaluate(self._urgency)
        if workload.exact is None:
            self.patience = self._argument.patience

    def __reduce__(self) -> tuple[object, ...]:
        return OptimalBoost, (self.workload, self.job_type, self.other)

    @property
    def recipe(self) -> tuple[object, ...]:  # type: ignore[override]
        return "logarithm", self._argument, self._mean

    @cached_property
    def _mean(self) -> Real:
        return self.workload.evaluate(lambda scalars: scalars.mean)

    def _urgency(self, scalars: Scalars) -> Scalar:
        own = scalars.urgency(self.job_type)
        return own if self.other is None else own / scalars.urgency(self.other)

    def enclose(self, bits: int) -> arb:
        return self._argument.enclose(bits).log() / self._mean.enclose(bits).log()

    def equals(self, value: fmpq) -> bool | None:
        """log x / log S = a/c exactly when x^c = S^a."""
        above, below = int(value.p), int(value.q)
        if max(abs(above), below) > MAX_TIE_POWER:
            return None
        return self.workload.evaluate(
            lambda scalars: self._urgency(scalars) ** below - scalars.mean**above
        ).equals(fmpq(0))

    def minus(self, other: Real) -> Real | None:
        if not isinstance(other, OptimalBoost) or other.workload is not self.workload:
            return None
        if self.other is not None or other.other is not None:
            return None
        return OptimalBoost(self.workload, self.job_type, other.job_type)

    def to_sympy(self) -> sympy.Expr:
        if self.workload.exact is None:
            return super().to_sympy()
        plain = all(is_clear_of_one(x.ball(64)) for x in (self._argument, self._mean))
        return self._as_sympy(self.closed_form(), plain)

    def closed_form(self) -> sympy.Expr:
        return sympy.log(self._argument.to_sympy()) / sympy.log(self._mean.to_sympy())


def gamma_counterboost(workload: Workload) -> Policy:
    """γ-CounterBoost, the policy with boosts b*_i = log(S_i/(S_i − 1)) / log S.

    Here S = Σ p_i S_i. It looks at no context: its window is 0.

    Parameters
    ----------
    workload : Workload
        The types' probabilities and transforms. A `RealQueue` will do.

    Returns
    -------
    Policy
        Its boosts are exact, and are in the order of the types.

    Raises
    ------
    BadInput
        If the workload holds symbols.

    Examples
    --------
    >>> import counterboost as cb
    >>> workload = cb.Workload(["2/3", "1/3"], ["3/2", 3])
    >>> [boost.evalf(4) for boost in cb.gamma_counterboost(workload).boosts]
    [1.585, 0.5850]
    """
    return Policy(OptimalBoost(workload, job_type) for job_type in range(workload.types))


def is_gamma_counterboost(policy: Policy, workload: Workload | None) -> bool:
    """Whether the policy was made from this workload's b* itself, not from numbers near it."""
    first = policy.values[0]
    return isinstance(first, WorkloadBoost) and first.workload == workload and first.made(policy)


@lru_cache(maxsize=64)
def n_star(workload: Workload) -> Table:
    """From how many arrivals back each type passes each other one under γ-CounterBoost.

    This is N*(i, j) = (⌊b*_i − b*_j⌋)⁺. With r_i = S_i/(S_i − 1), it is the largest k with S^k ≤
    r_i/r_j, or 0 if there is none.

    Parameters
    ----------
    workload : Workload
        The types' probabilities and transforms. A `RealQueue` will do.

    Returns
    -------
    tuple of tuples of int
        Entry [i][j] is for types i + 1 and j + 1.

    Raises
    ------
    BadInput
        If the workload holds symbols.
    Undecided
        If two boosts may be exactly a whole number apart, and we cannot tell.

    Examples
    --------
    >>> import counterboost as cb
    >>> workload = cb.Workload(["2/3", "1/3"], ["3/2", 3])
    >>> cb.n_star(workload)
    ((0, 1), (0, 0))
    """
    types = range(workload.types)
    return tuple(tuple(_passing_distance(workload, i, j) for j in types) for i in types)


def _passing_distance(workload: Workload, i: int, j: int) -> int:
    gap = OptimalBoost(workload, i, j)
    try:
        # Any gap below 1 gives N* = 0, so we need not settle a tie at a lower whole number.
        if gap.compare(1) < 0:
            return 0
        if gap.compare(MAX_SPREAD) > 0:
            raise BadInput(f"N*({i + 1}, {j + 1}) is past the limit of {MAX_SPREAD:,} on reach")
        return gap.floor()
    except Undecided as error:
        raise Undecided(
            f"N*({i + 1}, {j + 1}): types {i + 1} and {j + 1} may be at an exact tie; {error}"
        ) from None


def literal_n_star(workload: Workload) -> Table:
    """`n_star` without logarithms, one power at a time."""

    def largest(i: int, j: int) -> int:
        k = 0
        while swap_criterion(workload, i, j, k + 1) <= 0:
            k += 1
        return k

    return tuple(tuple(largest(i, j) for j in range(workload.types)) for i in range(workload.types))


def swap_criterion(workload: Workload, i: int, j: int, k: int) -> int:
    """The sign of S^k − r_i/r_j: that of the change when type i newly passes type j, k back."""
    return workload.evaluate(lambda w: w.mean**k - w.urgency(i) / w.urgency(j)).sign()
