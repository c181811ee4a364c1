"""The Single Swap Theorem: its criterion, and its formulas for the change in the prefactor."""

from collections.abc import Sequence
from math import prod
from typing import NamedTuple

import sympy

from counterboost.outcomes import BadInput, Refuted
from counterboost.paper.model.contexts import Contexts
from counterboost.paper.model.policy import Policy, Table
from counterboost.paper.model.theorems import all_strings, ratio_from_waiting
from counterboost.paper.model.transfer import Transfer, divide, transfer_for
from counterboost.paper.model.workload import Scalar, Scalars, Workload


class Swap(NamedTuple):
    """N(newer, older) goes from k − 1 to k, or back if not `added`. Contexts are by index."""

    newer: int
    older: int
    k: int
    added: bool = True

    def types(self, contexts: Contexts) -> tuple[int, int]:
        """The paper's (i, j), from 0."""
        return contexts.job_types[self.newer], contexts.job_types[self.older]

    def describe(self, contexts: Contexts) -> str:
        old, new = (self.k - 1, self.k) if self.added else (self.k, self.k - 1)
        return f"N({contexts.names[self.newer]}, {contexts.names[self.older]}) {old} → {new}"


def swap_between(before: Policy, after: Policy) -> Swap:
    """The one swap by which two policies differ."""
    if before.contexts != after.contexts:
        raise BadInput("the two policies differ in their types or window")
    changes = [
        (newer, older, old, new)
        for newer, rows in enumerate(zip(before.table, after.table))
        for older, (old, new) in enumerate(zip(*rows))
        if old != new
    ]
    if len(changes) != 1 or abs(changes[0][2] - changes[0][3]) != 1:
        raise BadInput("a single swap changes exactly one entry of N, by 1")
    newer, older, old, new = changes[0]
    return Swap(newer, older, max(old, new), new > old)


def places_in(n_star: Table, contexts: Contexts) -> Sequence[int]:
    """Each context's row in N*. That is by types, unless it is the table of a contextual target."""
    return contexts.job_types if len(n_star) == contexts.types else range(contexts.count)


def entry_of_n_star(swap: Swap, contexts: Contexts, n_star: Table) -> tuple[str, int]:
    """The name and value of the entry by which the swap is judged."""
    places = places_in(n_star, contexts)
    i, j = places[swap.newer], places[swap.older]
    by_types = len(n_star) == contexts.types
    pair = f"{i + 1}, {j + 1}" if by_types else f"{contexts.names[i]}, {contexts.names[j]}"
    return f"N*({pair})", n_star[i][j]


def check_criterion(swap: Swap, contexts: Contexts, n_star: Table) -> None:
    """A pass may be added only when k ≤ N*(i, j), and removed only when k > N*(i, j)."""
    places = places_in(n_star, contexts)
    if swap.added != (swap.k <= n_star[places[swap.newer]][places[swap.older]]):
        entry, bound = entry_of_n_star(swap, contexts, n_star)
        witness = f"{swap.describe(contexts)} goes the wrong way: {entry} = {bound}"
        raise Refuted("single-swap", witness)


def _by_type(workload: Scalars, contexts: Contexts, swap: Swap, weight: Scalar) -> list[Scalar]:
    """The paper's two formulas; `weight` is Σ_V p(v) D̃_v / S^(M+U+k). When i = j they add."""
    i, j = swap.types(contexts)
    weight = weight if swap.added else -1 * weight
    changes: list[Scalar] = [0] * contexts.types
    changes[i] += weight * (1 - workload.transforms[j])
    changes[j] += weight * workload.mean**swap.k * (workload.transforms[i] - 1)
    return changes


def share_changes(
    workload: Scalars, transfer: Transfer, swap: Swap, row: Sequence[int], future: Scalar
) -> list[Scalar]:
    """The change in each type's share, from the newer context's row of N and its future."""
    if not transfer.contexts.can_stand(swap.newer, swap.older, swap.k):
        return [0] * transfer.contexts.types
    past = transfer.past(swap.newer, row, pin=(swap.k, swap.older))
    return _by_type(workload, transfer.contexts, swap, transfer.chance[swap.newer] * past * future)


def waiting_changes(
    workload: Scalars, contexts: Contexts, table: Table, swap: Swap
) -> list[Scalar]:
    """Δc_W^(i)/c_Z for every type i, by transfer matrices."""
    transfer = transfer_for(workload, contexts, max(swap.k, *map(max, table)))
    future = transfer.future(swap.newer, [row[swap.newer] for row in table])
    changes = share_changes(workload, transfer, swap, table[swap.newer], future)
    return [divide(x, transfer.denominator) / p for x, p in zip(changes, workload.probabilities)]


def literal_waiting_changes(
    workload: Scalars, contexts: Contexts, table: Table, swap: Swap
) -> list[Scalar]:
    """The same as a sum over V(s, s′, k), checking D_v,0 = D_v,k on every string."""
    m, k, u = contexts.window, swap.k, max(swap.k, *map(max, table))
    total: Scalar
    total = 0
    for string in all_strings(contexts.types, 2 * m + 2 * u + k + 1):
        v = dict(enumerate(string, start=-(u + m)))
        crop = {n: contexts.index(v[n + x] for x in range(-m, m + 1)) for n in range(-u, u + k + 1)}
        if (crop[0], crop[k]) != (swap.newer, swap.older):
            continue
        newer_waits, older_waits = (
            [n for n in crop if n not in (0, k) and _goes_first(table, crop, n, tagged)]
            for tagged in (0, k)
        )
        if newer_waits != older_waits:
            raise Refuted("single-swap", f"D_v,0 ≠ D_v,k for v = {contexts.spell(string)}")
        waits_for = [*newer_waits, *range(u + k + 1, u + k + m + 1)]
        chance = prod(workload.probabilities[job] for job in string)
        total += chance * prod(workload.transforms[v[n]] for n in waits_for)
    changes = _by_type(workload, contexts, swap, total / workload.mean ** (m + u + k))
    return [change / p for change, p in zip(changes, workload.probabilities)]


def _goes_first(table: Table, crop: dict[int, int], other: int, tagged: int) -> bool:
    if other < tagged:
        return table[crop[other]][crop[tagged]] >= tagged - other
    return table[crop[tagged]][crop[other]] < other - tagged


def swap_change(workload: Workload, before: Policy, after: Policy) -> sympy.Expr:
    """The change in c/c_FCFS that the Single Swap Theorem's formulas give.

    Neither ratio is computed, so the result can be held against their difference.

    Parameters
    ----------
    workload : Workload
        The types' probabilities and transforms. A `RealQueue` will do. It may hold symbols.
    before, after : Policy
        Their tables N differ in one entry, by 1.

    Returns
    -------
    sympy.Expr
        The ratio after, less the ratio before. It is negative if the swap helps.

    Raises
    ------
    BadInput
        If the two policies are not one swap apart.

    Examples
    --------
    >>> import counterboost as cb
    >>> workload = cb.Workload(["2/3", "1/3"], ["3/2", 3])
    >>> cb.swap_change(workload, cb.Policy([1, 0]), cb.Policy([2, 0]))
    1/9
    """
    swap = swap_between(before, after)

    def change(w: Scalars) -> Scalar:
        changes = waiting_changes(w, before.contexts, before.table, swap)
        return ratio_from_waiting(w, changes)

    return workload.express(change)
