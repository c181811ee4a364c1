"""A number with no closed form, as sympy holds it. Equal numbers are one atom.

There is no table of atoms. The hash is the number's own leading bits, so equal numbers get the same
one in any process. `==` then asks for a proof, which is rarely needed unless the two are equal.
"""

from __future__ import annotations

import sys
from typing import TYPE_CHECKING, Any

import sympy
from sympy.core.relational import _eval_is_eq, _eval_is_ge
from sympy.multipledispatch import halt_ordering, restart_ordering

if TYPE_CHECKING:
    from counterboost.exact.real import Real


class Enclosure(sympy.AtomicExpr):  # type: ignore[misc]
    """`.evalf(n)` refines it to n digits. A comparison is right, or raises `Undecided`."""

    is_number = True
    is_real = True
    is_commutative = True
    value: Real

    def __new__(cls, value: Real) -> Any:
        atom = super().__new__(cls)
        atom.value = value
        return atom

    def __reduce_ex__(self, _protocol: object) -> tuple[Any, ...]:
        return Enclosure, (self.value,)

    def __deepcopy__(self, _memo: object) -> Any:
        return self

    def _hashable_content(self) -> tuple[int, ...]:
        return self.value.leading_bits

    def __hash__(self) -> int:
        return hash(self._hashable_content())

    def __eq__(self, other: object) -> bool:
        return self._equals(other, sys._getframe(1).f_globals)

    def __ne__(self, other: object) -> bool:
        return not self._equals(other, sys._getframe(1).f_globals)

    def _equals(self, other: object, caller: dict[str, Any]) -> bool:
        """sympy asks in order to gather like terms, where two atoms for one number do no harm."""
        from counterboost.exact import ties

        if str(caller.get("__name__")).startswith(("sympy.", "counterboost.")):
            return isinstance(other, Enclosure) and ties.quickly_equal(self.value, other.value)
        return ties.is_number(other) and ties.order(self, other) == 0

    def _eval_evalf(self, bits: int) -> sympy.Float:
        if self.value.sign() == 0:
            return sympy.Float(0, precision=bits)
        near = self.value.approximation(bits)
        return sympy.Rational(int(near.p), int(near.q))._eval_evalf(bits)

    def _sympystr(self, _printer: object) -> str:
        return self.value.printed()

    def _latex(self, _printer: object) -> str:
        return self.value.printed(latex=True)


def _order(left: sympy.Expr, right: sympy.Expr) -> int | None:
    """None leaves the question to sympy."""
    from counterboost.exact import ties

    if not (left.has(Enclosure) or right.has(Enclosure)):
        return None
    return ties.order(left, right) if ties.is_number(left) and ties.is_number(right) else None


def _is_at_least(left: sympy.Expr, right: sympy.Expr) -> bool | None:
    return None if (order := _order(left, right)) is None else order >= 0


def _is_equal(left: sympy.Expr, right: sympy.Expr) -> bool | None:
    return None if (order := _order(left, right)) is None else order == 0


# These are sympy's hooks for `Eq` and for the four orders. It asks p/q < x as p < q·x.
_KINDS = sympy.Rational, sympy.Float, sympy.NumberSymbol, sympy.Add, sympy.Mul, sympy.Pow, sympy.log
_PAIRS = [(Enclosure, kind) for kind in (Enclosure, *_KINDS)] + [(sympy.Integer, sympy.Mul)]
halt_ordering()  # or sympy would sort all its rules again for each pair
for _pair in {*_PAIRS, *(pair[::-1] for pair in _PAIRS)}:
    _eval_is_eq.add(_pair, _is_equal)
    _eval_is_ge.add(_pair, _is_at_least)
restart_ordering()
