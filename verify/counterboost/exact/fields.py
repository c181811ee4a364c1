"""What a formula may do with its numbers, whichever field it runs in.

A formula runs on rationals, surds, intervals, polynomials and sympy's symbols. So it may only add,
subtract, multiply, divide and take powers. Above all it may not compare: for an interval, `<` is
False when it does not know.
"""

from __future__ import annotations

from typing import Any, Protocol, cast


class Scalar(Protocol):
    """An element of a field. The other operand is one of the same field, or a rational."""

    def __add__(self, other: Any, /) -> Scalar: ...
    def __radd__(self, other: Any, /) -> Scalar: ...
    def __sub__(self, other: Any, /) -> Scalar: ...
    def __rsub__(self, other: Any, /) -> Scalar: ...
    def __mul__(self, other: Any, /) -> Scalar: ...
    def __rmul__(self, other: Any, /) -> Scalar: ...
    def __truediv__(self, other: Any, /) -> Scalar: ...
    def __rtruediv__(self, other: Any, /) -> Scalar: ...
    def __pow__(self, exponent: Any, /) -> Scalar: ...


class Analytic(Scalar, Protocol):
    """An interval, a power series or an array of floats: a scalar that also has e^x."""

    def exp(self) -> Scalar: ...


def exp(x: Scalar) -> Scalar:
    """For a transform that is not a rational function, which is never run in an exact field."""
    return cast(Analytic, x).exp()
