"""Compiling with numba. Importing this module loads it."""

from collections.abc import Callable
from typing import Any, TypeVar, cast

from numba import njit

Function = TypeVar("Function", bound=Callable[..., Any])


def inlined(function: Function) -> Function:
    """For a small helper of a hot loop, where a call would cost more than the work."""
    return cast(Function, njit(inline="always")(function))


def compiled(function: Function) -> Function:
    """The function in machine code, which is kept between runs if there is anywhere to keep it."""
    try:
        return cast(Function, njit(cache=True, nogil=True)(function))
    except RuntimeError:  # numba found no folder that it may write to
        return cast(Function, njit(nogil=True)(function))
