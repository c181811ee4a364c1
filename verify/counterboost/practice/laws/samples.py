"""From measured sizes to job types, each with its share of the jobs and its empirical law."""

from __future__ import annotations

from array import array
from bisect import bisect_left, bisect_right
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from decimal import Decimal
from itertools import accumulate, pairwise, repeat
from math import lcm
from typing import Any, NamedTuple
from unicodedata import normalize

import numpy as np
from flint import fmpq
from numpy.typing import NDArray

from counterboost.exact.arguments import PAIRED, listed, pairing, whole_number
from counterboost.exact.convert import rational
from counterboost.exact.durations import DURATIONS, has_durations, in_seconds
from counterboost.exact.frames import columns_of, is_frame, is_missing, labels_of, values_of
from counterboost.exact.surd import Surd
from counterboost.outcomes import BadInput, count_of, shorten
from counterboost.paper.model.contexts import MAX_TYPES
from counterboost.paper.model.rounding import briefly
from counterboost.practice.laws.empirical import Empirical

MAX_DISTINCT = 2_000_000
"""Pairs of a type and a size."""
MAX_DIGITS = 150
"""Of the largest size, in units of the finest digit that any size has."""

Size = tuple[int, int]
"""A numerator and a denominator, in lowest terms."""
MAX_NAMES = 250
"""While reading. A type whose sizes are all 0 is left out, and does not count towards the limit."""
MISSING = frozenset(("", "-", "na", "n/a", "null", "nan", "nat"))

TITLE, HEADER, BLANK, COMMENT = "above the header", "header", "blank", "comment"
CONTINUED, NOT_CHOSEN, NO_SIZE = "inside a quoted cell", "not chosen by where", "without a size"
TOTALS, NO_WORK = "totals", "of a type without work"
"""The reasons why a line of a log, or a sample, is no job. They are keys in the JSON."""


@dataclass(frozen=True)
class Jobs:
    """Jobs in the order of their rows. Job n has `names[types[n]]` and `sizes[picks[n]]`."""

    names: Sequence[str]
    sizes: Sequence[Size]
    types: NDArray[np.uint8]
    picks: NDArray[np.uint32]
    skipped: Counter[str]
    lines: int


class Sample(NamedTuple):
    """For statistics: arrays of types from 0, of sizes as floats, and of how often each came."""

    types: Any
    sizes: Any
    counts: Any


@dataclass(frozen=True)
class Account:
    """What became of every line of a log, or every sample: `lines` is `jobs` plus all `skipped`."""

    lines: int
    jobs: int
    skipped: dict[str, int]

    @property
    def share_with_work(self) -> fmpq:
        """Of the arrivals, those whose type was not left out."""
        return fmpq(self.jobs, self.jobs + self.skipped.get(NO_WORK, 0))

    def __str__(self) -> str:
        others = ", ".join(f"{count:,} ({reason})" for reason, count in self.skipped.items())
        read = f"Read {count_of(self.jobs, 'job')} from {count_of(self.lines, 'line')}"
        return f"{read}, and skipped {others}." if others else f"{read}."


@dataclass(frozen=True)
class Measured:
    """Types in order of mean size. `edges` has the largest size of each bucket but the last."""

    names: tuple[str, ...]
    laws: tuple[Empirical, ...]
    edges: tuple[fmpq, ...] | None = None
    notes: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()
    account: Account | None = None
    halves: tuple[Sample, Sample] | None = field(default=None, compare=False)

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


def _laws(jobs: Jobs) -> dict[str, Empirical]:
    laws, pairs = {}, 0
    for kind, name in enumerate(jobs.names):
        picks, counts = np.unique(jobs.picks[jobs.types == kind], return_counts=True)
        if (pairs := pairs + len(picks)) > MAX_DISTINCT:
            raise too_many_sizes()
        seen: dict[Size, int] = {}
        for size, count in zip(map(jobs.sizes.__getitem__, picks.tolist()), counts.tolist()):
            seen[size] = seen.get(size, 0) + count  # 2 and 2.0 are one size
        laws[name] = empirical(seen)
    return laws


def _halves(jobs: Jobs, names: Sequence[str]) -> tuple[Sample, Sample]:
    """The earlier and the later jobs of these types. This is all that we keep of their order."""
    numbers = np.array([names.index(x) if x in names else -1 for x in jobs.names], np.int8)
    types, floats = numbers[jobs.types], np.array([above / below for above, below in jobs.sizes])
    types, picks = types[types >= 0], jobs.picks[types >= 0]

    def tally(rows: slice) -> Sample:
        pairs = types[rows].astype(np.uint32) * len(floats) + picks[rows]
        pairs, counts = np.unique(pairs, return_counts=True)
        kinds, sizes = np.divmod(pairs, len(floats))
        return Sample(kinds.astype(int), floats[sizes], counts.astype(float))

    return tally(slice(len(picks) // 2)), tally(slice(len(picks) // 2, None))


def _notes_on(skipped: Mapping[str, int]) -> tuple[str, ...]:
    """For the reasons that could change the answer."""
    causes = {NO_SIZE: "had no size", NOT_CHOSEN: "did not meet every --where"}
    return tuple(
        f"{count_of(count, 'row')} {cause}, and {'was' if count == 1 else 'were'} skipped"
        for reason, cause in causes.items()
        if (count := skipped.get(reason))
    )


def measured_types(jobs: Jobs, buckets: int | None) -> Measured:
    """With `buckets`, all the jobs have one name."""
    notes = _notes_on(jobs.skipped)
    if not len(jobs.picks):
        raise BadInput("; ".join(("there are no sizes", *notes)))
    laws = _laws(jobs)
    idle = {name: laws.pop(name).total for name in jobs.names if not laws[name].sizes[-1]}
    if not laws:
        raise BadInput("every size is 0, and a queue needs some work")
    if len(laws) > MAX_TYPES:
        raise too_many_types()
    notes += tuple(
        f"the type '{shorten(name)}' was left out, because its {count_of(count, 'job')} had size "
        "0: serve such jobs at once, and do not count them when you number the arrivals"
        for name, count in idle.items()
    )
    if buckets is None:
        names = tuple(sorted(laws, key=lambda name: (laws[name].moments()[0], name)))
        found = Measured(names, tuple(laws[name] for name in names), notes=_look_alikes(names))
    else:
        found = _in_buckets(next(iter(laws.values())), buckets)
    skipped = jobs.skipped + Counter({NO_WORK: sum(idle.values())})
    account = Account(jobs.lines, sum(law.total for law in laws.values()), dict(skipped))
    halves = _halves(jobs, found.names if buckets is None else jobs.names)
    return replace(found, notes=notes + found.notes, account=account, halves=halves)


def checked_buckets(has_types: bool, buckets: object, keys: str) -> int | None:
    if has_types == (buckets is not None):
        raise BadInput(f"give one of {keys}, to say what the types of the jobs are")
    return None if has_types else whole_number(buckets, "buckets", 1, MAX_TYPES)


def is_missing_text(size: str) -> bool:
    return size.strip().lower() in MISSING


def _is_missing(value: Any) -> bool:
    """None, an empty text, or a nan of numpy or pandas."""
    return not value.strip() if isinstance(value, str) else is_missing(value)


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
    if is_frame(values):
        values = columns_of(values)[0] if values.shape[1] == 1 else listed(values, name)
    values = values_of(values)
    if getattr(values, "ndim", 1) == 2 and 1 in values.shape:
        values = values.ravel()
    is_flat = getattr(values, "ndim", 1) == 1 and not isinstance(values, str | bytes | Mapping)
    if not (is_flat and isinstance(values, Iterable)):
        raise BadInput(f"{name} must be a list, an array or one column of a data frame")
    return values if hasattr(values, "__len__") else list(values)


def _is_missing_size(value: Any) -> bool:
    return is_missing_text(value) if isinstance(value, str) else _is_missing(value)


def counted_law(values: Sequence[Any], counts: Sequence[Any]) -> Empirical:
    """From measured sizes, and how often each was seen."""
    if len(values) != len(counts):
        raise BadInput(f"there are {len(values):,} values but {len(counts):,} weights")
    seen = Counter[Size]()
    for value, count in zip(values, counts):
        seen[_size(value)] += whole_number(count, "the weight of a measured size", 0, 10**15)
    if not any(above for above, _ in +seen):
        raise BadInput("every size is 0, and a type must bring some work")
    return empirical(+seen)


def as_numbers(sizes: Any, types: Any) -> tuple[Any, Any, tuple[str, ...]]:
    """A user's two columns, row by row and with no durations; and notes on how they were read."""
    places = pairing(labels_of(sizes), labels_of(types), "sizes and types")
    sizes, notes = _column(sizes, "sizes"), tuple[str, ...]()
    if places is not None:
        column = _column(types, "types")
        types = [column[n] for n in places]
        notes += (PAIRED.format("sizes and types"),)
    if has_durations(sizes):
        if not all(isinstance(x, DURATIONS) or _is_missing_size(x) for x in sizes):
            raise BadInput("some sizes are durations and some are not; give them all one unit")
        sizes = in_seconds(sizes)
        notes += ("the sizes are durations, so every time is in seconds, and a rate per second",)
    return sizes, types, notes


def jobs_of(sizes: Any, types: Any = None) -> Jobs:
    """From a column of sizes, and perhaps one of types."""
    sizes, types = _column(sizes, "sizes"), None if types is None else _column(types, "types")
    if types is not None and len(types) != len(sizes):
        raise BadInput(f"there are {len(sizes):,} sizes but {len(types):,} types")
    names, known, distinct = dict[str, int](), dict[Any, int](), list[Size]()
    kinds, picks, masked = array("B"), array("I"), np.ma.masked
    for index, (value, kind) in enumerate(zip(sizes, repeat("all") if types is None else types)):
        try:
            if value is masked or (pick := known.get(value)) is None:
                if _is_missing_size(value):
                    continue
                pick = known[value] = len(distinct)
                distinct.append(_size(value))
            if _is_missing(kind):
                raise BadInput("it has a size but no type")
        except (BadInput, TypeError, ValueError) as error:
            raise BadInput(f"the sample at index {index}: {error}") from None
        kinds.append(names.setdefault(str(kind), len(names)))
        picks.append(pick)
        if len(names) > MAX_NAMES:
            raise too_many_types()
        if len(known) > MAX_DISTINCT:
            raise too_many_sizes()
    skipped = Counter({NO_SIZE: len(sizes) - len(picks)})
    return Jobs(list(names), distinct, np.asarray(kinds), np.asarray(picks), skipped, len(sizes))
