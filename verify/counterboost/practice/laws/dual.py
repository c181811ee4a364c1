"""A value with its derivative, so that a formula in any field also gives its slope."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any


@dataclass(frozen=True)
class Dual:
    value: Any
    slope: Any = 0

    def __add__(self, other: Dual | int) -> Dual:
        other = _dual(other)
        return Dual(self.value + other.value, self.slope + other.slope)

    def __mul__(self, other: Dual | int) -> Dual:
        other = _dual(other)
        return Dual(self.value * other.value, self.slope * other.value + self.value * other.slope)

    def __truediv__(self, other: Dual) -> Dual:
        quotient = self.value / other.value
        return Dual(quotient, (self.slope - quotient * other.slope) / other.value)

    def __pow__(self, exponent: int) -> Dual:
        lower = self.value ** (exponent - 1)
        return Dual(lower * self.value, lower * self.slope * exponent)

    def __rtruediv__(self, other: int) -> Dual:
        return Dual(other) / self

    __radd__ = __add__
    __rmul__ = __mul__

    def __sub__(self, other: Dual | int) -> Dual:
        return self + other * -1

    def __rsub__(self, other: int) -> Dual:
        return self * -1 + other


def _dual(value: Dual | int) -> Dual:
    return value if isinstance(value, Dual) else Dual(value)
