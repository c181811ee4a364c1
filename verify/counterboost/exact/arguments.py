"""Whole numbers, lists and matrices, in whichever type a caller has them."""

from collections.abc import Iterable, Mapping
from contextlib import suppress
from typing import Any

import sympy

from counterboost.exact.convert import real
from counterboost.exact.real import Real
from counterboost.outcomes import BadInput

_NOT_LISTS = (int, str, bytes, Real, Mapping)


def whole_number(value: object, name: str, least: int, most: int) -> int:
    """Any number with a whole value will do, as 1e6 does."""
    if type(value) is not int:
        exact = None
        with suppress(BadInput):
            exact = real(value).rational()
        if exact is None or exact.q != 1:
            raise BadInput(f"{name} must be a whole number")
        value = int(exact.p)
    if not least <= value <= most:
        raise BadInput(f"{name} must be from {least:,} to the limit of {most:,}")
    return value


def _is_list(value: object) -> bool:
    if isinstance(value, _NOT_LISTS) or getattr(value, "ndim", None) == 0:
        return False
    return isinstance(value, Iterable | sympy.MatrixBase)


def _items(value: Any, name: str) -> list[Any]:
    if not _is_list(value):
        raise BadInput(f"{name} must be a list, not {type(value).__name__}")
    if isinstance(value, sympy.MatrixBase):
        return list(value.tolist())
    # Not numpy's `tolist`, which would widen a float32. The rows of an np.matrix stay matrices.
    return list(getattr(value, "A", value))


def listed(value: object, name: str) -> list[Any]:
    """A list, or a matrix with one row or one column."""
    items = _items(value, name)
    if not any(map(_is_list, items)):
        return items
    table = rows(items, name)
    if len(table) > 1 and any(len(row) != 1 for row in table):
        raise BadInput(f"{name} must be a list, or a matrix with one row or one column")
    return [item for row in table for item in row]


def rows(value: object, name: str) -> list[list[Any]]:
    table = [_items(row, f"each row of {name}") for row in _items(value, name)]
    # A row may itself be a matrix with one row or one column.
    return [listed(row, f"each row of {name}") for row in table]
