"""Compiling with numba. Importing this module loads it."""

from collections.abc import Callable
from typing import Any, TypeVar, cast

from numba import njit
from numba.extending import register_jitable

Function = TypeVar("Function", bound=Callable[..., Any])


def _kept(function: Function, **options: bool) -> Function:
    try:
        return cast(Function, njit(cache=True, nogil=True, **options)(function))
    except RuntimeError:  # numba found no folder that it may write to
        return cast(Function, njit(nogil=True, **options)(function))


def compiled(function: Function) -> Function:
    """The function in machine code, which is kept between runs if there is anywhere to keep it."""
    return _kept(function)


def borrowing(function: Function) -> Function:
    """`compiled`, if it makes no array. Then no call counts references to those it is passed."""
    return _kept(function, _nrt=False)


def inlined(function: Function) -> Function:
    """A small helper of a hot loop, built into its compiled callers. From Python it runs as is."""
    return cast(Function, register_jitable(_nrt=False, forceinline=True)(function))
