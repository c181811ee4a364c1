"""The basis [1, ε, b₀(s)…, b*(s)…], and numbers as rational vectors over it."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Sequence
from functools import cached_property
from operator import itemgetter
from typing import Any, TypeAlias, cast

import sympy
from flint import fmpq

from counterboost.exact.by_value import ByValue
from counterboost.exact.circle import Ring
from counterboost.exact.convert import real
from counterboost.exact.long_numbers import rational_to_sympy
from counterboost.exact.real import Real, Valued
from counterboost.exact.surd import Surd
from counterboost.exact.ties import is_number, order
from counterboost.outcomes import BadInput, shorten
from counterboost.paper.model.contexts import Contexts
from counterboost.paper.model.policy import Policy

Coordinate: TypeAlias = "int | fmpq"
Coordinates: TypeAlias = "dict[int, Coordinate]"
"""Those that are not 0, by dimension."""

LOOSEST = 1 << 40
RATIONAL, EPSILON = 0, 1
"""The first two dimensions."""


class Basis(ByValue):
    """1, ε, the start boosts and the target boosts, each also held in fixed point."""

    is_independent = True
    """False where Lemma 4 was not asked to ensure that. Then no shortcut may rely on it."""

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
        # Fewer bits would give the same answers, but need exact arithmetic more often.
        self.bits = bits or 96 + 2 * max(value.bit_length() for value in self.values)
        self.fixed_point = [(value * (1 << self.bits)).floor() for value in self.values]
        self._nudges: dict[int, tuple[fmpq, Vector]] = {}
        self._name_vectors(len(self.values))

    @property
    def _key(self) -> Hashable:
        return self.contexts, self.values, self.bits

    def require_same(self, other: Basis) -> None:
        if self != other:
            raise BadInput(
                "these vectors come from runs with different bases, so their sum is no vector; "
                "take each one's .to_sympy() first"
            )

    def _name_vectors(self, dimensions: int) -> None:
        units = [self.multiple(1, dimension) for dimension in range(dimensions)]
        self.zero, self.epsilon = self.multiple(0), units[EPSILON]
        self.starts = units[self.first_start : self.first_target]
        self.targets = units[self.first_target :]

    def multiple(self, amount: Coordinate, dimension: int = RATIONAL) -> Vector:
        """So much of one number of the basis."""
        return Vector(self, {dimension: amount} if amount else {})

    def nudge(self, q: fmpq) -> Vector:
        """qε. Few values of q come up, and they are the same objects again and again."""
        if (known := self._nudges.get(id(q))) is None or known[0] is not q:
            known = self._nudges[id(q)] = q, self.multiple(q, EPSILON)
        return known[1]

    def meeting(self, rising: int, fixed: int, k: Coordinate) -> Vector:
        """The lift at which b(rising) − b(fixed) is k."""
        start, target = self.first_start + rising, self.first_target + fixed
        near = self.fixed_point[target] - self.fixed_point[start] + (k << self.bits)
        coordinates = {target: 1, start: -1, RATIONAL: k} if k else {target: 1, start: -1}
        return Vector(self, coordinates, near - 1, near + 1)

    def floors(self, rising: int, fixed: int, lift: Vector) -> tuple[int, int]:
        """⌊b(rising) − b(fixed)⌋ at that lift, and ⌊b(fixed) − b(rising)⌋."""
        start, target = self.first_start + rising, self.first_target + fixed
        near = self.fixed_point[start] - self.fixed_point[target]
        floor = (lift.low + near - 2) >> self.bits
        if floor == (lift.high + near + 1) >> self.bits:  # the gap's bounds hold no whole number
            return floor, -floor - 1
        gap = self.starts[rising] + lift - self.targets[fixed]
        return gap.floor(), (-gap).floor()

    @cached_property
    def rings(self) -> tuple[Ring[Vector], Ring[Vector]]:
        """The starts on a circle, and the targets."""
        return Ring(self.starts, self.start.circle), Ring(self.targets, self.target.circle)

    @cached_property
    def arrivals(self) -> list[tuple[Vector, int]]:
        """The lift at which each context reaches its target, the least first."""
        lifts = (target - start for start, target in zip(self.starts, self.targets))
        return sorted(zip(lifts, range(self.contexts.count)), key=itemgetter(0))

    @property
    def labels(self) -> list[str]:
        names = self.contexts.names
        return ["1", "ε", *(f"b₀({s})" for s in names), *(f"b*({s})" for s in names)]

    def owner(self, dimension: int) -> int:
        """The context to which a dimension other than the first two belongs."""
        return (dimension - self.first_start) % self.contexts.count

    def __repr__(self) -> str:
        return f"<Basis of 1, ε, and the starts and targets of {self.contexts.count:,} contexts>"

    def to_sympy(self) -> sympy.Matrix:
        return sympy.Matrix([value.to_sympy() for value in self.values])


def _bounds(basis: Basis, coordinates: Coordinates) -> tuple[int, int]:
    centre = error = 0
    for dimension, c in coordinates.items():
        above, below = (c, 1) if type(c) is int else (int(c.numerator), int(c.denominator))
        centre += above * basis.fixed_point[dimension] // below
        error += abs(above) if below == 1 else abs(above) // below + 2
    return centre - error, centre + error


class Vector(Valued):
    """A number of the proof, as a rational combination of 1, ε, the start boosts and the targets.

    After Lemma 4 those are independent over the rationals, so the combination is unique. `row()`
    gives a row of the paper's tables, and `star(s)` the entry for the target of context s. It
    prints with b₀(s) for the start boost of context s, and b*(s) for its target.

    It is also a number, for `float`, `round`, `sympify`, `cb.sign` and the like. Vectors compare
    and hash by value, whatever run they come from. Sums and products with rationals give vectors,
    and so do sums of two vectors, which must have the same basis.

    Attributes
    ----------
    epsilon : sympy.Rational
        The entry in the ε dimension.

    Examples
    --------
    >>> import counterboost as cb
    >>> boost = cb.replay(cb.example("paper-example")).steps[1].after.boost(0)
    >>> boost
    -2 + 1/1000·ε + b₀(1) - b₀(2) + b*(4) ≈ 12.310
    >>> boost.epsilon, boost.star(3), boost.to_sympy().evalf(5)
    (1/1000, 1, 12.310)
    >>> 2 * boost + 4, cb.floor(boost)
    (1/500·ε + 2·b₀(1) - 2·b₀(2) + 2·b*(4) ≈ 28.620, 12)
    """

    __slots__ = ("basis", "coordinates", "high", "low")

    def __init__(
        self,
        basis: Basis,
        coordinates: Coordinates,
        low: int | None = None,
        high: int = 0,
    ) -> None:
        """low ≤ value·2^bits ≤ high. Sums pass their bounds on, until those grow loose."""
        self.basis, self.coordinates = basis, coordinates
        if low is None or high - low > LOOSEST:
            low, high = _bounds(basis, coordinates)
        self.low, self.high = low, high

    def __getitem__(self, dimension: int) -> Coordinate:
        return self.coordinates.get(dimension, 0)

    __iter__ = None  # every dimension has a coordinate, so indexing would never end

    def _with(self, number: Any, operation: Callable[[fmpq], Any]) -> Any:
        """An operand that is not rational is left to its own class, such as sympy's."""
        exact = real(number).rational() if is_number(number) else None
        return NotImplemented if exact is None else operation(exact)

    def _order(self, number: Any, signs: tuple[int, ...]) -> Any:
        return order(self, number) in signs if is_number(number) else NotImplemented

    def __mul__(self, factor: Any) -> Any:
        def scaled(by: fmpq) -> Vector:
            terms = (self.basis.multiple(c * by, n) for n, c in self.coordinates.items())
            return sum(terms, self.basis.zero)

        return self._with(factor, scaled)

    __rmul__ = __mul__

    def __truediv__(self, divisor: Any) -> Any:
        return self._with(divisor, lambda by: self * (1 / by))

    def __neg__(self) -> Vector:
        return self.basis.zero - self

    def __abs__(self) -> Vector:
        return max(self, -self)

    def __radd__(self, number: Any) -> Any:
        return self._with(number, self.plus)

    def __rsub__(self, number: Any) -> Any:
        return self._with(number, (-self).plus)

    def __add__(self, other: Any) -> Vector:
        if not isinstance(other, Vector):
            return cast(Vector, self.__radd__(other))
        if other.basis is not self.basis:
            self.basis.require_same(other.basis)
        coordinates = self.coordinates.copy()
        for dimension, c in other.coordinates.items():
            if dimension not in coordinates:
                coordinates[dimension] = c
            elif total := coordinates.pop(dimension) + c:
                coordinates[dimension] = total
        return Vector(self.basis, coordinates, self.low + other.low, self.high + other.high)

    def __sub__(self, other: Any) -> Vector:
        if not isinstance(other, Vector):
            return cast(Vector, self._with(other, lambda amount: self.plus(-amount)))
        if other.basis is not self.basis:
            self.basis.require_same(other.basis)
        coordinates = self.coordinates.copy()
        for dimension, c in other.coordinates.items():
            if dimension not in coordinates:
                coordinates[dimension] = -c
            elif total := coordinates.pop(dimension) - c:
                coordinates[dimension] = total
        return Vector(self.basis, coordinates, self.low - other.high, self.high - other.low)

    @property
    def epsilon(self) -> sympy.Rational:
        """The entry in the ε dimension."""
        return rational_to_sympy(fmpq(self[EPSILON]))

    def star(self, context: int | str) -> sympy.Rational:
        """The entry in the dimension of the target of the context with that index or name."""
        dimension = self.basis.first_target + self.basis.contexts.number(context)
        return rational_to_sympy(fmpq(self[dimension]))

    def plus(self, amount: Coordinate, dimension: int = RATIONAL) -> Vector:
        return self + self.basis.multiple(amount, dimension)

    def value(self) -> Surd:
        values = self.basis.values
        return sum((values[n] * c for n, c in self.coordinates.items()), Surd())

    def bounds(self) -> tuple[int, int]:
        return self.low, self.high

    def as_real(self) -> Real:
        return self.value()

    def __bool__(self) -> bool:
        return self.as_real().sign() != 0

    def __gt__(self, other: Any) -> Any:
        return other < self if isinstance(other, Vector) else self._order(other, (1,))

    def __le__(self, other: Any) -> Any:
        return self._order(other, (-1, 0))

    def __ge__(self, other: Any) -> Any:
        return self._order(other, (0, 1))

    def __lt__(self, other: Any) -> bool:
        if not isinstance(other, Vector) or other.basis is not self.basis:
            return cast(bool, self._order(other, (-1,)))
        if self.high < other.low:
            return True
        if self.low >= other.high or self.coordinates == other.coordinates:
            return False
        return (self - other).value().sign() < 0

    def floor(self) -> int:
        floor = self.low >> self.basis.bits
        if floor == self.high >> self.basis.bits:
            return floor
        whole = floor + 1  # At a crossing the gap is exactly the whole number within its bounds.
        if self.coordinates == ({RATIONAL: whole} if whole else {}):
            return whole
        return self.value().floor()

    def fractional_part(self) -> Vector:
        floor, coordinates = self.floor(), self.coordinates.copy()
        if rest := coordinates.pop(RATIONAL, 0) - floor:
            coordinates[RATIONAL] = rest
        drop = floor << self.basis.bits
        return Vector(self.basis, coordinates, self.low - drop, self.high - drop)

    def __eq__(self, other: object) -> bool:
        if isinstance(other, Vector) and other.basis is self.basis:
            if self.coordinates == other.coordinates:
                return True
            if self.high < other.low or other.high < self.low:
                return False
        return self._order(other, (0,)) is True

    def __hash__(self) -> int:
        return hash(self.value())

    def row(self) -> sympy.Matrix:
        """The coordinates, as a row of the paper's tables."""
        dimensions = range(self.basis.first_target + self.basis.contexts.count)
        return sympy.Matrix([[rational_to_sympy(fmpq(self[n])) for n in dimensions]])

    def to_sympy(self) -> sympy.Expr:
        return self.value().to_sympy()

    def briefly(self) -> str:
        """The value, for a sentence."""
        exact = (value := self.as_real()).rational()
        is_short = exact is not None and exact.height_bits() < 32
        return str(exact) if is_short else f"{shorten(value.fixed(6))}…"

    def __format__(self, spec: str) -> str:
        return format(self.to_sympy(), spec) if spec else str(self)

    def __repr__(self) -> str:
        return f"{self} ≈ {self.value().fixed(3)}"

    def __str__(self) -> str:
        labels = self.basis.labels
        terms = (
            str(c) if n == RATIONAL else {1: "", -1: "-"}.get(c, f"{c}·") + labels[n]
            for n, c in sorted(self.coordinates.items())
        )
        return " + ".join(terms).replace("+ -", "- ") or "0"
