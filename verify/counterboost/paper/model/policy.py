"""Contextual CounterBoost policies, their tables N_b, and the order in which they serve."""

from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from functools import cached_property
from itertools import product
from typing import Any, TypeAlias

import numpy as np
import sympy

from counterboost.exact.arguments import in_order_of, listed, whole_number
from counterboost.exact.by_value import ByValue
from counterboost.exact.circle import Circle
from counterboost.exact.convert import Number, difference, real
from counterboost.exact.frames import labels_of
from counterboost.exact.pasting import Pastable, call
from counterboost.exact.real import Real
from counterboost.outcomes import BadInput, shorten
from counterboost.paper.model.contexts import MAX_TYPES, MAX_WINDOW, Contexts, ContextTypes
from counterboost.paper.model.workload import Workload

Table: TypeAlias = Sequence[Sequence[int]]
"""N_b(s, s′): how many arrivals back a job in context s passes one in context s′."""


def ever_passes(keys: Sequence[Any], step: float, types: int, stages: Iterable[int]) -> bool:
    """Whether a job that has seen one of these numbers of later arrivals can pass another."""
    window = len(keys) - 1
    # From 2M + 1 places on, the two contexts share no arrival.
    for seen, distance in product(stages, range(1, 2 * window + 2)):
        older_has_seen = min(seen + distance, window)
        shared = types ** max(window + 1 + older_has_seen - distance, 0)
        highest = keys[seen].reshape(-1, shared).max(axis=0)
        if (
            highest - keys[older_has_seen].reshape(shared, -1).min(axis=1) >= distance * step
        ).any():
            return True
    return False


class WorkloadBoost(Real):
    """The boost that γ-CounterBoost gives one type of a workload, or with `other` a gap of two."""

    workload: Workload
    job_type: int
    other: int | None

    def made(self, policy: "Policy") -> bool:
        """Whether the policy's boosts are this workload's b* itself, not numbers near it."""
        return policy.types == self.workload.types and all(
            isinstance(b, WorkloadBoost)
            and (b.workload, b.job_type, b.other) == (self.workload, job_type, None)
            for b, job_type in zip(policy.values, policy.contexts.job_types)
        )


class Policy(Pastable, ByValue):
    """A Contextual CounterBoost (CCB) policy, which gives each context a boost.

    A job's context is its own type with those of the M arrivals on each side, newest first. The
    server takes the waiting job whose arrival number, less its boost, is least. Two policies are
    equal if their boosts are; to ask whether they serve alike, compare their `table`.

    Parameters
    ----------
    boosts : list, dict or function
        One boost for each context, in lexicographic order; or by name, with an optional "default";
        or a function of the context. That is given a tuple of types, counted from 1, whose parts
        are also named `own`, `after` and `before`. A pandas column whose labels are the names of
        contexts is read by those.
    window : int, default 0
        M.
    types : int, optional
        d. It is needed when the boosts are a function, or a dict with a default.
    short_boosts : dict, optional
        Boosts for contexts whose newer jobs have not all arrived. By default such a context takes
        the boost that it would have if the missing arrivals were of the job's own type.

    Attributes
    ----------
    table : tuple of tuples of int
        The paper's N: `table[s][t]` is from how many arrivals back context s passes context t.
    reach : int
        ⌊max b − min b⌋ over the full contexts.
    overall_reach : int
        The same over short contexts too, which is the paper's U.

    Raises
    ------
    BadInput
        If a context has no boost, a boost is no real number, or a limit is passed.

    Examples
    --------
    >>> import counterboost as cb
    >>> cb.Policy([2.5, 0]).table
    ((0, 2), (0, 0))
    >>> cb.Policy({"default": 0, "121": "sqrt(2)"}, window=1, types=2).reach
    1
    >>> cb.Policy(lambda context: 2 - context.own, window=1, types=2).boosts
    (1, 1, 0, 0, 1, 1, 0, 0)
    """

    def __init__(
        self,
        boosts: Iterable[Number] | Mapping[str, Number] | Callable[[ContextTypes], Number],
        window: int = 0,
        types: int | None = None,
        short_boosts: Mapping[str, Number] | None = None,
    ) -> None:
        labels = labels_of(boosts) or []
        if "default" in labels:
            boosts = _as_dict(labels, listed(boosts, "boosts"))
        if isinstance(boosts, Mapping):
            if types is None:
                raise BadInput("boosts by name need the number of types")
            self.contexts = Contexts(types, window)
            self.values = _by_name(self.contexts, boosts)
        elif callable(boosts):
            if types is None:
                raise BadInput("boosts from a function need the number of types")
            self.contexts = Contexts(types, window)
            self.values = _by_function(self.contexts, boosts)
        else:
            given = listed(boosts, "boosts")
            self.contexts = Contexts.with_count(len(given), window, types)
            if self.window and not set(labels).isdisjoint(self.contexts.names):
                self.values = _by_name(self.contexts, _as_dict(labels, given))
            else:
                if labels:
                    given = listed(in_order_of(self.contexts.names, boosts, "boosts"), "boosts")
                self.values = tuple(map(real, given))
        if not isinstance(short_boosts, Mapping | None):
            raise BadInput("short_boosts must be a dict, from the names of contexts to boosts")
        self.short_values = {str(name): real(boost) for name, boost in (short_boosts or {}).items()}
        self._short = {
            self.contexts.read(name, short=True): boost
            for name, boost in self.short_values.items()
            if name != "default"
        }

    @property
    def types(self) -> int:
        return self.contexts.types

    @property
    def window(self) -> int:
        return self.contexts.window

    @property
    def boosts(self) -> tuple[sympy.Expr, ...]:
        return tuple(value.to_sympy() for value in self.values)

    @cached_property
    def circle(self) -> Circle:
        return Circle(self.values, lambda context: f"b({self.contexts.names[context]})")

    @cached_property
    def _key(self) -> Hashable:
        short = [*self._short.items(), ("default", self.short_values.get("default"))]
        given = frozenset((s, boost.to_sympy()) for s, boost in short if boost is not None)
        return self.contexts, self.boosts, given

    def __getstate__(self) -> dict[str, object]:
        return {name: x for name, x in vars(self).items() if name not in ("circle", "_key")}

    @cached_property
    def reach(self) -> int:
        """⌊max b − min b⌋ over full contexts, which is all that the prefactor depends on."""
        return self.circle.spread()

    @cached_property
    def overall_reach(self) -> int:
        """The paper's U: ⌊max b − min b⌋ over short contexts too. No job passes from further."""
        if not self.short_values:
            return self.reach
        return self.circle_of(self.contexts.short_and_full).spread()

    def circle_of(self, strings: Sequence[tuple[int, ...]]) -> Circle:
        """The boosts of these contexts, which may be short."""
        return Circle(
            list(map(self.boost_of, strings)), lambda n: f"b({self.contexts.spell(strings[n])})"
        )

    @cached_property
    def passes_in_the_tail(self) -> bool:
        """Whether a job ever passes another once both have their full contexts.

        A positive reach is not enough, for the two contexts may never stand so near each other.
        """
        step, keys = self.whole_boosts
        return ever_passes(keys, step, self.types, [self.window])

    @cached_property
    def whole_boosts(self) -> tuple[int, list[Any]]:
        """A step for the counter, and whole boosts that then give the same order of service.

        There is an array for each number of later arrivals that a context has seen, from 0 to M.
        """
        circle = self.circle_of(strings := self.contexts.short_and_full)
        circle.spread()  # refuses boosts too far apart for floats to hold their keys exactly
        keys = np.array(circle.turns, np.float64) * len(strings) + circle.ranks
        ends = np.cumsum(
            [self.types**n for n in range(self.window + 1, self.contexts.length)], dtype=int
        )
        return len(strings), np.split(keys, ends)

    @cached_property
    def table(self) -> Table:
        """N_b(s, s′) = (⌊b(s) − b(s′)⌋)⁺."""
        return tuple(map(tuple, self.circle.floors().clip(0).tolist()))

    def literal_table(self) -> Table:
        """`table`, one floor at a time."""
        return tuple(
            tuple(max(difference(mine, theirs).floor(), 0) for theirs in self.values)
            for mine in self.values
        )

    def boost_of(self, string: tuple[int, ...]) -> Real:
        """The boost of a context, which may be short."""
        chosen = self._short.get(string, self.short_values.get("default"))
        if len(string) < self.contexts.length and chosen is not None:
            return chosen
        return self.values[self._completed(string)]

    def _completed(self, string: tuple[int, ...]) -> int:
        """The context in which any missing arrivals are of the job's own type."""
        missing, own_type = self.contexts.length - len(string), string[-1 - self.window]
        return self.contexts.index((own_type,) * missing + string)

    def service_order(self, arrivals: Sequence[int]) -> list[int]:
        """The positions of waiting jobs, given by type (from 1) oldest first, in order of service.

        Arrivals before the first count as the job's own type.

        >>> Policy([1, 0]).service_order([2, 2, 1])
        [0, 2, 1]
        """
        jobs = [
            whole_number(job, "a type", 1, self.types) - 1 for job in listed(arrivals, "arrivals")
        ]
        if not jobs:
            return []
        strings = []
        for position, job in enumerate(jobs):
            unknown_past = (job,) * max(self.window - position, 0)
            seen = jobs[max(position - self.window, 0) : position + self.window + 1]
            strings.append((*reversed(seen), *unknown_past))
        if self.short_values:
            circle = self.circle_of(strings)
            places = list(zip(circle.turns, circle.ranks))
        else:
            turns, ranks = self.circle.turns, self.circle.ranks
            places = [(turns[s], ranks[s]) for s in map(self._completed, strings)]
        # By boosted counter; a tie goes to the newer job.
        return sorted(range(len(jobs)), key=lambda n: (n - places[n][0], -places[n][1], -n))

    def widened(self, window: int) -> "Policy":
        """The same policy, written with a window that is at least as large."""
        wide = Contexts(self.types, whole_number(window, "window", self.window, MAX_WINDOW))
        margin = wide.window - self.window
        middles = (string[margin : wide.length - margin] for string in wide.strings)
        values = [self.values[self.contexts.index(middle)] for middle in middles]
        short = {
            wide.spell(string): self.boost_of(string[: len(string) - margin])
            for string in (wide.short_and_full if self.short_values else ())
            if len(string) - margin < self.contexts.length
        }
        return Policy(values, window, short_boosts=short)

    def as_code(self) -> str:
        first, short = self.values[0], self.short_values or None
        if short is None and isinstance(first, WorkloadBoost) and first.made(self):
            widening = f".widened({self.window})" if self.window else ""
            return call("gamma_counterboost", first.workload) + widening
        return call("Policy", self.values, window=self.window, short_boosts=short)

    def in_brief(self) -> str:
        first = [shorten(str(value)) for value in self.values[:8]]
        rest = f" and {more:,} more" if (more := len(self.values) - len(first)) else ""
        return f"Policy with window {self.window} and the boosts {', '.join(first)}{rest}"


def fcfs(types: int) -> Policy:
    """First come, first served, as a policy in which no job is boosted.

    Parameters
    ----------
    types : int
        d, the number of types.

    Returns
    -------
    Policy
        Its boosts are all 0.

    Raises
    ------
    BadInput
        If `types` is not a whole number from 1 to 100.

    Examples
    --------
    >>> import counterboost as cb
    >>> cb.fcfs(2).service_order([2, 2, 1])
    [0, 1, 2]
    """
    return Policy([0] * whole_number(types, "the number of types", 1, MAX_TYPES))


def _by_function(contexts: Contexts, boost: Callable[[ContextTypes], Number]) -> tuple[Real, ...]:
    values = []
    for name, string in zip(contexts.names, contexts.strings):
        answer = boost(ContextTypes(job_type + 1 for job_type in string))
        try:
            values.append(real(answer))
        except BadInput as error:
            raise BadInput(f"the boost of context '{name}': {error}") from None
    return tuple(values)


def _as_dict(labels: Sequence[object], boosts: Sequence[Number]) -> dict[str, Number]:
    named = dict(zip(map(str, labels), boosts))
    if len(named) < len(labels):
        raise BadInput("two names spell the same context")
    return named


def _by_name(contexts: Contexts, boosts: Mapping[str, Number]) -> tuple[Real, ...]:
    named = {contexts.read(str(name)): real(b) for name, b in boosts.items() if name != "default"}
    if len(named) + ("default" in boosts) < len(boosts):
        raise BadInput("two names spell the same context")
    if "default" in boosts:
        default = real(boosts["default"])
        return tuple(named.get(string, default) for string in contexts.strings)
    for string in contexts.strings:
        if string not in named:
            raise BadInput(f"context '{contexts.spell(string)}' has no boost; add it or a default")
    return tuple(named[string] for string in contexts.strings)


def require_policy(policy: object) -> Policy:
    if not isinstance(policy, Policy):
        raise BadInput(
            f"a policy must be a Policy, as in Policy([2, 0]), not {type(policy).__name__}"
        )
    return policy
