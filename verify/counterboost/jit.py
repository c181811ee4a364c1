"""Compiling with numba. Importing this module loads it."""

from collections.abc import Callable
from typing import Any, TypeVar, cast

from numba import njit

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
    """For a small helper of a hot loop, where a call would cost more than the work."""
    return cast(Function, njit(_nrt=False, forceinline=True)(function))
