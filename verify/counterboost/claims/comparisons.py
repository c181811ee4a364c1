"""While a user's predicate runs, Python's own operators give the mathematical answer.

sympy's `==` compares how two numbers are written, so it calls two forms of one ratio unequal. And
every verdict is a non-empty word, so `assert verdict` and `all(verdicts)` pass when it is
"refuted". Neither can be mended for good: sympy relies on its `==`, and its `Rational` gives the
other operand no say. So the operators are replaced for the length of a hunt, and even then they
change only for a call that comes straight from the user's code, in the hunt's own thread.
"""

import sys
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from numbers import Rational
from threading import get_ident
from typing import Any
from unittest.mock import patch

import sympy

from counterboost.exact.convert import difference, real
from counterboost.outcomes import BadInput, Undecided, Verdict

_OWN_MEANING = frozenset(("sympy", "mpmath", "counterboost", "hypothesis"))
"""Packages whose code means by `==` what sympy does."""
_CLASSES = (sympy.Basic, sympy.Rational, sympy.Integer, sympy.NumberSymbol)
"""Those that define `==` for exact real numbers."""


def _is_from_user(thread: int) -> bool:
    """Whether the user's code called the operator that calls this."""
    module = str(sys._getframe(2).f_globals.get("__name__"))
    return module.partition(".")[0] not in _OWN_MEANING and get_ident() == thread


def _is_exact_number(value: object) -> bool:
    if isinstance(value, sympy.Expr):
        return bool(value.is_number) and not value.has(sympy.Float)
    return isinstance(value, Rational)


def _are_equal_in_disguise(left: object, right: object) -> bool:
    """For two values that sympy calls unequal."""
    if isinstance(left, Rational) and isinstance(right, Rational):
        return False
    try:
        numbers = _is_exact_number(left) and _is_exact_number(right)
        return numbers and difference(real(left), real(right)).sign() == 0
    except BadInput:  # one is not real
        return False
    except Undecided as reason:
        raise Undecided(f"the two sides of an == or != may be exactly equal: {reason}") from None


@contextmanager
def mathematical_operators(on_disguise: Callable[[], None]) -> Iterator[None]:
    """`on_disguise` is told when sympy would have been wrong. Hold hypothesis's lock first."""
    thread = get_ident()

    def mended(written: Callable[[Any, Any], Any], if_equal: bool) -> Callable[[Any, Any], Any]:
        def operator(left: Any, right: Any) -> Any:
            answer = written(left, right)
            may_be_wrong = answer is not if_equal and _is_from_user(thread)
            if may_be_wrong and _are_equal_in_disguise(left, right):
                on_disguise()
                return if_equal
            return answer

        return operator

    def truth(verdict: Verdict) -> bool:
        if not _is_from_user(thread):
            return True
        if verdict is Verdict.UNDECIDED:
            raise Undecided("the predicate used a verdict of `undecided` as a truth value")
        return verdict is Verdict.HOLDS

    with ExitStack() as undo:
        for kind in _CLASSES:
            for name, if_equal in (("__eq__", True), ("__ne__", False)):
                undo.enter_context(patch.object(kind, name, mended(getattr(kind, name), if_equal)))
        undo.enter_context(patch.object(Verdict, "__bool__", truth, create=True))
        yield
