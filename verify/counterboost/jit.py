"""Compiling with numba. Importing this module loads it.

Two things here are private to numba: its cache class, and the option `_nrt`. Each is looked for
first, so that a release without it costs only speed, or the mending of a damaged cache.
"""

from collections.abc import Callable
from contextlib import suppress
from typing import Any, TypeVar, cast

from numba import njit
from numba.extending import register_jitable

Function = TypeVar("Function", bound=Callable[..., Any])


def _forgiving_cache() -> type | None:
    """A cache whose file may be empty, damaged or unwritable, at the cost of one compilation."""
    try:
        from numba.core.caching import FunctionCache
    except ImportError:
        return None

    class ForgivingCache(FunctionCache):  # type: ignore[misc]
        def load_overload(self, *arguments: Any) -> Any:
            try:
                return super().load_overload(*arguments)
            except Exception:
                with suppress(Exception):
                    self.flush()  # a damaged index would also stop the new code from being kept
                return None

        def save_overload(self, *arguments: Any) -> None:
            with suppress(Exception):
                super().save_overload(*arguments)

    return ForgivingCache


def _without_reference_counts() -> dict[str, bool]:
    """The option for that, if numba still has it. An unknown one would fail at the first call."""
    try:
        from numba.core.cpu import CPUTargetOptions
    except ImportError:
        return {}
    return {"_nrt": False} if hasattr(CPUTargetOptions, "_nrt") else {}


_CACHE, _UNCOUNTED = _forgiving_cache(), _without_reference_counts()


def _kept(function: Function, **options: bool) -> Function:
    dispatcher = njit(nogil=True, **options)(function)
    with suppress(RuntimeError):  # numba found no folder that it may write to
        if _CACHE is not None and hasattr(dispatcher, "_cache"):
            dispatcher._cache = _CACHE(function)  # what `cache=True` does, with our class
        else:
            dispatcher = njit(nogil=True, cache=True, **options)(function)
    return cast(Function, dispatcher)


def compiled(function: Function) -> Function:
    """The function in machine code, which is kept between runs if there is anywhere to keep it."""
    return _kept(function)


def borrowing(function: Function) -> Function:
    """`compiled`, if it makes no array. Then no call counts references to those it is passed."""
    return _kept(function, **_UNCOUNTED)


def inlined(function: Function) -> Function:
    """A small helper of a hot loop, built into its compiled callers. From Python it runs as is."""
    return cast(Function, register_jitable(forceinline=True, **_UNCOUNTED)(function))
