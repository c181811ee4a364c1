"""The basis [1, ε, b(s)…, b*(s)…], and numbers as rational vectors over it."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import TypeAlias

import sympy
from flint import fmpq

from counterboost.exact.faces import rational_to_sympy
from counterboost.exact.surd import Surd
from counterboost.model.contexts import Contexts
from counterboost.model.policy import Policy

Coordinate: TypeAlias = "int | fmpq"

RATIONAL, EPSILON = 0, 1
"""The first two dimensions."""


class Basis:
    """1, ε, the start boosts and the target boosts, each also held in fixed point."""

    def __init__(
        self,
        contexts: Contexts,
        start: Sequence[Surd],
        target: Sequence[Surd],
        epsilon: Surd,
        bits: int | None = None,
    ) -> None:
        self.contexts = contexts
        self.values = (Surd(1), epsilon, *start, *target)
        self.start, self.target = Policy(start, contexts.window), Policy(target, contexts.window)
        self.first_start, self.first_target = 2, 2 + contexts.count
        # The precision only sets how often the exact fallback runs, never an answer.
        self.bits = bits or 96 + 2 * max(value.bit_length() for value in self.values)
        self.fixed_point = [(value * (1 << self.bits)).floor() for value in self.values]
        units = [Vector(self, {dimension: 1}) for dimension in range(len(self.values))]
        self.zero, self.epsilon = Vector(self, {}), units[EPSILON]
        self.starts = units[self.first_start : self.first_target]
        self.targets = units[self.first_target :]

    @property
    def labels(self) -> list[str]:
        names = self.contexts.names
        return ["1", "ε", *(f"b({s})" for s in names), *(f"b*({s})" for s in names)]

    def owner(self, dimension: int) -> int:
        """The context to which a dimension other than the first two belongs."""
        return (dimension - self.first_start) % self.contexts.count

    def to_sympy(self) -> sympy.Matrix:
        return sympy.Matrix([value.to_sympy() for value in self.values])


class Vector:
    """An immutable rational combination of the basis. `==` compares coordinates, `<` values."""

    __slots__ = ("_bounds", "basis", "coordinates")

    def __init__(self, basis: Basis, coordinates: Mapping[int, Coordinate]) -> None:
        self.basis, self.coordinates = basis, coordinates
        self._bounds: tuple[int, int] | None = None

    def __getitem__(self, dimension: int) -> Coordinate:
        return self.coordinates.get(dimension, 0)

    __iter__ = None  # every dimension has a coordinate, so indexing would never end

    def _combine(self, other: Mapping[int, Coordinate], sign: int) -> Vector:
        coordinates = dict(self.coordinates)
        for dimension, coordinate in other.items():
            if total := coordinates.pop(dimension, 0) + sign * coordinate:
                coordinates[dimension] = total
        return Vector(self.basis, coordinates)

    def __add__(self, other: Vector) -> Vector:
        return self._combine(other.coordinates, 1)

    def __sub__(self, other: Vector) -> Vector:
        return self._combine(other.coordinates, -1)

    def plus(self, amount: Coordinate, dimension: int = RATIONAL) -> Vector:
        return self._combine({dimension: amount}, 1)

    def value(self) -> Surd:
        values = self.basis.values
        return sum((values[n] * c for n, c in self.coordinates.items()), Surd())

    def bounds(self) -> tuple[int, int]:
        """Integers below and above value·2^bits."""
        if self._bounds is None:
            centre = error = 0
            fixed_point = self.basis.fixed_point
            for dimension, c in self.coordinates.items():
                if type(c) is int:
                    centre += c * fixed_point[dimension]
                    error += abs(c)
                else:
                    above, below = int(c.numerator), int(c.denominator)
                    centre += above * fixed_point[dimension] // below
                    error += abs(above) // below + 2
            self._bounds = centre - error, centre + error
        return self._bounds

    def __lt__(self, other: Vector) -> bool:
        mine, theirs = self._bounds or self.bounds(), other._bounds or other.bounds()
        if mine[1] < theirs[0]:
            return True
        if mine[0] >= theirs[1]:
            return False
        return (self - other).value().sign() < 0

    def floor(self) -> int:
        low, high = self.bounds()
        floor = low >> self.basis.bits
        return floor if floor == high >> self.basis.bits else self.value().floor()

    def fractional_part(self) -> Vector:
        return self.plus(-self.floor())

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Vector) and self.coordinates == other.coordinates

    def __hash__(self) -> int:
        return hash(frozenset(self.coordinates))

    def row(self) -> sympy.Matrix:
        """The coordinates, as a row of the paper's tables."""
        dimensions = range(len(self.basis.values))
        return sympy.Matrix([[rational_to_sympy(fmpq(self[n])) for n in dimensions]])

    def to_sympy(self) -> sympy.Expr:
        return self.value().to_sympy()

    def __repr__(self) -> str:
        labels = self.basis.labels
        terms = (
            str(c) if n == RATIONAL else {1: "", -1: "-"}.get(c, f"{c}·") + labels[n]
            for n, c in sorted(self.coordinates.items())
        )
        return " + ".join(terms).replace("+ -", "- ") or "0"
