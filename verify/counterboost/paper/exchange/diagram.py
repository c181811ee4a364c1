"""A sum over all strings of types, in which strings that go on alike share their work."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from counterboost.paper.model.workload import Scalar

Whole = NDArray[np.int64]


def _kinds(rows: Whole) -> tuple[Whole, Whole]:
    """A number for each row, the same for equal rows; and one row for each number."""
    numbers = np.zeros(len(rows), np.int64)
    for column in rows.T:
        joined = numbers * (int(column.max()) + 1) + column
        _, first, numbers = np.unique(joined, return_index=True, return_inverse=True)
    return numbers, rows[first]


class Diagram:
    """Strings grow from a context, one type at a time, and each step has a label.

    `labels[n]` has a row for each string after n steps, and a column for each type that may come
    next. `ends` numbers the longest strings. A string's value is the sum, over the next type, of
    its probability, the factor of that step's label, and the longer string's value.
    """

    def __init__(self, labels: Sequence[Whole], ends: Whole, grows_at_front: bool) -> None:
        self._levels: list[list[list[int]]] = []
        numbers = ends
        for steps in reversed(labels):
            d = steps.shape[1]
            longer = numbers.reshape(d, -1).T if grows_at_front else numbers.reshape(-1, d)
            numbers, distinct = _kinds(longer * (d + 1) + steps)
            self._levels.append(distinct.tolist())
        self._contexts: list[int] = numbers.tolist()

    def values(
        self, chances: Sequence[Scalar], factors: Sequence[Scalar], ends: Sequence[Scalar]
    ) -> list[Scalar]:
        """The value of each context, given those of the labels and of the ends."""
        weights = [[chance * factor for factor in factors] for chance in chances]
        known, base = ends, len(factors)
        for level in self._levels:
            known = [
                sum(own[step % base] * known[step // base] for own, step in zip(weights, steps))
                for steps in level
            ]
        return [known[number] for number in self._contexts]
