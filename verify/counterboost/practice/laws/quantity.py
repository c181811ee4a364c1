"""Arithmetic on real numbers that are not surds, such as the moments of a Weibull law."""

from __future__ import annotations

from typing import Any

import sympy

from counterboost.exact.convert import real
from counterboost.exact.real import Arithmetic
from counterboost.exact.symbolic import Symbolic


def _form(number: Any) -> sympy.Expr:
    return number.expression if isinstance(number, Symbolic) else real(number).to_sympy()


class Quantity(Symbolic, Arithmetic):
    """Has the operators of `Surd`, with itself on the left of one. `==` compares the formulas."""

    @classmethod
    def of(cls, number: Any) -> Quantity:
        return cls(_form(number))

    def __reduce__(self) -> tuple[Any, ...]:
        return Quantity, (self.expression,)

    def __add__(self, other: Any) -> Quantity:
        return Quantity(self.expression + _form(other))

    def __mul__(self, other: Any) -> Quantity:
        return Quantity(self.expression * _form(other))

    __radd__ = __add__
    __rmul__ = __mul__

    def __sub__(self, other: Any) -> Quantity:
        return Quantity(self.expression - _form(other))

    def __rsub__(self, other: Any) -> Quantity:
        return Quantity(_form(other) - self.expression)

    def __truediv__(self, other: Any) -> Quantity:
        return Quantity(self.expression / _form(other))

    def __rtruediv__(self, other: Any) -> Quantity:
        return Quantity(_form(other) / self.expression)

    def __pow__(self, exponent: int) -> Quantity:
        return Quantity(self.expression**exponent)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Quantity) and bool(self.expression == other.expression)

    def __hash__(self) -> int:
        return hash(self.expression)

    def __lt__(self, other: Any) -> bool:
        return real(self.expression - _form(other)).sign() < 0

    def __gt__(self, other: Any) -> bool:
        return real(self.expression - _form(other)).sign() > 0
