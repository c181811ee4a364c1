"""Phase-type laws: by elimination, or where that is slow, as a quotient of two determinants."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, cast

import numpy as np
from flint import arb, arb_mat, arb_poly, fmpq_mat

from counterboost.exact.surd import Surd
from counterboost.outcomes import BadInput
from counterboost.paper.model.workload import Scalar
from counterboost.practice.laws.determinants import characteristic_polynomial
from counterboost.practice.laws.size_laws import Law, Lift
from counterboost.practice.laws.stages import CONSTANT, GAMMA, Stage, Tilt, to_ball

SPARSE_UP_TO = 3000
"""Operations in one elimination."""
MAX_PHASE_VISITS, VISITS_PER_PHASE = 100, 5
"""In a simulation. A law may have the larger of the two limits."""


def _exactly(value: Surd) -> Surd:
    return value


@dataclass(frozen=True, repr=False)
class PhaseType(Law):
    """Every phase can be reached, and left for good. What `initial` lacks is an atom at 0."""

    initial: tuple[Surd, ...]
    generator: tuple[tuple[Surd, ...], ...]
    is_algebraic = True

    @property
    def degree(self) -> int:
        return len(self.initial)

    @cached_property
    def exits(self) -> list[Surd]:
        return [-sum(row, Surd()) for row in self.generator]

    @cached_property
    def atom(self) -> Surd:
        return 1 - sum(self.initial, Surd())

    @cached_property
    def links(self) -> list[dict[int, Surd]]:
        """The entries of each row of the generator that are not 0."""
        return [{j: rate for j, rate in enumerate(row) if rate.terms} for row in self.generator]

    def eliminate(
        self, x: Scalar, right: list[Scalar], lift: Lift
    ) -> tuple[list[Scalar], list[Scalar]]:
        """The solution h of (−T − x)h = right, and the pivots of the elimination."""
        rows = [
            {j: lift(-rate) - (x if i == j else 0) for j, rate in row.items()}
            for i, row in enumerate(self.links)
        ]
        values, count = list(right), len(rows)
        for pivot in range(count):
            for i in range(pivot + 1, count):
                if pivot in rows[i]:
                    factor = rows[i].pop(pivot) / rows[pivot][pivot]
                    values[i] = values[i] - factor * values[pivot]
                    for j in rows[pivot].keys() - {pivot}:
                        rows[i][j] = rows[i].get(j, 0) - factor * rows[pivot][j]
        for i in reversed(range(count)):
            known = sum(entry * values[j] for j, entry in rows[i].items() if j > i)
            values[i] = (values[i] - known) / rows[i][i]
        return values, [row[i] for i, row in enumerate(rows)]

    def solve(self, x: Scalar, right: list[Scalar], lift: Lift) -> list[Scalar]:
        """h alone."""
        return self.eliminate(x, right, lift)[0]

    def _from_start(self, by_phase: list[Scalar], lift: Lift) -> Scalar:
        return sum(lift(weight) * value for weight, value in zip(self.initial, by_phase))

    def transform(self, x: Scalar, lift: Lift) -> Scalar:
        by_phase = self.solve(x, list(map(lift, self.exits)), lift)
        return self._from_start(by_phase, lift) + lift(self.atom)

    def moments(self) -> tuple[Surd, Surd]:
        first = self.solve(0, [Surd(1)] * len(self.initial), _exactly)
        second = self.solve(0, first, _exactly)
        mean, half = (cast(Surd, self._from_start(x, _exactly)) for x in (first, second))
        return mean, 2 * half

    def margins(self, x: Scalar, lift: Lift) -> list[Scalar]:
        """−T − x is a non-singular M-matrix exactly when its pivots are positive."""
        return self.eliminate(x, list(map(lift, self.exits)), lift)[1]

    def stages(self, tilt: Tilt) -> list[Stage]:
        ahead = self.solve(tilt.x, list(map(to_ball, self.exits)), to_ball)
        rates = [-to_ball(row[i]) - tilt.x for i, row in enumerate(self.generator)]
        self._limit_visits(tilt.x, rates, ahead)
        stages = []
        for i, (row, rate) in enumerate(zip(self.generator, rates)):
            onward = (
                to_ball(to) * ahead[j] / (ahead[i] * rate) * (i != j) for j, to in enumerate(row)
            )
            weight, scale = to_ball(self.initial[i]) * ahead[i], 1 / (rate * tilt.unit)
            stages.append(Stage(float(weight), GAMMA, 1, float(scale), tuple(map(float, onward))))
        return [*stages, Stage(float(self.atom), CONSTANT, 0.0)] if self.atom != 0 else stages

    def _limit_visits(self, x: arb, rates: list[arb], ahead: list[arb]) -> None:
        """A job is drawn phase by phase, so a fast loop among phases would stall the run."""
        visits = self.solve(x, [rate * a for rate, a in zip(rates, ahead)], to_ball)
        starts = zip(self.initial, visits, ahead)
        most = max(MAX_PHASE_VISITS, VISITS_PER_PHASE * self.degree)
        surplus = sum((to_ball(p) * (v - most * a) for p, v, a in starts), arb(0))
        if surplus <= 0:  # False too when the ball cannot tell
            return
        verb = "visits" if surplus > 0 else "may visit"
        raise BadInput(
            f"a job of the phase-type law {verb} over {most} phases on average, "
            "the limit for a simulation"
        )


class DensePhaseType(PhaseType):
    """With A = −T and exits t, the transform is det(A + tα − x)/det(A − x) − 1, plus the atom.

    Both polynomials are found once, exactly. All entries must be rational.
    """

    @cached_property
    def _determinants(self) -> tuple[list[Surd], list[Surd]]:
        """The coefficients of det(A + tα + y) and of det(A + y)."""
        generator = fmpq_mat([[rate.rational() for rate in row] for row in self.generator])
        exits = fmpq_mat([[rate.rational()] for rate in self.exits])
        restart = exits * fmpq_mat([[chance.rational() for chance in self.initial]])
        above, below = map(characteristic_polynomial, (generator - restart, generator))
        return list(map(Surd, above)), list(map(Surd, below))

    def transform(self, x: Scalar, lift: Lift) -> Scalar:
        above, below = (_horner(list(map(lift, c)), 0 - x) for c in self._determinants)
        return above / below + lift(self.atom - 1)

    def moments(self) -> tuple[Surd, Surd]:
        (a0, a1, a2), (b0, b1, b2) = ([*c, Surd()][:3] for c in self._determinants)
        slope = (a1 - a0 / b0 * b1) / b0
        return -slope, 2 * (a2 - a0 / b0 * b2 - slope * b1) / b0

    def margins(self, x: Scalar, lift: Lift) -> list[Scalar]:
        """The coefficients of det(A − x + y), as a polynomial in y.

        No eigenvalue of A has a smaller real part than its least real one. So they are all
        positive exactly when x is below that.
        """
        shifted = list(map(lift, self._determinants[1]))
        if isinstance(x, arb):
            return list(arb_poly(shifted)(arb_poly([-x, 1])).coeffs())
        for start in range(len(shifted) - 1):
            for n in reversed(range(start, len(shifted) - 1)):
                shifted[n] = shifted[n] - x * shifted[n + 1]
        return shifted

    def solve(self, x: Scalar, right: list[Scalar], lift: Lift) -> list[Scalar]:
        """For balls only."""
        matrix = arb_mat([[lift(-rate) for rate in row] for row in self.generator])
        for n in range(self.degree):
            matrix[n, n] -= x
        return list(matrix.solve(arb_mat([[value] for value in right]), nonstop=True).entries())

    def _by_solving(self, points: Any) -> Any:
        matrix, identity = -np.array(self.generator, float), np.eye(self.degree)
        right = np.column_stack([np.array(self.exits, float), np.ones(self.degree)])
        initial, values = np.array(self.initial, float), []
        for x in points:
            by_phase, times = np.linalg.solve(matrix - x * identity, right).T
            finite = np.iscomplexobj(points) or (times > 0).all()
            values.append(initial @ by_phase + float(self.atom) if finite else np.inf)
        return np.array(values)

    def _by_eigenvalues(self, points: Any) -> Any:
        """The law's quotient of two determinants, each as a product over the eigenvalues."""
        matrix = -np.array(self.generator, float)
        restart = np.outer(np.array(self.exits, float), np.array(self.initial, float))
        quotient = np.ones(len(points), complex)
        for above, below in zip(
            *(np.sort(np.linalg.eigvals(m)) for m in (matrix + restart, matrix))
        ):
            quotient *= (above - points) / (below - points)
        return quotient + float(self.atom - 1)

    def float_transform(self, points: Any) -> Any:
        """Eigenvalues serve all points at once, but lose digits where rates lie far apart."""
        if not np.iscomplexobj(points):
            return self._by_solving(points)
        values = self._by_eigenvalues(points)
        tried = np.argsort(np.abs(points))[np.geomspace(1, len(points), 24).astype(int) - 1]
        agree = np.allclose(values[tried], self._by_solving(points[tried]), rtol=1e-12, atol=1e-12)
        return values if agree else self._by_solving(points)


def _horner(coefficients: list[Scalar], x: Scalar) -> Scalar:
    value = coefficients[-1]
    for coefficient in reversed(coefficients[:-1]):
        value = value * x + coefficient
    return value


def phase_type_law(initial: Sequence[Surd], generator: Sequence[Sequence[Surd]]) -> PhaseType:
    """In whichever form is the faster."""
    rows = [sum(1 << j for j, rate in enumerate(row) if rate.terms) for row in generator]
    operations = 0
    for pivot, row in enumerate(rows):
        ahead = row >> pivot + 1 << pivot + 1
        operations += ahead.bit_count()
        for later in (i for i in range(pivot + 1, len(rows)) if rows[i] >> pivot & 1):
            rows[later] |= ahead
            operations += 1 + ahead.bit_count()
    numbers = (number for row in (initial, *generator) for number in row)
    dense = operations > SPARSE_UP_TO and all(x.rational() is not None for x in numbers)
    return (DensePhaseType if dense else PhaseType)(tuple(initial), tuple(map(tuple, generator)))
