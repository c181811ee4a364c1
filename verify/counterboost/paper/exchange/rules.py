"""Any bounded-window ordering rule, boost function or not: its ratio, if it is an order."""

from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass
from decimal import Decimal
from functools import cache, cached_property
from itertools import product
from math import prod
from numbers import Real
from typing import Any, ClassVar

import numpy as np
import sympy
from flint import fmpq
from numpy.typing import NDArray

from counterboost.exact.arguments import whole_number
from counterboost.outcomes import BadInput, shorten
from counterboost.paper.exchange.diagram import Diagram
from counterboost.paper.model.theorems import MAX_TERMS
from counterboost.paper.model.workload import Scalar, Scalars, Workload

LEAST_ANSWERS = 4000
"""A rule with few strings is asked again until it has given this many, so that a coin shows."""
COIN = (
    "To model a coin, split a type in two with the same transform. For a type of probability 1/2 "
    "that should pass 1% of the time, use probabilities 1/200 and 99/200, and let only the first "
    "of the two pass"
)


class PairTypes(tuple[int, ...]):
    """The types round two jobs, from 1 and newest first, as a tuple whose parts have names."""

    __slots__ = ()
    window: ClassVar[int] = 0

    @property
    def newer(self) -> int:
        """The type of the job that may pass."""
        return self[self.window]

    @property
    def older(self) -> int:
        """The type of the job that may be passed."""
        return self[-1 - self.window]

    @property
    def between(self) -> tuple[int, ...]:
        return self[self.window + 1 : -1 - self.window]

    @property
    def after(self) -> tuple[int, ...]:
        """The `window` arrivals after the newer job."""
        return self[: self.window]

    @property
    def before(self) -> tuple[int, ...]:
        """The `window` arrivals before the older job."""
        return self[len(self) - self.window :]

    def __reduce__(self) -> tuple[Any, ...]:
        """The class for a window is made at run time, so pickle cannot find it by name."""
        return _restored, (self.window, tuple(self))


@cache
def _pair_types(window: int) -> type[PairTypes]:
    return type("PairTypes", (PairTypes,), {"__slots__": (), "window": window})


def _restored(window: int, types: tuple[int, ...]) -> PairTypes:
    return _pair_types(window)(types)


Passes = Callable[[Any, int], object]
"""passes(types, distance): does a job go before the one that arrived `distance` before it?"""


def _truth(answer: Any, types: PairTypes) -> bool:
    """Python's own, except where the rule surely meant something else, such as a chance."""
    value = answer.item() if isinstance(answer, np.ndarray) and answer.size == 1 else answer
    is_fraction = isinstance(value, Real | Decimal | fmpq | sympy.Expr) and bool(value % 1)
    hides_false = isinstance(value, tuple | list) and any(x is False for x in value)
    if not (is_fraction or hides_false):
        with suppress(TypeError, ValueError):
            return bool(value)
    raise BadInput(
        f"a rule must answer True or False, but for types {types} it gave "
        f"{shorten(repr(answer))}{f'. {COIN}' if is_fraction else ''}"
    )


@dataclass(frozen=True)
class NotAnOrder:
    """Three jobs that a rule puts in a circle, so that no order of service can follow it.

    Attributes
    ----------
    arrivals : tuple of int
        A sequence of types, oldest first.
    cycle : tuple of int
        Three positions in it. Each goes before the next, and the last before the first.

    Examples
    --------
    >>> import counterboost as cb
    >>> workload = cb.Workload(["2/3", "1/3"], ["3/2", 3])
    >>> print(cb.rule_ratio(workload, lambda types, distance: True, reach=1))
    among types (1, 1, 1), job 2 goes before 1, 1 before 0, 0 before 2
    """

    arrivals: tuple[int, ...]
    cycle: tuple[int, int, int]

    def __str__(self) -> str:
        a, b, c = self.cycle
        return (
            f"among types {self.arrivals}, job {a} goes before {b}, {b} before {c}, {c} before {a}"
        )


class Rule:
    """A `Passes` function's answers for every string, up to `reach` arrivals back.

    A string's place in `answers[distance]` is the string itself, as a number to the base d.
    """

    def __init__(
        self, passes: Passes, types: int, reach: int, window: int, ask_again: bool = True
    ) -> None:
        self.types = types
        self.reach = reach = whole_number(reach, "reach", 0, 20)
        self.window = window = whole_number(window, "window", 0, 20)
        if types ** (reach + 2 * window + 1) > MAX_TERMS:
            raise BadInput(
                f"with {types} types, reach {reach} and window {window} a rule has more than the "
                f"limit of {MAX_TERMS:,} strings of types"
            )
        self._contexts = int(types ** (2 * window + 1))
        self.answers = {k: self._ask(passes, k) for k in range(1, reach + 1)}
        asked = sum(map(len, self.answers.values()))
        for _ in range(max(LEAST_ANSWERS // asked, 1) if ask_again and asked else 0):
            for distance, first in self.answers.items():
                for index in np.flatnonzero(self._ask(passes, distance) != first)[:1]:
                    raise BadInput(
                        f"a rule must give the same answer each time, but for types "
                        f"{self._spell(int(index), distance)} it gave both. {COIN}"
                    )

    def _ask(self, passes: Passes, distance: int) -> NDArray[np.bool_]:
        answers = (
            answer
            if (answer := passes(types, distance)).__class__ is bool
            else _truth(answer, types)
            for types in map(_pair_types(self.window), self.strings(distance))
        )
        return np.fromiter(answers, bool)

    def strings(self, distance: int) -> Iterator[tuple[int, ...]]:
        return product(range(1, self.types + 1), repeat=distance + 2 * self.window + 1)

    def _spell(self, index: int, distance: int) -> tuple[int, ...]:
        places = reversed(range(distance + 2 * self.window + 1))
        return tuple(index // self.types**place % self.types + 1 for place in places)

    def passes(self, string: tuple[int, ...], newer: int, older: int) -> bool:
        if older - newer > self.reach:
            return False
        index = 0
        for job_type in string[newer - self.window : older + self.window + 1]:
            index = index * self.types + job_type - 1
        return bool(self.answers[older - newer][index])

    def _witness(self, string: tuple[int, ...], middle: int) -> NotAnOrder:
        newest, oldest = self.window, len(string) - 1 - self.window
        a, b, c = (len(string) - 1 - n for n in (newest, middle, oldest))
        first_passes = self.passes(string, newest, middle)
        return NotAnOrder(string[::-1], (a, b, c) if first_passes else (c, b, a))

    def literal_cycle(self) -> NotAnOrder | None:
        """Pairwise choices make a total order unless three jobs form a cycle. This tries all."""
        for distance in range(2, 2 * self.reach + 1):
            newest, oldest = self.window, self.window + distance
            for string in self.strings(distance):
                across = self.passes(string, newest, oldest)
                for middle in range(newest + 1, oldest):
                    first = self.passes(string, newest, middle)
                    if first != across and first == self.passes(string, middle, oldest):
                        return self._witness(string, middle)
        return None

    def _first_cycle(self, near: int, far: int) -> int | None:
        """The first string with a cycle whose middle job is so far from the two others.

        The two pairs that hold the middle job share only its context.
        """
        first = self.answers[near].reshape(-1, self._contexts, 1)
        second = self.answers[far].reshape(self._contexts, -1)
        if near + far <= self.reach:
            across = self.answers[near + far].reshape(len(first), self._contexts, -1)
            cycles = (first == second) & (first != across)
            return int(cycles.argmax()) if cycles.any() else None
        # The newest job cannot reach the oldest, so a job between them that passes the
        # oldest and is passed by the newest closes a cycle.
        both = first[:, :, 0] & second.any(axis=1)
        if not both.any():
            return None
        start = int(both.argmax())
        return int(start * second.shape[1] + second[start % self._contexts].argmax())

    def find_cycle(self) -> NotAnOrder | None:
        """`literal_cycle`, without listing any string that is longer than the reach."""
        for distance in range(2, 2 * self.reach + 1):
            nears = range(max(distance - self.reach, 1), min(distance - 1, self.reach) + 1)
            starts = ((self._first_cycle(near, distance - near), near) for near in nears)
            if found := [(index, near) for index, near in starts if index is not None]:
                index, near = min(found)
                return self._witness(self._spell(index, distance), self.window + near)
        return None

    @cached_property
    def _sides(self) -> tuple[Diagram, Diagram]:
        """The past and the future of a tagged job. In a label, d stands for a job not counted."""
        d, window = self.types, self.window
        past, future = [], []
        for distance, passes in self.answers.items():
            strings = np.arange(len(passes))
            older, newer = strings // d**window % d, strings // d ** (window + distance) % d
            past.append(np.where(passes, d, older).reshape(-1, d))
            future.append(np.where(passes, newer, d).reshape(d, -1).T)
        longest = np.arange(self._contexts * d**self.reach)
        return (
            Diagram(past, longest % d**window, grows_at_front=False),
            Diagram(future, np.zeros_like(longest), grows_at_front=True),
        )

    def ratio(self, workload: Scalars) -> Scalar:
        """`literal_ratio`. Given the tagged job's context, its past and future are independent."""
        p, s, types = workload.probabilities, workload.transforms, range(self.types)
        # The last `window` jobs of the past are out of reach, and so are always served first.
        oldest: list[Scalar] = [
            prod(s[job] for job in jobs) for jobs in product(types, repeat=self.window)
        ]
        past, future = (
            side.values(p, [*s, 1], ends)
            for side, ends in zip(self._sides, (oldest, list[Scalar]([1])))
        )
        total = sum(
            prod(p[job] for job in context) * s[context[self.window]] * before * after
            for context, before, after in zip(
                product(types, repeat=2 * self.window + 1), past, future
            )
        )
        return total / workload.mean ** (self.reach + self.window + 1)

    def literal_ratio(self, workload: Scalars) -> Scalar:
        """Theorem 2's sum, with the rule in place of N_b."""
        total: Scalar
        p, s, tagged, total = (
            workload.probabilities,
            workload.transforms,
            self.reach + self.window,
            0,
        )
        for string in self.strings(2 * self.reach):
            newer = [n for n in range(tagged) if self.passes(string, n, tagged)]
            older = [
                n for n in range(tagged + 1, len(string)) if not self.passes(string, tagged, n)
            ]
            work = prod(s[string[n] - 1] for n in (*newer, tagged, *older))
            total += prod(p[job - 1] for job in string) * work
        return total / workload.mean ** (tagged + 1)


def rule_ratio(
    workload: Workload, passes: Passes, reach: int, window: int = 0
) -> sympy.Expr | NotAnOrder:
    """The exact c/c_FCFS of any rule that orders each pair of jobs by the types round them.

    The rule need not come from boosts, but it must be an order: no three jobs may go round in a
    circle. That is checked first.

    Parameters
    ----------
    workload : Workload
        The types' probabilities and transforms. A `RealQueue` will do.
    passes : function of (types, distance)
        Says whether a job goes before the one `distance` arrivals earlier. `types.newer` and
        `types.older` are the two jobs' types, counted from 1. `types.between`, `types.after` and
        `types.before` are those round them. `types` itself is a tuple of them all, newest first.
    reach : int
        The greatest distance from which a job may pass.
    window : int, default 0
        How many more arrivals the rule sees, after the newer job and before the older.

    Returns
    -------
    sympy.Expr or NotAnOrder
        The ratio, or three jobs that the rule cannot put in order.

    Raises
    ------
    BadInput
        If an answer is a fraction or has no truth value, or the rule does not answer the same
        twice. Also if d^(reach + 2·window + 1) is over 2,000,000.

    Examples
    --------
    >>> import counterboost as cb
    >>> workload = cb.Workload(["2/3", "1/3"], ["3/2", 3])
    >>> cb.rule_ratio(workload, lambda types, distance: types.newer < types.older, reach=2)
    10/9
    """
    rule = Rule(passes, workload.types, reach, window)
    return rule.find_cycle() or workload.express(rule.ratio)
