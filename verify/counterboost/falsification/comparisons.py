"""While a user's predicate runs, Python's comparisons give the mathematical answer.

The numbers that we return compare rightly by themselves. Two things cannot: an expression that the
user builds from them, which sympy compares by how it is written, and a float, which sympy takes for
a binary fraction that equals no exact number. So sympy's operators are replaced for the length of a
hunt. They change only for a call that comes straight from the user's code, in the hunt's own
thread.
"""

import operator
import sys
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from numbers import Rational
from threading import get_ident
from typing import Any
from unittest.mock import patch

import sympy

from counterboost.exact.atom import Enclosure
from counterboost.exact.ties import is_number, order
from counterboost.outcomes import Undecided

_OWN_MEANING = frozenset(("sympy", "mpmath", "counterboost", "hypothesis"))
"""Packages whose code means by `==` what sympy does."""
_CLASSES = sympy.Basic, sympy.Expr, sympy.Number, sympy.Rational, sympy.Integer, sympy.Float
_EQUALITIES, _ORDERS = ("__eq__", "__ne__"), ("__lt__", "__le__", "__gt__", "__ge__")

Operator = Callable[[Any, Any], Any]


def _is_from_user(thread: int) -> bool:
    """Whether the user's code called the operator that calls this."""
    module = str(sys._getframe(2).f_globals.get("__name__"))
    return module.partition(".")[0] not in _OWN_MEANING and get_ident() == thread


def _mended(name: str, written: Operator, on_disguise: Callable[[], None]) -> Operator:
    thread, holds = get_ident(), getattr(operator, name)

    def mended(left: Any, right: Any) -> Any:
        is_plain = isinstance(left, Rational) and isinstance(right, Rational)
        if is_plain or not (_is_from_user(thread) and is_number(left) and is_number(right)):
            return written(left, right)
        if name in _EQUALITIES and written(left, right) is holds(0, 0):
            return holds(0, 0)
        try:
            sign = order(left, right)
        except Undecided as reason:
            if name in _ORDERS and not sympy.Tuple(left, right).has(Enclosure):
                return written(left, right)  # sympy knows functions for which we have no bound
            raise Undecided(f"the two sides of a comparison may be equal: {reason}") from None
        if name in _ORDERS:
            return sympy.true if holds(sign, 0) else sympy.false
        if sign == 0:
            on_disguise()
        return holds(sign, 0)

    return mended


@contextmanager
def mathematical_operators(on_disguise: Callable[[], None]) -> Iterator[None]:
    """`on_disguise` is told when sympy would have been wrong. Hold hypothesis's lock first."""
    with ExitStack() as undo:
        for kind in (*_CLASSES, sympy.NumberSymbol):
            for name in vars(kind).keys() & {*_EQUALITIES, *_ORDERS}:
                mended = _mended(name, getattr(kind, name), on_disguise)
                undo.enter_context(patch.object(kind, name, mended))
        yield
