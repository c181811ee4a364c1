"""Theorem 2 by transfer matrices.

Given the tagged job's context, its past and its future are independent. Each is a walk on the
de Bruijn graph of contexts, one arrival a step. Denominators are cleared first, so the walks
need only sums and products.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import chain, pairwise
from math import lcm, prod

from flint import fmpq, fmpz

from counterboost.exact.surd import Surd, generators
from counterboost.outcomes import BadInput
from counterboost.paper.model.contexts import Contexts
from counterboost.paper.model.policy import Table
from counterboost.paper.model.workload import Scalar, Scalars

MAX_ANSWER_DIGITS = 2_000_000
MAX_WORK = 2_000_000_000
"""Word-sized products for one prefactor: a few minutes."""


@dataclass(frozen=True)
class Cleared:
    """A workload over a ring: p_i = weights[i]/total and S_i = work[i]/unit."""

    weights: Sequence[Scalar]
    total: Scalar
    work: Sequence[Scalar]
    unit: Scalar

    @classmethod
    def of(cls, workload: Scalars, reach: int) -> Cleared:
        p, s = workload.probabilities, workload.transforms
        if not isinstance(p[0], fmpq):
            return cls(p, 1, s, 1)
        chances, work = list(map(fmpq, p)), list(map(fmpq, s))
        # Python's integers are the faster while they stay short.
        integer = int if answer_bits(workload, reach) < 4000 else fmpz
        total, unit = (integer(lcm(*(int(x.q) for x in numbers))) for numbers in (chances, work))
        return cls(
            [integer((x * total).p) for x in chances],
            total,
            [integer((x * unit).p) for x in work],
            unit,
        )


def answer_bits(workload: Scalars, reach: int) -> int:
    """About how long the exact prefactor of a policy with this reach is; 0 for balls or symbols."""
    numbers = [*workload.probabilities, *workload.transforms]
    if not isinstance(numbers[0], fmpq | Surd):
        return 0
    surds = [Surd() + number for number in numbers]
    denominator = lcm(*(int(c.q) for number in surds for c in number.terms.values()))
    bits: int = denominator.bit_length() + max(number.bit_length() for number in surds)
    return (2 * reach + 1) * bits << 2 * len(generators(surds))


def work_per_context(workload: Scalars, contexts: Contexts, reach: int) -> int:
    """About how many word-sized products the past and future of one context take."""
    words = 1 + answer_bits(workload, reach) // 2000
    slowness = 1 if isinstance(workload.transforms[0], fmpq) else 30
    if contexts.window == 0:
        return 10 * min(contexts.types, reach + 1) * (contexts.types + words**2 // 4) * slowness
    early = sum(int(contexts.types**step) for step in range(min(reach + 1, contexts.length)))
    return (early + max(reach + 1 - contexts.length, 0) * (contexts.count + 20)) * words * slowness


def check_affordable(workload: Scalars, contexts: Contexts, reach: int) -> None:
    if answer_bits(workload, reach) * 3 // 10 > MAX_ANSWER_DIGITS:
        raise BadInput(
            f"with reach {reach:,} the exact prefactor is past the limit of "
            f"{MAX_ANSWER_DIGITS:,} digits"
        )
    if contexts.count * work_per_context(workload, contexts, reach) > MAX_WORK:
        raise BadInput(
            f"with {contexts.count:,} contexts and reach {reach:,} one prefactor is past the "
            f"limit of {MAX_WORK:,} products"
        )


def divide(above: Scalar, below: Scalar) -> Scalar:
    return fmpq(above) / below if isinstance(above, int | fmpz) else above / below


class Transfer:
    """The walks for every table whose entries are at most `reach`.

    p_i·c_W^(i)/c_Z is share_i/denominator, where share_i sums chance·past·future over the
    contexts of type i.
    """

    def __init__(self, workload: Cleared, contexts: Contexts, reach: int) -> None:
        self.workload, self.contexts, self.reach = workload, contexts, reach
        weights, work, window = workload.weights, workload.work, contexts.window
        self.mean = sum(p * s for p, s in zip(weights, work))
        self.idle = workload.total * workload.unit
        self.denominator = (
            workload.total ** (window + 1) * self.mean ** (window + reach) * self.idle**reach
        )
        self.chance = [prod(weights[job] for job in string) for string in contexts.strings]
        # Each step draws one more type, at the context's far end. The middle job's transform
        # is a factor if that job is served first (`_counted`), and not otherwise (`_skipped`).
        self._counted = [weights[s[-1]] * work[s[window]] for s in contexts.strings]
        self._skipped = [weights[s[-1]] * workload.unit for s in contexts.strings]
        self._oldest = [prod(work[job] for job in s[window + 1 :]) for s in contexts.strings]

    def past(self, context: int, row: Sequence[int], pin: tuple[int, int] | None = None) -> Scalar:
        """The work of earlier jobs that the tagged job does not pass; `row` is N(context, ·).

        With `pin` = (k, s′), only strings with s′ at index k count, less that job's own work.
        """
        steps = max(*row, pin[0] if pin else 0)
        first, vector = self._walk(context, row, steps, self._skipped, self._counted, pin)
        oldest = self._oldest[first : first + len(vector)]
        return sum(v * w for v, w in zip(vector, oldest)) * self.mean ** (self.reach - steps)

    def future(self, context: int, column: Sequence[int]) -> Scalar:
        """The work of later jobs that pass the tagged job; `column` is N(·, context)."""
        mirrors, steps = self.contexts.mirrors, max(column)
        levels = [column[mirror] for mirror in mirrors]
        _, vector = self._walk(mirrors[context], levels, steps, self._counted, self._skipped)
        return sum(vector) * self.idle ** (self.reach - steps)

    def visits(self, start: int, context: int, distance: int) -> bool:
        """Whether the walk from `start` has this context in its block, so far back."""
        count, length = self.contexts.count, self.contexts.length
        if distance >= length:
            return True
        size = self.contexts.types**distance
        return bool(0 <= context - start * size % count < size)

    def _walk(
        self,
        start: int,
        levels: Sequence[int],
        steps: int,
        within: Sequence[Scalar],
        beyond: Sequence[Scalar],
        pin: tuple[int, int] | None = None,
    ) -> tuple[int, list[Scalar]]:
        """The weights of the contexts `steps` away, which form a block, and its first context."""
        types, count = self.contexts.types, self.contexts.count
        if self.contexts.window == 0:
            return 0, [self._walk_without_context(levels, steps, within, beyond, pin)]
        first, vector, part = start, list[Scalar]([1]), count // types
        for distance in range(1, steps + 1):
            if len(vector) == count:
                vector = list(map(sum, zip(*(vector[n : n + part] for n in range(0, count, part)))))
            first = first * types % count
            block = slice(first, first + len(vector) * types)
            parents = chain.from_iterable(zip(*[vector] * types))
            if pin and distance == pin[0]:
                vector = [
                    weight * self._skipped[context] if context == pin[1] else 0
                    for context, weight in enumerate(parents, start=first)
                ]
            else:
                vector = [
                    weight * (near if level >= distance else far)
                    for weight, level, near, far in zip(
                        parents, levels[block], within[block], beyond[block]
                    )
                ]
        return first, vector

    def _walk_without_context(
        self,
        levels: Sequence[int],
        steps: int,
        within: Sequence[Scalar],
        beyond: Sequence[Scalar],
        pin: tuple[int, int] | None,
    ) -> Scalar:
        """Arrivals are then independent, so each run of like steps is one power."""
        cuts = sorted({0, steps, *levels, *((pin[0] - 1, pin[0]) if pin else ())})
        return prod(
            self._skipped[pin[1]]
            if pin and end == pin[0]
            else sum(a if n >= end else b for n, a, b in zip(levels, within, beyond))
            ** (end - begin)
            for begin, end in pairwise(cuts)
        )

    def shares(self, pasts: Iterable[Scalar], futures: Iterable[Scalar]) -> list[Scalar]:
        shares: list[Scalar] = [0] * self.contexts.types
        for job, chance, past, future in zip(self.contexts.job_types, self.chance, pasts, futures):
            shares[job] += chance * past * future
        return shares

    def shares_of(self, table: Table) -> list[Scalar]:
        contexts = range(self.contexts.count)
        return self.shares(map(self.past, contexts, table), map(self.future, contexts, zip(*table)))

    def numerator(self, shares: Sequence[Scalar]) -> Scalar:
        """c/c_FCFS times a positive number that does not depend on the table."""
        return sum(share * work for share, work in zip(shares, self.workload.work))

    def ratio(self, shares: Sequence[Scalar]) -> Scalar:
        return divide(self.numerator(shares) * self.workload.total, self.denominator * self.mean)


def transfer_for(workload: Scalars, contexts: Contexts, reach: int) -> Transfer:
    check_affordable(workload, contexts, reach)
    return Transfer(Cleared.of(workload, reach), contexts, reach)


def theorem_2_by_transfer(workload: Scalars, contexts: Contexts, table: Table) -> list[Scalar]:
    """c_W^(i)/c_Z for every type i, in O(U·D²) products."""
    transfer = transfer_for(workload, contexts, max(map(max, table)))
    shares = transfer.shares_of(table)
    return [divide(x, transfer.denominator) / p for x, p in zip(shares, workload.probabilities)]
