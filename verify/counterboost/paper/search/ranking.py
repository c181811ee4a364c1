"""Rank members of a class by their exact prefactors."""

from bisect import bisect_left, insort
from collections.abc import Callable
from dataclasses import dataclass
from functools import cmp_to_key, lru_cache
from operator import attrgetter
from typing import Any, Generic, TypeVar

from counterboost.exact.convert import difference, real
from counterboost.exact.real import Real
from counterboost.paper.model.policy import Table
from counterboost.paper.model.prefactor import compare_ratios, table_ratio
from counterboost.paper.model.transfer import Transfer, divide, theorem_2_by_transfer, transfer_for
from counterboost.paper.model.workload import Scalar, Workload
from counterboost.paper.search.classes import PolicyClass
from counterboost.paper.search.question import Question

Item = TypeVar("Item")


def _shares(transfer: Transfer) -> Callable[[Table], list[Scalar]]:
    """Members of a class have many walks in common."""
    past, future = lru_cache(1 << 16)(transfer.past), lru_cache(1 << 16)(transfer.future)
    contexts = range(transfer.contexts.count)
    return lambda table: transfer.shares(
        map(past, contexts, table), map(future, contexts, zip(*table))
    )


def numerators(transfer: Transfer) -> Callable[[Table], Scalar]:
    """From a table to its ratio, up to a common positive factor."""
    shares = _shares(transfer)
    return lambda table: transfer.numerator(shares(table))


def within_caps(
    workload: Workload, policies: PolicyClass, question: Question
) -> Callable[[Table], bool]:
    """An exact test of whether a member meets every cap."""
    exact, contexts = workload.exact, policies.contexts
    if exact is not None:
        transfer = transfer_for(exact, contexts, policies.reach)
        shares = _shares(transfer)

    def waiting(table: Table, i: int) -> Real:
        if exact is None:
            return workload.evaluate(lambda w: theorem_2_by_transfer(w, contexts, table)[i])
        return real(divide(shares(table)[i], transfer.denominator) / exact.probabilities[i])

    return lambda table: all(
        difference(waiting(table, i), cap).sign() <= 0 for i, cap in question.caps
    )


def exact_order(workload: Workload, policies: PolicyClass) -> Callable[[Table], Any]:
    """A sort key that orders tables exactly as their prefactors."""
    contexts = policies.contexts
    if workload.exact is not None:
        return numerators(transfer_for(workload.exact, contexts, policies.reach))

    ball = lru_cache(1 << 16)(lambda table: table_ratio(workload, contexts, table).ball(64))

    def compare(left: Table, right: Table) -> int:
        if ball(left) < ball(right) or ball(left) > ball(
            right
        ):  # overlapping intervals need an exact comparison
            return -1 if ball(left) < ball(right) else 1
        return compare_ratios(workload, (contexts, left), (contexts, right))

    return cmp_to_key(compare)


@dataclass
class Place(Generic[Item]):
    """`items` are the first few of the `ties` that have this key."""

    key: Any
    items: list[Item]
    ties: int


class Podium(Generic[Item]):
    """The greatest key seen, and the least keys: two, or as many as hold the best `top` items.

    Items that tie go by `tie_order`, and then in the order in which they came.
    """

    def __init__(self, top: int = 1, tie_order: Callable[[Item], Any] = lambda _: 0) -> None:
        self.leaders: list[Place[Item]] = []
        self.last: list[Place[Item]] = []
        self._top, self._tie_order, self._held = top, tie_order, 0

    def _is_worse(self, key: Any, item: Item, last: Place[Item]) -> bool:
        if key < last.key:
            return False
        return bool(last.key < key or self._tie_order(item) < self._tie_order(last.items[0]))

    def add(self, key: Any, item: Item, ties: int = 1) -> None:
        if not self.last or self._is_worse(key, item, self.last[0]):
            self.last = [Place(key, [item], ties)]
        leaders = self.leaders
        rank = bisect_left(leaders, key, key=attrgetter("key"))
        if rank == len(leaders) or key < leaders[rank].key:
            leaders.insert(rank, Place(key, [], 0))
        leaders[rank].ties += ties
        self._held += ties
        insort(leaders[rank].items, item, key=self._tie_order)
        del leaders[rank].items[self._top :]
        while len(leaders) > 2 and self._held - leaders[-1].ties >= self._top:
            self._held -= leaders.pop().ties
