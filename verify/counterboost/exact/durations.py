"""Lengths of time, which are numbers only once a unit is chosen."""

from datetime import timedelta
from fractions import Fraction
from functools import cache
from typing import Any

import numpy as np

from counterboost.outcomes import BadInput

_SECONDS = {"W": 604_800, "D": 86_400, "h": 3600, "m": 60, "s": 1} | {
    unit: Fraction(1, 1000**n) for n, unit in enumerate(("ms", "us", "ns", "ps", "fs", "as"), 1)
}
DURATIONS = timedelta, np.timedelta64


def _seconds(duration: Any) -> Fraction | None:
    if hasattr(duration, "to_timedelta64"):  # pandas keeps nanoseconds, which Python would drop
        duration = duration.to_timedelta64()
    if isinstance(duration, timedelta):
        return Fraction(duration // timedelta(microseconds=1), 10**6)
    if np.isnat(duration):
        return None
    unit, count = np.datetime_data(duration.dtype)
    if unit not in _SECONDS:
        raise BadInput(f"a duration in the unit '{unit}' has no fixed length in seconds")
    return Fraction(int(duration.astype(np.int64)) * count) * _SECONDS[unit]


def has_durations(column: Any) -> bool:
    kind = getattr(getattr(column, "dtype", None), "kind", "O")
    return kind == "m" or (kind == "O" and any(isinstance(x, DURATIONS) for x in column))


def in_seconds(column: Any) -> list[Any]:
    """Exactly. What is no duration stays as it is."""
    convert = cache(lambda _kind, duration: _seconds(duration))  # numpy's hash ignores the unit
    return [
        convert(getattr(x, "dtype", None), x) if isinstance(x, DURATIONS) else x for x in column
    ]
