"""Equality for our own values: two are equal if they were made from the same numbers."""

from collections.abc import Hashable


class ByValue:
    """Numbers in `_key` are sympy's or surds, so `==` is never true of two that differ."""

    @property
    def _key(self) -> Hashable:
        raise NotImplementedError

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, ByValue) or type(other) is not type(self):
            return NotImplemented
        return self is other or self._key == other._key

    def __hash__(self) -> int:
        return hash(self._key)
