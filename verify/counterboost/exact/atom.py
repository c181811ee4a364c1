"""A number with no closed form, as sympy holds it. Equal numbers are one atom.

The atom is a `NumberSymbol`, as `EulerGamma` is. It is positive, and a negative number is −1 times
one. There is no table of atoms. The hash is the number's own leading bits, so equal numbers get the
same one in any process. `==` then asks for a proof, which is rarely needed unless they are equal.
"""

from __future__ import annotations

import sys
from collections.abc import Callable
from contextlib import suppress
from math import ceil, floor
from operator import neg
from typing import Any, ClassVar

import mpmath
import sympy
from mpmath.libmp import from_rational
from sympy.multipledispatch import dispatch
from sympy.printing.precedence import PRECEDENCE

from counterboost.outcomes import Undecided

DOUBLE_DIGITS = 17
MPMATH_DIGITS = 100
"""Code for mpmath holds at least so many, for it may be run at a higher precision later."""


class Compared(sympy.Expr):  # type: ignore[misc]
    """A number that we return. A comparison with it is right, or raises `Undecided`.

    To compare, both sides are turned into `Real`s, which in turn make atoms. So the two functions
    that do it are not imported here, but handed down from `ties` by this package's `__init__`.
    """

    __slots__ = ()
    order: ClassVar[Callable[[object, object], int | None]]
    """The sign of left − right, or None if one is not a real number that we can bound."""
    proved_equal: ClassVar[Callable[[Any, Any], bool]]

    def is_written_as(self, other: object) -> bool:
        """What sympy means by `==`: one may stand for the other in a formula."""
        raise NotImplementedError

    def __eq__(self, other: object) -> bool:
        return self._equals(other, sys._getframe(1).f_globals)

    def __ne__(self, other: object) -> bool:
        return not self._equals(other, sys._getframe(1).f_globals)

    def _equals(self, other: object, caller: dict[str, Any]) -> bool:
        """sympy asks in order to gather like terms, and a sum must not raise `Undecided`."""
        if self.is_written_as(other):
            return True
        is_algebra = str(caller.get("__name__")).startswith(("sympy.", "counterboost."))
        return not is_algebra and Compared.order(self, other) == 0

    def _eval_Eq(self, other: object) -> bool | None:
        return None if (order := Compared.order(self, other)) is None else order == 0

    def _relation(self, other: Any, signs: tuple[int, ...], otherwise: Callable[[Any], Any]) -> Any:
        order = Compared.order(self, other)
        return otherwise(other) if order is None else sympy.sympify(order in signs)

    def __lt__(self, other: Any) -> Any:
        return self._relation(other, (-1,), super().__lt__)

    def __le__(self, other: Any) -> Any:
        return self._relation(other, (-1, 0), super().__le__)

    def __gt__(self, other: Any) -> Any:
        return self._relation(other, (1,), super().__gt__)

    def __ge__(self, other: Any) -> Any:
        return self._relation(other, (0, 1), super().__ge__)

    def __ceil__(self) -> int:
        below: int = floor(-self)
        return -below

    def __int__(self) -> int:
        return floor(self) if self >= 0 else ceil(self)


class Enclosure(Compared, sympy.NumberSymbol):  # type: ignore[misc]
    """`.evalf(n)` refines it to n digits. Its `value` is a `Real`."""

    is_real = True
    value: Any

    def __new__(cls, value: Any) -> Any:
        atom = super().__new__(cls)
        atom.value = value
        return atom

    def __reduce_ex__(self, _protocol: object) -> tuple[Any, ...]:
        return Enclosure, (self.value,)

    def __deepcopy__(self, _memo: object) -> Any:
        return self

    def _hashable_content(self) -> tuple[int, ...]:
        return tuple(self.value.leading_bits)

    def __hash__(self) -> int:
        return hash(self._hashable_content())

    def is_written_as(self, other: object) -> bool:
        return isinstance(other, Enclosure) and Compared.proved_equal(self.value, other.value)

    def __neg__(self) -> Any:
        return Negative(-1, self, evaluate=False)

    def _eval_is_positive(self) -> bool | None:
        """Asked and not declared, because the sign of a number very near 0 may be unknown."""
        with suppress(Undecided):
            return bool(self.value.sign() > 0)
        return None

    def __floor__(self) -> int:
        return int(self.value.floor())

    def approximation_interval(self, _kind: type) -> tuple[sympy.Integer, sympy.Integer]:
        """sympy's `floor` and `ceiling` read this."""
        return sympy.Integer(floor(self)), sympy.Integer(ceil(self))

    def _as_mpf_val(self, bits: int) -> Any:
        if self.value.sign() == 0:
            return from_rational(0, 1, bits)
        near = self.value.approximation(bits)
        return from_rational(int(near.p), int(near.q), bits, "n")

    def _sympystr(self, _printer: object) -> str:
        return str(self.value.printed())

    @property
    def precedence(self) -> int:
        """With a power of ten in it, it needs brackets before it is raised to another."""
        has_power = "10^" in self.value.printed(latex=True)
        return int(PRECEDENCE["Mul"] + 1 if has_power else PRECEDENCE["Atom"])

    def _latex(self, _printer: object) -> str:
        return str(self.value.printed(latex=True))

    def _mathml_content(self, printer: Any, tag: str = "cn") -> Any:
        element = printer.dom.createElement(tag)
        element.appendChild(printer.dom.createTextNode(self.value.decimal(DOUBLE_DIGITS)))
        return element

    def _mathml_presentation(self, printer: Any) -> Any:
        return self._mathml_content(printer, "mn")

    def _mpmathcode(self, printer: Any) -> Any:
        return printer._print(self.evalf(max(mpmath.mp.dps + DOUBLE_DIGITS, MPMATH_DIGITS)))

    def _as_double(self, printer: Any) -> Any:
        """Code has no name for this constant, so it gets the digits."""
        return printer._print(self.evalf(DOUBLE_DIGITS))

    _lambdacode = _numexprcode = _ccode = _cxxcode = _fcode = _rcode = _rust_code = _as_double
    _javascript = _glsl = _julia = _octave = _mcode = _maple = _smtlib = _as_double


class Negative(Compared, sympy.Mul):  # type: ignore[misc]
    """−1 times an `Enclosure`. To sympy it is that product, and it compares as the atom does."""

    __slots__ = ()

    @property
    def func(self) -> type:
        return sympy.Mul  # type: ignore[no-any-return]

    def __hash__(self) -> int:
        return hash(sympy.Mul(*self.args, evaluate=False))

    def __reduce_ex__(self, _protocol: object) -> tuple[Any, ...]:
        return neg, (-self,)

    def is_written_as(self, other: object) -> bool:
        return isinstance(other, sympy.Mul) and bool(self.args == other.args)

    def __floor__(self) -> int:
        return int((-self).value.negated().floor())


_KINDS = sympy.Rational, sympy.Float, sympy.NumberSymbol, sympy.Add, sympy.Mul, sympy.Pow, sympy.log


@dispatch(Compared, (Compared, *_KINDS))
def _eval_is_ge(left: sympy.Expr, right: sympy.Expr) -> bool | None:
    """Under this name, `sympy.is_ge` asks a class for its order. It serves when ours is second."""
    return None if (order := Compared.order(left, right)) is None else order >= 0


@dispatch(_KINDS, Compared)  # type: ignore[no-redef]
def _eval_is_ge(left: sympy.Expr, right: sympy.Expr) -> bool | None:
    return None if (order := Compared.order(left, right)) is None else order >= 0
