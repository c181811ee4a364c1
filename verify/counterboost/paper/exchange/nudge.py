"""The paper's class 𝓕 of Nudge policies for two types, and each member as a CCB policy.

A member maps the last M types s, newest first, to n(s): an arriving type-1 job passes the n(s)
most recent type-2 jobs. We read feasibility as the paper words it, and no more: if a type-1 job
passes a type-2 job, then so does every type-1 job between the two, whatever came earlier.
"""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import cache, cached_property
from itertools import product

import numpy as np

from counterboost.exact.arguments import whole_number
from counterboost.outcomes import Refuted
from counterboost.paper.exchange.rules import Rule
from counterboost.paper.model.contexts import Contexts
from counterboost.paper.model.policy import Policy

MAX_MEMORY = 3

String = tuple[int, ...]


@dataclass(frozen=True)
class Nudge:
    """`memory` is the paper's M, and `skips` its function n."""

    memory: int
    skips: Mapping[String, int]

    def passes_at(self, string: String, newer: int, older: int) -> bool:
        if older - newer > self.memory or (string[newer], string[older]) != (1, 2):
            return False
        seen = string[newer + 1 : newer + 1 + self.memory]
        return string[newer + 1 : older + 1].count(2) <= self.skips[seen]

    def is_feasible(self) -> bool:
        return all(
            self.skips[first] < needs or self.skips[second] >= also_needs
            for first, needs, second, also_needs in _implications(self.memory)
        )

    def is_literally_feasible(self) -> bool:
        return all(
            self.passes_at(string, between, older)
            for string in product((1, 2), repeat=2 * self.memory)
            for older in range(2, self.memory + 1)
            if self.passes_at(string, 0, older)
            for between in range(1, older)
            if string[between] == 1
        )

    @cached_property
    def _reaches(self) -> dict[String, set[int]]:
        """For a job and the M before it, the distances of those that it passes."""
        distances = range(1, self.memory + 1)
        strings = product((1, 2), repeat=self.memory + 1)
        return {s: {k for k in distances if self.passes_at(s, 0, k)} for s in strings}

    def rule(self) -> Rule:
        window = self.memory - 1

        def passes(string: String, distance: int) -> bool:
            return distance in self._reaches[string[window : window + self.memory + 1]]

        return Rule(passes, types=2, reach=self.memory, window=window, ask_again=False)

    def as_policy(self) -> Policy:
        """Boost each job by the places it gains: its boosted counter is then its turn."""
        m, reaches = self.memory, self._reaches
        gains = (
            len(reaches[s[m:]])
            - sum(k in reaches[s[m - k : 2 * m - k + 1]] for k in range(1, m + 1))
            for s in product((1, 2), repeat=2 * m + 1)
        )
        return Policy(gains, window=m)

    def check_is(self, policy: Policy) -> None:
        """The policy decides every pair of jobs as this member does; raises `Refuted` if not."""
        m, contexts = self.memory, Contexts(2, self.memory)
        table = policy.circle.floors()
        for distance in range(1, max(m, policy.reach) + 1):
            # A string of types is a number in binary, newest first.
            strings = np.arange(contexts.count << distance)
            boosted = table[strings >> distance, strings % contexts.count] >= distance
            passes = np.array([distance in far for far in self._reaches.values()])
            for string in strings[boosted != passes[(strings >> distance) % len(passes)]][:1]:
                types = tuple(int(bit) + 1 for bit in f"{string:0{contexts.length + distance}b}")
                raise Refuted("nudge-m", f"{self} and its boosts differ on types {types}")


@cache
def _implications(memory: int) -> set[tuple[String, int, String, int]]:
    """Feasibility as conditions (s, a, t, b): if n(s) ≥ a then n(t) ≥ b."""

    def to_pass(s: String, newer: int, older: int) -> tuple[String, int]:
        return s[newer + 1 : newer + memory + 1], s[newer : older + 1].count(2)

    return {
        (*to_pass(s, 0, older), *to_pass(s, between, older))
        for s in product((1, 2), repeat=2 * memory)
        for older in range(2, memory + 1)
        for between in range(1, older)
        if (s[0], s[between], s[older]) == (1, 1, 2)
    }


def nudge_candidates(memory: int) -> Iterator[Nudge]:
    """Every function n with n(s) at most the number of twos in s, feasible or not."""
    memory = whole_number(memory, "M", 1, MAX_MEMORY)
    strings = list(product((1, 2), repeat=memory))
    for skips in product(*(range(string.count(2) + 1) for string in strings)):
        yield Nudge(memory, dict(zip(strings, skips)))


def nudge_class(memory: int) -> list[Nudge]:
    """The paper's class 𝓕 of Nudge policies for two types.

    In each, an arriving type-1 job passes some of the type-2 jobs among the last M arrivals. How
    many depends on the types of those arrivals.

    Parameters
    ----------
    memory : int
        M, from 1 to 3.

    Returns
    -------
    list
        Each member has that number for each string of types, as `skips`. Its `as_policy()` is the
        same scheduler as a CCB policy.

    Raises
    ------
    BadInput
        If `memory` is out of range.

    Examples
    --------
    >>> import counterboost as cb
    >>> [len(cb.nudge_class(memory)) for memory in (1, 2, 3)]
    [2, 8, 144]
    """
    return [nudge for nudge in nudge_candidates(memory) if nudge.is_feasible()]
