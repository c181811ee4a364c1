"""The values and labels of other libraries' columns and data frames, none of which is imported."""

from array import array
from collections.abc import Hashable
from math import prod
from numbers import Integral
from typing import Any

import numpy as np

from counterboost.outcomes import BadInput

MAX_SPARSE_ENTRIES = 10**7


def is_frame(value: Any) -> bool:
    """Of pandas, polars or Arrow. Iterating over one gives its columns, or their labels."""
    return hasattr(type(value), "columns") and len(getattr(value, "shape", ())) == 2


def is_sparse(value: Any) -> bool:
    return hasattr(value, "toarray")


def is_missing(value: Any) -> bool:
    """None, or a nan of numpy or pandas."""
    if value is None or type(value).__name__ in ("NAType", "NaTType", "MaskedConstant"):
        return True
    return bool(value != value)


def _as_array(column: Any) -> Any:
    if hasattr(getattr(column, "type", None), "index_type"):
        column = column.cast(column.type.value_type)  # Arrow would make a null the last category
    values = np.asarray(column)
    if values.ndim == 1 and values.dtype.kind == "f" and np.isnan(values).any():
        # Whole numbers turn into floats only to make room for a nan.
        items = column.to_pylist() if hasattr(column, "to_pylist") else list(column)
        if all(isinstance(x, Integral) or is_missing(x) for x in items):
            return items
    return values


def values_of(column: Any) -> Any:
    """As an array, if it can be one: iterating over the column itself would widen a float32."""
    if is_sparse(column):  # each row of a sparse matrix is again a sparse matrix
        if prod(column.shape) > MAX_SPARSE_ENTRIES:
            raise BadInput(f"a sparse matrix may have {MAX_SPARSE_ENTRIES:,} entries, zeros too")
        return column.toarray()
    is_column = hasattr(column, "__array__") or isinstance(column, memoryview)
    is_column |= isinstance(column, array) and column.typecode == "f"
    if isinstance(column, np.matrix) or (is_column and not isinstance(column, np.ndarray)):
        return _as_array(column)
    return column.to_numpy() if hasattr(column, "to_numpy") else column


def columns_of(frame: Any) -> list[Any]:
    """Each by itself, because one array for all would give them one type."""
    if hasattr(frame, "iloc"):
        return [values_of(frame.iloc[:, n]) for n in range(frame.shape[1])]
    return [values_of(frame[x] if isinstance(x, str) else x) for x in frame.columns]


def _comparable(label: Hashable) -> Hashable:
    """A nan is not equal to itself, so None stands for it."""
    if isinstance(label, tuple):
        return tuple(map(_comparable, label))
    return None if is_missing(label) else label


def labels_of(value: Any, of_rows: bool = False) -> list[Hashable] | None:
    """The index of a pandas object; for a frame with one row, which is a list, its columns."""
    if not hasattr(type(value), "iloc"):
        return None
    is_one_row = is_frame(value) and len(value) == 1 and not of_rows
    index = value.columns if is_one_row else value.index
    return list(map(_comparable, index) if index.nlevels > 1 or index.hasnans else index)
