"""Compiling with numba. Importing this module loads it."""

from collections.abc import Callable
from contextlib import suppress
from typing import Any, TypeVar, cast

from numba import njit
from numba.core.caching import FunctionCache
from numba.extending import register_jitable

Function = TypeVar("Function", bound=Callable[..., Any])


class _ForgivingCache(FunctionCache):  # type: ignore[misc]
    """A cache file that is empty, damaged or unwritable costs one compilation, and no more."""

    def load_overload(self, *arguments: Any) -> Any:
        try:
            return super().load_overload(*arguments)
        except Exception:
            with suppress(OSError):
                self.flush()  # a damaged index would also stop the new code from being kept
            return None

    def save_overload(self, *arguments: Any) -> None:
        with suppress(Exception):
            super().save_overload(*arguments)


def _kept(function: Function, **options: bool) -> Function:
    dispatcher = njit(nogil=True, **options)(function)
    # This is what `cache=True` does, with our class. If numba renames it, nothing is kept.
    with suppress(RuntimeError):  # numba found no folder that it may write to
        dispatcher._cache = _ForgivingCache(function)
    return cast(Function, dispatcher)


def compiled(function: Function) -> Function:
    """The function in machine code, which is kept between runs if there is anywhere to keep it."""
    return _kept(function)


def borrowing(function: Function) -> Function:
    """`compiled`, if it makes no array. Then no call counts references to those it is passed."""
    return _kept(function, _nrt=False)


def inlined(function: Function) -> Function:
    """A small helper of a hot loop, built into its compiled callers. From Python it runs as is."""
    return cast(Function, register_jitable(_nrt=False, forceinline=True)(function))
