"""What a search is asked, besides its class: who may pay how much, and how many of the best."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any, Self

from counterboost.exact.arguments import listed, whole_number
from counterboost.exact.convert import Number, real
from counterboost.exact.frames import labels_of
from counterboost.exact.real import Real
from counterboost.outcomes import BadInput, shorten, unknown
from counterboost.paper.model.workload import Workload

MAX_TOP = 1000
NONE_MEETS = "no policy of the class meets the caps"

Caps = Mapping[Any, Number]
"""By a type's number, counted from 1, or by its name."""


def type_index(workload: Workload, key: object) -> int:
    if not isinstance(key, str):
        return whole_number(key, "the type of a cap", 1, workload.types) - 1
    numbers = [str(number) for number in range(1, workload.types + 1)]
    found = {labels.index(key) for labels in (numbers, workload.type_names) if key in labels}
    if not found:
        raise unknown("type", key, workload.type_names)
    if len(found) > 1:
        raise BadInput(f"the cap on '{key}' is unclear: that names one type and numbers another")
    return found.pop()


@dataclass(frozen=True)
class Question:
    """`caps` has a type's index, and the most that its c_W/c_Z may be."""

    caps: tuple[tuple[int, Real], ...] = ()
    top: int = 1

    @classmethod
    def of(cls, workload: Workload, at_most: Caps | None, top: int | None) -> Self:
        if at_most is not None and not hasattr(at_most, "items"):
            raise BadInput('at_most gives each type its cap, as in {2: "1.08"}')
        caps: dict[int, Real] = {}
        given: Iterable[tuple[object, Number]] = () if at_most is None else at_most.items()
        if labels := labels_of(at_most):  # the items of a pandas column would widen a float32
            given = zip(labels, listed(at_most, "at_most"))
        for key, value in given:
            if (index := type_index(workload, key)) in caps:
                raise BadInput(f"type {shorten(str(key))} has two caps")
            try:
                caps[index] = real(value)
            except BadInput as error:
                raise BadInput(f"the cap on type {shorten(str(key))}: {error}") from None
            if caps[index].sign() <= 0:
                raise BadInput(f"the cap on type {shorten(str(key))} must be positive")
        count = 1 if top is None else whole_number(top, "top", 1, MAX_TOP)
        return cls(tuple(sorted(caps.items())), count)


PLAIN = Question()
