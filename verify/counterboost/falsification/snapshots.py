"""An example as it was drawn, in case the predicate changes it."""

import io
import pickle
from inspect import isroutine
from random import Random
from typing import Any, TypeGuard

from hypothesis.strategies import DataObject

from counterboost.paper.model.policy import Policy
from counterboost.paper.model.workload import Workload
from counterboost.paper.proof.instance import Instance

_BY_REFERENCE = Instance, Policy, Workload, type, DataObject
"""These cannot change, or they draw from the running search."""


def _draws_from_the_search(part: object) -> bool:
    """Merely to ask `strategies.randoms()` for its state would change what it then gives."""
    return isinstance(part, Random) and type(part).__module__.startswith("hypothesis.")


def _has_a_seed(part: object) -> TypeGuard[Random]:
    """`randoms(use_true_random=True)` prints as its seed, and draws nothing else."""
    return _draws_from_the_search(part) and repr(part).startswith("Random(")


class Snapshot:
    """A pickle of the example. What cannot change, or cannot be pickled, is kept by reference."""

    def __init__(self, example: object) -> None:
        self._example = example
        self._kept: dict[int, object] = {}
        self._bytes = self._pickled()
        self._states = [(x, x.getstate()) for x in self._kept.values() if _has_a_seed(x)]

    def _pickled(self) -> bytes | None:
        kept = self._kept

        class Writer(pickle.Pickler):
            def persistent_id(self, part: Any) -> int | None:
                if (
                    isinstance(part, _BY_REFERENCE)
                    or isroutine(part)
                    or _draws_from_the_search(part)
                ):
                    kept[id(part)] = part
                    return id(part)
                return None

        try:
            Writer(file := io.BytesIO()).dump(self._example)
        except Exception:  # a user's class may refuse in any way
            return None
        return file.getvalue()

    def restored(self) -> object:
        """The example itself if it has not changed, and otherwise a copy of what it was."""
        for generator, state in self._states:
            generator.setstate(state)
        if self._bytes is None or self._bytes == self._pickled():
            return self._example
        kept = self._kept

        class Reader(pickle.Unpickler):
            def persistent_load(self, key: Any) -> object:
                return kept[key]

        try:
            return Reader(io.BytesIO(self._bytes)).load()
        except Exception:  # what pickles may not unpickle
            return self._example
