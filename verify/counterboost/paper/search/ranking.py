"""Rank members of a class by their exact prefactors."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cmp_to_key, lru_cache
from typing import Any, Generic, TypeVar

from counterboost.paper.model.policy import Table
from counterboost.paper.model.prefactor import compare_ratios, table_ratio
from counterboost.paper.model.transfer import Transfer, transfer_for
from counterboost.paper.model.workload import Scalar, Workload
from counterboost.paper.search.classes import PolicyClass

Item = TypeVar("Item")


def numerators(transfer: Transfer) -> Callable[[Table], Scalar]:
    """From a table to its ratio, up to a common positive factor. Members share many walks."""
    past, future = lru_cache(1 << 16)(transfer.past), lru_cache(1 << 16)(transfer.future)
    contexts = range(transfer.contexts.count)
    return lambda table: transfer.numerator(
        transfer.shares(map(past, contexts, table), map(future, contexts, zip(*table)))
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
    key: Any
    item: Item
    ties: int


class Podium(Generic[Item]):
    """The two least keys seen and the greatest, each with its first item; ties are counted."""

    def __init__(self) -> None:
        self.leaders: list[Place[Item]] = []
        self.last: list[Place[Item]] = []

    def add(self, key: Any, item: Item, ties: int = 1) -> None:
        if not self.last or self.last[0].key < key:
            self.last = [Place(key, item, ties)]
        for rank, place in enumerate(self.leaders):
            if key == place.key:
                place.ties += ties
                return
            if key < place.key:
                self.leaders = [*self.leaders[:rank], Place(key, item, ties), place][:2]
                return
        self.leaders = [*self.leaders, Place(key, item, ties)][:2]
