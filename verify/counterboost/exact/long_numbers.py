"""Rationals as sympy numbers that print, even with more digits than Python will write."""

import sys
from typing import Any

import sympy
from flint import fmpq, fmpz
from sympy.printing.str import StrPrinter


def is_printable(number: int) -> bool:
    """Whether Python will print the integer: by default it stops at 4,300 digits."""
    limit = sys.get_int_max_str_digits()
    return not limit or number.bit_length() < 3.32 * limit


class _Long:
    """Prints through FLINT, and is otherwise the sympy number of the same value."""

    p: int
    q: int

    def _sympystr(self, _printer: object) -> str:
        return str(fmpq(self.p, self.q))

    def _latex(self, _printer: object) -> str:
        above, below = fmpz(abs(self.p)), fmpz(self.q)
        return "- " * (self.p < 0) + (f"{above}" if below == 1 else rf"\frac{{{above}}}{{{below}}}")

    def _pretty(self, printer: Any) -> Any:
        return printer.emptyPrinter(self)

    def __hash__(self) -> int:
        return hash(self.p if self.q == 1 else sympy.Rational.from_coprime_ints(self.p, self.q))

    def __reduce_ex__(self, _protocol: object) -> tuple[Any, ...]:
        return rational_to_sympy, (fmpq(self.p, self.q),)


class LongRational(_Long, sympy.Rational):  # type: ignore[misc]
    pass


class LongInteger(_Long, sympy.Integer):  # type: ignore[misc]
    pass


def rational_to_sympy(value: fmpq) -> sympy.Rational:
    above, below = int(value.p), int(value.q)
    if is_printable(above) and is_printable(below):
        return sympy.Rational.from_coprime_ints(above, below)
    return LongInteger(above) if below == 1 else LongRational.from_coprime_ints(above, below)


class _InFull(StrPrinter):  # type: ignore[misc]
    def _print_Rational(self, number: sympy.Rational) -> str:
        return str(fmpq(number.p, number.q))

    _print_Integer = _print_Rational


def in_full(expression: sympy.Expr) -> str:
    """As `str`, also if sympy has made a coefficient that Python will not print."""
    return str(_InFull({"order": None}).doprint(expression))
