"""Theorems 1 and 2 as the paper prints them. Each gives c_W^(i)/c_Z for every type i."""

from collections.abc import Iterator, Sequence
from itertools import product
from math import prod

from counterboost.outcomes import BadInput
from counterboost.paper.model.contexts import Contexts
from counterboost.paper.model.policy import Table
from counterboost.paper.model.workload import Scalar, Scalars

MAX_TERMS = 2_000_000


def ratio_from_waiting(workload: Scalars, waiting: Sequence[Scalar]) -> Scalar:
    """c/c_FCFS = Σ p_i c_W^(i) S_i / (c_Z S)."""
    terms = zip(workload.probabilities, waiting, workload.transforms)
    return sum(p * c * s for p, c, s in terms) / workload.mean


def by_decreasing_boost(table: Table) -> list[int]:
    """Any such order will do for Theorem 1, and N alone gives one."""
    return sorted(range(len(table)), key=lambda i: sum(row[i] for row in table) - sum(table[i]))


def theorem_1_products(table: Table, t: Sequence[Scalar], mean: Scalar) -> list[Scalar]:
    """Indices count from 0, so t[j] is the paper's T̃_(j+1)."""
    d, order = len(table), by_decreasing_boost(table)
    n = [[table[i][j] for j in order] for i in order]
    waiting = [
        prod(t[j] ** (n[j - 1][i] - n[j][i]) for j in range(1, i + 1))
        * prod((t[j] / mean) ** (n[i][j] - n[i][j - 1]) for j in range(i + 1, d))
        for i in range(d)
    ]
    return [waiting[order.index(i)] for i in range(d)]


def theorem_1(workload: Scalars, table: Table) -> list[Scalar]:
    """For a policy without context."""
    p, s, order = workload.probabilities, workload.transforms, by_decreasing_boost(table)
    t = [sum(p[i] * (s[i] if k < j else 1) for k, i in enumerate(order)) for j in range(len(p))]
    return theorem_1_products(table, t, workload.mean)


def term_count(contexts: Contexts, reach: int) -> int:
    """How many strings Theorem 2 sums over; past `MAX_TERMS`, some number that is too."""
    return int(contexts.types ** min(contexts.length + 2 * reach, MAX_TERMS.bit_length()))


def all_strings(types: int, length: int) -> Iterator[tuple[int, ...]]:
    """The terms of a sum that is taken as printed."""
    if types ** min(length, MAX_TERMS.bit_length()) > MAX_TERMS:
        raise BadInput(f"the sum as printed has more than the limit of {MAX_TERMS:,} terms here")
    return product(range(types), repeat=length)


def theorem_2(workload: Scalars, contexts: Contexts, table: Table) -> list[Scalar]:
    """One term for each string v_−(U+M) … v_(U+M), with the tagged job at index 0."""
    m, u = contexts.window, max(map(max, table))
    p, s = workload.probabilities, workload.transforms
    sums: list[Scalar] = [0] * contexts.types
    for string in all_strings(contexts.types, 2 * m + 2 * u + 1):
        v = dict(enumerate(string, start=-(u + m)))
        crop = {k: contexts.index(v[k + n] for n in range(-m, m + 1)) for k in range(-u, u + 1)}
        tagged = crop[0]
        sums[v[0]] += (
            prod(p[job] for job in string)
            * prod(s[v[k]] for k in range(1, u + 1) if table[tagged][crop[k]] < k)
            * prod(s[v[-k]] for k in range(1, u + 1) if not table[crop[-k]][tagged] < k)
            * prod(s[v[k]] for k in range(u + 1, u + m + 1))
        )
    return [total / p[i] / workload.mean ** (m + u) for i, total in enumerate(sums)]
