"""Any bounded-window ordering rule, boost function or not: its ratio, if it is an order."""

from collections import Counter
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cache, cached_property
from itertools import product
from math import prod

import numpy as np
import sympy

from counterboost.exact.arguments import whole_number
from counterboost.model.theorems import MAX_TERMS
from counterboost.model.workload import Scalar, Scalars, Workload
from counterboost.outcomes import BadInput

Passes = Callable[[tuple[int, ...], int], bool]
"""passes(types, distance): does a job go before the one that arrived `distance` before it?

`types` counts from 1, newest first, and runs from `window` arrivals after the newer job to
`window` before the older. So the two jobs are types[window] and types[window + distance].
"""


@dataclass(frozen=True)
class NotAnOrder:
    """Among `arrivals`, oldest first, each job of `cycle` goes before the next, round and round."""

    arrivals: tuple[int, ...]
    cycle: tuple[int, int, int]

    def __str__(self) -> str:
        a, b, c = self.cycle
        return (
            f"among types {self.arrivals}, job {a} goes before {b}, {b} before {c}, {c} before {a}"
        )


class Rule:
    """A `Passes` function, asked once about each string, up to `reach` arrivals back."""

    def __init__(self, passes: Passes, types: int, reach: int, window: int) -> None:
        self.types = types
        self.reach = reach = whole_number(reach, "reach", 0, 20)
        self.window = window = whole_number(window, "window", 0, 20)
        if types ** (2 * reach + 2 * window + 1) > MAX_TERMS:
            raise BadInput(f"this rule has more than the limit of {MAX_TERMS:,} strings of types")
        self._passing = {
            string
            for distance in range(1, reach + 1)
            for string in self.strings(distance)
            if passes(string, distance)
        }

    def strings(self, distance: int) -> Iterator[tuple[int, ...]]:
        return product(range(1, self.types + 1), repeat=distance + 2 * self.window + 1)

    def passes(self, string: tuple[int, ...], newer: int, older: int) -> bool:
        return string[newer - self.window : older + self.window + 1] in self._passing

    def find_cycle(self) -> NotAnOrder | None:
        """Pairwise choices make a total order unless three jobs form a cycle."""
        for distance in range(2, 2 * self.reach + 1):
            newest, oldest = self.window, self.window + distance
            for string in self.strings(distance):
                across = self.passes(string, newest, oldest)
                for middle in range(newest + 1, oldest):
                    first = self.passes(string, newest, middle)
                    if first != across and first == self.passes(string, middle, oldest):
                        a, b, c = (len(string) - 1 - n for n in (newest, middle, oldest))
                        return NotAnOrder(string[::-1], (a, b, c) if first else (c, b, a))
        return None

    @cached_property
    def _terms(self) -> dict[tuple[bytes, bytes], int]:
        """How many strings have each mix of types that arrive, and of types served by the end."""
        tagged, d = self.reach + self.window, self.types
        length = 2 * tagged + 1
        # A string's place in the list is the string itself, as a number to the base d.
        numbers = np.arange(d**length)
        served = [np.full(len(numbers), place >= tagged) for place in range(length)]
        for distance in range(1, self.reach + 1):
            passes = np.array([string in self._passing for string in self.strings(distance)])
            served[tagged - distance] = passes[numbers // d**self.reach % len(passes)]
            from_tagged = numbers // d ** (self.reach - distance) % len(passes)
            served[tagged + distance] = ~passes[from_tagged]
        jobs = np.array([(numbers // d**n % d).astype(np.uint8) for n in reversed(range(length))])
        # A mix is its types in order; d stands for a job that is not served.
        mixes = np.hstack([np.sort(x, axis=0).T for x in (jobs, np.where(served, jobs, d))])
        rows = np.ascontiguousarray(mixes, np.uint8).view(f"V{2 * length}")
        counts = Counter(rows.ravel().tolist())
        return {(row[:length], row[length:]): count for row, count in counts.items()}

    def ratio(self, workload: Scalars) -> Scalar:
        """Theorem 2's sum, with the rule in place of N_b."""
        transforms = [*workload.transforms, 1]
        chance = cache(lambda jobs: prod(workload.probabilities[job] for job in jobs))
        work = cache(lambda jobs: prod(transforms[job] for job in jobs))
        total = sum(n * chance(arrived) * work(done) for (arrived, done), n in self._terms.items())
        return total / workload.mean ** (self.reach + self.window + 1)


def rule_ratio(
    workload: Workload, passes: Passes, reach: int, window: int = 0
) -> sympy.Expr | NotAnOrder:
    """The exact c/c_FCFS of a rule, or three jobs that show it is not a total order.

    >>> workload = Workload(["2/3", "1/3"], ["3/2", 3])
    >>> rule_ratio(workload, lambda types, distance: types[0] < types[distance], reach=2)
    10/9
    >>> print(rule_ratio(workload, lambda types, distance: True, reach=1))
    among types (1, 1, 1), job 2 goes before 1, 1 before 0, 0 before 2
    """
    rule = Rule(passes, workload.types, reach, window)
    return rule.find_cycle() or workload.express(rule.ratio)
