"""Prefactors in floating point, with a proved error bound, to pick what exact arithmetic sees.

A ratio is Σ_s past(s)·future(s), where the past depends on row s of the table alone and the
future on column s. Both are tabulated for every possible row and column.

Only positive numbers are added and multiplied, and `in_range` rules out overflow and underflow.
So a result that has been through at most n roundings is within a factor (1 ± 2^−53)^n of the
truth, in whatever order the sums are taken.
"""

from dataclasses import dataclass
from functools import partial
from math import nan, prod

import numpy as np
from flint import fmpq
from numpy.typing import NDArray

from counterboost.outcomes import BadInput
from counterboost.paper.model.workload import Scalar, Scalars, Workload
from counterboost.paper.search.classes import PolicyClass
from counterboost.paper.search.question import PLAIN, Question

MAX_TABLE_ENTRIES = 1 << 25
MAX_TABLE_WORK = 1 << 34
CHUNK = 1 << 14

Floats = NDArray[np.float64]


def _inputs(job_type: int, which: int, w: Scalars) -> Scalar:
    transform = w.transforms[job_type]
    return (w.probabilities[job_type], transform, transform / w.mean, 1 / w.mean)[which]


def in_range(workload: Workload, policies: PolicyClass) -> bool:
    """Every non-zero intermediate lies between p^(4M+3)·S_i^−(U+M+1) and S_i^(2U+M+1)."""
    chances, growth = 4 * policies.window + 3, 2 * policies.reach + policies.window + 1
    for job_type in range(workload.types):
        inputs = (workload.evaluate(partial(_inputs, job_type, which)) for which in (0, 1))
        p, s = (value.narrow_ball(32) for value in inputs)
        if not (p**chances > fmpq(2) ** -400 and s**growth < fmpq(2) ** 600):
            return False
    return True


def level_choices(policies: PolicyClass, context: int, as_newer: bool) -> list[list[int]]:
    """For each entry of a context's row (or column), the values it can take: a mixed radix."""
    others = range(policies.contexts.count)
    pairs = ((context, other) if as_newer else (other, context) for other in others)
    return [[0, *policies.distances(*pair)] for pair in pairs]


def check_table_size(policies: PolicyClass) -> None:
    count = policies.contexts.count
    entries = 2 * sum(prod(map(len, level_choices(policies, s, True))) for s in range(count))
    if entries > MAX_TABLE_ENTRIES or entries * count * policies.reach > MAX_TABLE_WORK:
        raise BadInput(
            f"the class {policies} is past the limit on lookup tables: {MAX_TABLE_ENTRIES:,} "
            f"entries, and {MAX_TABLE_WORK:,} products to fill them"
        )


@dataclass(frozen=True)
class FloatFilter:
    """For each type: p_i, S_i, S_i/S and 1/S. With no `inputs`, every policy passes the filter.

    A cap on type i limits the part of the sum that is over its contexts to cap·p_i·S_i/S. That
    limit has fewer roundings than a ratio, so the same margin serves. One that overflows or
    underflows is still on the right side of every such part, by `in_range`.
    """

    policies: PolicyClass
    inputs: tuple[tuple[float, ...], ...] | None
    limits: tuple[tuple[int, float], ...] = ()
    top: int = 1

    @classmethod
    def of(
        cls, workload: Workload, policies: PolicyClass, question: Question = PLAIN
    ) -> "FloatFilter":
        if not in_range(workload, policies):
            # Nothing is above or below a NaN, so every cap is left to exact arithmetic.
            return cls(policies, None, tuple((i, nan) for i, _ in question.caps), question.top)
        inputs = tuple(
            tuple(float(workload.evaluate(partial(_inputs, job_type, which))) for which in range(4))
            for job_type in range(workload.types)
        )
        limits = tuple((i, float(cap) * (inputs[i][0] * inputs[i][2])) for i, cap in question.caps)
        return cls(policies, inputs, limits, question.top)

    @property
    def margin(self) -> float:
        """If one float exceeds another times this, so does the exact ratio exceed the other."""
        contexts = self.policies.contexts
        # An input counts as two roundings: to 20 digits, then to binary.
        walks = 2 * self.policies.reach * (contexts.types + 5)
        weights = 3 * (contexts.length + contexts.window + 1)
        roundings = walks + weights + 3 * contexts.count + 6
        return 1 + roundings * 2.0**-51

    def table(self, context: int, as_newer: bool) -> Floats:
        """The context's weighted past for every row, or its future for every column."""
        choices = level_choices(self.policies, context, as_newer)
        size = prod(map(len, choices))
        if self.inputs is None:
            return np.ones(size)
        parts = []
        for first in range(0, size, CHUNK):
            codes, levels = np.arange(first, min(first + CHUNK, size)), []
            for choice in choices:
                codes, digits = np.divmod(codes, len(choice))
                levels.append(np.array(choice)[digits])
            parts.append(self._walk(context, np.array(levels), as_newer))
        return np.concatenate(parts)

    def _walk(self, context: int, levels: NDArray[np.int64], as_newer: bool) -> Floats:
        contexts = self.policies.contexts
        p, work, relative, idle = np.array(self.inputs).T
        strings, jobs = np.array(contexts.strings), np.array(contexts.job_types)
        revealed = p[strings[:, -1]]
        if as_newer:
            near, far = revealed * idle[jobs], revealed * relative[jobs]
            start = p[strings[context]].prod() * relative[jobs[context]]
            last = relative[strings[:, contexts.window + 1 :]].prod(axis=1)
        else:
            context, levels = contexts.mirrors[context], levels[list(contexts.mirrors)]
            near, far, start, last = revealed * work[jobs], revealed, 1.0, np.ones(contexts.count)
        vector = np.zeros(levels.shape)
        vector[context] = 1
        for distance in range(1, self.policies.reach + 1):
            merged = vector.reshape(contexts.types, -1, levels.shape[1]).sum(axis=0)
            factors = np.where(levels >= distance, near[:, None], far[:, None])
            vector = merged.repeat(contexts.types, axis=0) * factors
        result: Floats = (vector * last[:, None]).sum(axis=0) * start
        return result
