"""Whole numbers, lists and matrices, in whichever type a caller has them."""

from collections.abc import Hashable, Iterable, Mapping, Sequence
from contextlib import suppress
from typing import Any

import sympy

from counterboost.exact.convert import real
from counterboost.exact.frames import columns_of, is_frame, is_sparse, labels_of, values_of
from counterboost.exact.real import Real
from counterboost.outcomes import BadInput

_NOT_LISTS = (int, str, bytes, Real, Mapping)
PAIRED = "{} were in different orders, and were paired by their labels"
Columns = tuple[list[list[Any]], tuple[str, ...]]
"""Lists whose entries belong together, and notes on how they were paired."""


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
    if is_sparse(value):  # one kind is also a dict
        return True
    if isinstance(value, _NOT_LISTS) or getattr(value, "ndim", None) == 0:
        return False
    return isinstance(value, Iterable | sympy.MatrixBase) or is_frame(value)


def _items(value: Any, name: str) -> list[Any]:
    if not _is_list(value):
        raise BadInput(f"{name} must be a list, not {type(value).__name__}")
    if isinstance(value, sympy.MatrixBase):
        return list(value.tolist())
    if is_frame(value):
        return list(map(list, zip(*columns_of(value))))
    return list(values_of(value))  # not numpy's `tolist`, which would widen a float32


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


def pairing(
    first: Sequence[Hashable] | None, second: Sequence[Hashable] | None, names: str
) -> list[int] | None:
    """For each of the first labels, its place among the second; None to pair by position."""
    if first is None or second is None or first == second or len(first) != len(second):
        return None
    place = {label: n for n, label in enumerate(second)}
    if len(place) == len(second) and place.keys() == set(first):
        return [place[label] for label in first]
    one_is_unlabelled = list(range(len(first))) in (first, second)
    if one_is_unlabelled or place.keys().isdisjoint(first):
        return None
    raise BadInput(
        f"{names} have labels that differ or repeat, so they cannot be paired by them. Take both "
        "from one data frame; or to pair them by position, give each one's .to_numpy()"
    )


def listed_together(**columns: object) -> Columns:
    """Those with labels follow the first that has any."""
    lists, notes, leader = [], [], None
    for name, column in columns.items():
        items, labels = listed(column, name), labels_of(column)
        leader = leader or (labels and (name, labels))
        if leader and (places := pairing(leader[1], labels, both := f"{leader[0]} and {name}")):
            items = [items[n] for n in places]
            notes.append(PAIRED.format(both))
        lists.append(items)
    return lists, tuple(notes)


def _spelt(labels: Sequence[Hashable] | None) -> list[str]:
    return ["".join(map(str, x)) if isinstance(x, tuple) else str(x) for x in labels or ()]


def _places_of(names: Sequence[str], labels: Sequence[Hashable], what: str) -> list[int] | None:
    """Where each name is among the labels, if these are just the names, in another order."""
    spelt = _spelt(labels)
    if spelt == list(names) or sorted(spelt) != sorted(names):
        return None
    if names[0] == "1" and not isinstance(labels[0], str):
        raise BadInput(
            f"the labels of {what} are the numbers 1 to {len(names)} out of order, which may be "
            "types or rows. Give its .sort_index() if they are types, and else its .to_numpy()"
        )
    return pairing(list(names), spelt, what)


def in_order_of(names: Sequence[str] | None, column: object, what: str) -> object:
    """A column whose labels are these names, or else the types' numbers, in their order."""
    if (labels := labels_of(column)) is None:
        return column
    names = names or [str(n + 1) for n in range(len(labels))]
    if (places := _places_of(names, labels, what)) is None:
        return column
    items = listed(column, what)
    return [items[n] for n in places]


def listed_by_type(**columns: object) -> Columns:
    """Columns with an entry for each type. Labels that name the types put all in their order."""
    labels = {name: labels_of(column) or [] for name, column in columns.items()}
    first, *others = labels.values()
    numbers = list(range(1, max(map(len, labels.values())) + 1))
    if first != numbers and set(first) == set(numbers) and all(x == first for x in others):
        note = "the labels are numbers out of order, so they were taken for rows and not for types"
        return listed_together(**columns)[0], (f"{note}: type 1 is the row that comes first",)
    ordered = {name: in_order_of(None, column, name) for name, column in columns.items()}
    moved = [name for name in columns if ordered[name] is not columns[name]]
    unnamed = [name for name in columns if set(_spelt(labels[name])) != set(_spelt(numbers))]
    if moved and unnamed:
        raise BadInput(
            f"the labels of {moved[0]} name the types out of order, but {unnamed[0]} has no such "
            f"labels. Give {moved[0]} as its .sort_index(key=lambda x: x.astype(int)) if "
            f"{unnamed[0]} is in the order of the types, or as its .to_numpy() to pair by position"
        )
    return listed_together(**ordered)


def square(
    matrix: Any, what: str, like: object = None, names: Sequence[str] | None = None
) -> Columns:
    """Its rows. A frame's follow the labels of `like`, or `names`, and its columns its rows."""
    table, labels = rows(matrix, what), labels_of(matrix, of_rows=True)
    if labels is None or not is_frame(matrix):
        return table, ()
    down = pairing(labels_of(like), labels, beside := f"{what} and the list beside it")
    if names is not None:
        down = _places_of(names, labels, what)
    across = pairing(labels, labels_of(matrix.T, True), own := f"the rows and columns of {what}")
    notes = tuple(PAIRED.format(x) for x, moved in ((beside, down), (own, across)) if moved)
    if across is not None:
        table = [[row[n] for n in across] for row in table]
    if down is None or any(len(row) != len(table) for row in table):
        return table, notes
    return [[table[i][j] for j in down] for i in down], notes
