"""From measured sizes to job types, each with its share of the jobs and its empirical law."""

from __future__ import annotations

from bisect import bisect_left, bisect_right
from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from decimal import Decimal
from itertools import accumulate, pairwise, repeat
from math import lcm
from typing import Any
from unicodedata import normalize

from flint import fmpq

from counterboost.exact.arguments import whole_number
from counterboost.exact.convert import rational
from counterboost.exact.surd import Surd
from counterboost.model.contexts import MAX_TYPES
from counterboost.model.empirical import Empirical
from counterboost.model.rounding import briefly
from counterboost.outcomes import BadInput, count_of, shorten

MAX_DISTINCT = 2_000_000
"""Pairs of a type and a size."""
MAX_DIGITS = 150
"""Of the largest size, in units of the finest digit that any size has."""

Size = tuple[int, int]
"""A numerator and a denominator, in lowest terms."""
Tally = Mapping[str, Mapping[Size, int]]
"""For each type's name, how often each size was seen."""


@dataclass(frozen=True)
class Measured:
    """Types in order of mean size. `edges` has the largest size of each bucket but the last."""

    names: tuple[str, ...]
    laws: tuple[Empirical, ...]
    edges: tuple[fmpq, ...] | None = None
    notes: tuple[str, ...] = ()

    @property
    def mix(self) -> list[tuple[fmpq, Empirical]]:
        total = sum(law.total for law in self.laws)
        return [(fmpq(law.total, total), law) for law in self.laws]


def too_many_sizes() -> BadInput:
    return BadInput(
        f"there are more than the limit of {MAX_DISTINCT:,} distinct pairs of type and size; "
        "round the sizes to fewer digits"
    )


def too_many_types() -> BadInput:
    return BadInput(
        f"there are more than the limit of {MAX_TYPES} types; name a column with fewer distinct "
        "values, or make the types by buckets of size"
    )


def empirical(seen: Mapping[Size, int]) -> Empirical:
    scale = 1
    for denominator in {below for _, below in seen}:
        if (scale := lcm(scale, denominator)) > 10**MAX_DIGITS:
            break
    counts = {above * (scale // below): count for (above, below), count in seen.items()}
    if max(scale, *counts) > 10**MAX_DIGITS:
        raise BadInput(f"the sizes span more than the limit of {MAX_DIGITS} digits")
    sizes = tuple(sorted(counts))
    return Empirical(fmpq(1, scale), sizes, tuple(map(counts.__getitem__, sizes)))


def _in_buckets(whole: Empirical, buckets: int) -> Measured:
    """Equal sizes stay in one bucket, and sizes of 0 join the next, for a type must bring work."""
    below, total = list(accumulate(whole.counts)), whole.total
    quantiles = {bisect_left(below, -(-total * n // buckets)) + 1 for n in range(1, buckets + 1)}
    cuts = [0, *sorted(quantiles - {bisect_right(whole.sizes, 0)})]
    laws = [Empirical(whole.unit, whole.sizes[a:b], whole.counts[a:b]) for a, b in pairwise(cuts)]
    ends = [[briefly(Surd(whole.unit * law.sizes[n])) for n in (0, -1)] for law in laws]
    names = tuple(low if low == high else f"{low} to {high}" for low, high in ends)
    fewer = f"so many sizes are equal that there are {len(laws)} buckets, not {buckets}"
    edges = tuple(whole.unit * law.sizes[-1] for law in laws[:-1])
    return Measured(names, tuple(laws), edges, (fewer,) * (len(laws) < buckets))


def folded(name: str) -> str:
    """The name without differences of letter case, spacing or invisible marks."""
    plain = normalize("NFKC", name).replace("\ufeff", "").replace("\u200b", "")
    return " ".join(plain.casefold().split())


def _look_alikes(names: tuple[str, ...]) -> tuple[str, ...]:
    """Names such as 'GET' and 'get' may well be two types, so they are only pointed out."""
    first: dict[str, str] = {}
    notes = []
    for name in names:
        plain = folded(name).rstrip(".")
        if (other := first.setdefault(plain, name)) != name:
            notes.append(f"'{shorten(other)}' and '{shorten(name)}' were taken to be two types")
    return tuple(notes)


def measured_types(tally: Tally, buckets: int | None, empty: int) -> Measured:
    """With `buckets`, the tally has one entry. `empty` counts the sizes that were missing."""
    if not tally:
        raise BadInput("there are no sizes")
    laws = {name: empirical(seen) for name, seen in tally.items()}
    for name in (name for name, law in laws.items() if not law.sizes[-1]):
        whose = "" if buckets is not None else f" of the type '{shorten(name)}'"
        raise BadInput(f"every size{whose} is 0, and a type must bring some work")
    if buckets is None:
        names = tuple(sorted(laws, key=lambda name: (laws[name].moments()[0], name)))
        found = Measured(names, tuple(laws[name] for name in names), notes=_look_alikes(names))
    else:
        found = _in_buckets(next(iter(laws.values())), buckets)
    skipped = f"{count_of(empty, 'row')} had no size, and {'was' if empty == 1 else 'were'} skipped"
    return Measured(found.names, found.laws, found.edges, (skipped,) * bool(empty) + found.notes)


def checked_buckets(has_types: bool, buckets: object, keys: str) -> int | None:
    if has_types == (buckets is not None):
        raise BadInput(f"give one of {keys}, to say what the types of the jobs are")
    return None if has_types else whole_number(buckets, "buckets", 1, MAX_TYPES)


def _is_missing(value: Any) -> bool:
    """None, an empty text, or a nan of numpy or pandas."""
    if value is None or type(value).__name__ in ("NAType", "NaTType", "MaskedConstant"):
        return True
    return not value.strip() if isinstance(value, str) else bool(value != value)


def _size(value: Any) -> Size:
    if isinstance(value, float) and abs(value) < 1e300:  # as `rational` does, but much faster
        size = Decimal(repr(float(value))).as_integer_ratio()
    else:
        exact = rational(value, "a size")
        size = int(exact.p), int(exact.q)
    if size[0] < 0:
        raise BadInput(f"a size must not be negative, but is {shorten(str(value))}")
    return size


def _column(values: Any, name: str) -> Any:
    """A data frame's column would widen a float32 as it is iterated. Its array does not."""
    values = values.to_numpy() if hasattr(values, "to_numpy") else values
    if getattr(values, "ndim", 1) == 2 and 1 in values.shape:
        values = values.ravel()
    is_flat = getattr(values, "ndim", 1) == 1 and not isinstance(values, str | bytes | Mapping)
    if not (is_flat and isinstance(values, Iterable)):
        raise BadInput(f"{name} must be a list, an array or one column of a data frame")
    return values if hasattr(values, "__len__") else list(values)


def tally_of(sizes: Any, types: Any = None) -> tuple[Tally, int]:
    """The tally, and the number of sizes that were missing."""
    sizes, types = _column(sizes, "sizes"), None if types is None else _column(types, "types")
    if types is not None and len(types) != len(sizes):
        raise BadInput(f"there are {len(sizes):,} sizes but {len(types):,} types")
    tally, known, empty = defaultdict[str, Counter[Size]](Counter), dict[Any, Size](), 0
    for index, (value, kind) in enumerate(zip(sizes, repeat("all") if types is None else types)):
        try:
            if (size := known.get(value)) is None:
                if _is_missing(value):
                    empty += 1
                    continue
                size = known[value] = _size(value)
            if _is_missing(kind):
                raise BadInput("it has a size but no type")
        except (BadInput, TypeError, ValueError) as error:
            raise BadInput(f"the sample at index {index}: {error}") from None
        tally[str(kind)][size] += 1
        if len(tally) > MAX_TYPES:
            raise too_many_types()
        if len(known) > MAX_DISTINCT:
            raise too_many_sizes()
    return tally, empty
