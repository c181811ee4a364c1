"""The values and labels of other libraries' columns and data frames, none of which is imported."""

from array import array
from collections.abc import Hashable
from typing import Any

import numpy as np


def is_frame(value: Any) -> bool:
    """Of pandas, polars or Arrow. Iterating over one gives its columns, or their labels."""
    return hasattr(type(value), "columns") and len(getattr(value, "shape", ())) == 2


def values_of(column: Any) -> Any:
    """As an array, if it can be one: iterating over the column itself would widen a float32."""
    is_column = hasattr(column, "__array__") or isinstance(column, memoryview)
    is_column |= isinstance(column, array) and column.typecode == "f"
    if isinstance(column, np.matrix) or (is_column and not isinstance(column, np.ndarray)):
        return np.asarray(column)
    return column.to_numpy() if hasattr(column, "to_numpy") else column


def columns_of(frame: Any) -> list[Any]:
    """Each by itself, because one array for all would give them one type."""
    if hasattr(frame, "iloc"):
        return [values_of(frame.iloc[:, n]) for n in range(frame.shape[1])]
    return [values_of(frame[x] if isinstance(x, str) else x) for x in frame.columns]


def labels_of(value: Any, of_rows: bool = False) -> list[Hashable] | None:
    """The index of a pandas object; for a frame with one row, which is a list, its columns."""
    if not hasattr(type(value), "iloc"):
        return None
    is_one_row = is_frame(value) and len(value) == 1 and not of_rows
    return list(value.columns if is_one_row else value.index)
