"""Contexts: the strings of 2M + 1 types on which a boost depends."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from itertools import product

from counterboost.exact.arguments import whole_number
from counterboost.outcomes import BadInput, shorten

MAX_CONTEXTS = 4096
MAX_TYPES = 100
MAX_WINDOW = 5


class ContextTypes(tuple[int, ...]):
    """A context's types, from 1 and newest first, as a tuple whose parts have names."""

    __slots__ = ()

    @property
    def own(self) -> int:
        """The type of the job that gets the boost."""
        return self[len(self) // 2]

    @property
    def after(self) -> tuple[int, ...]:
        return self[: len(self) // 2]

    @property
    def before(self) -> tuple[int, ...]:
        return self[len(self) // 2 + 1 :]


@dataclass(frozen=True)
class Contexts:
    """The d^(2M+1) contexts, numbered from 0 in lexicographic order, newest arrival first.

    Types count from 0 inside the package, and from 1 in names.

    >>> contexts = Contexts(types=2, window=1)
    >>> contexts.names[2], contexts.job_types[2]
    ('121', 1)
    """

    types: int
    window: int

    def __post_init__(self) -> None:
        types = whole_number(self.types, "the number of types", 1, MAX_TYPES)
        vars(self).update(types=types, window=whole_number(self.window, "window", 0, MAX_WINDOW))
        if self.count > MAX_CONTEXTS:
            raise BadInput(
                f"{self.types} types and window {self.window} give {self.count:,} contexts; "
                f"the limit is {MAX_CONTEXTS:,}"
            )

    @classmethod
    def with_count(cls, count: int, window: int, types: int | None = None) -> "Contexts":
        """The contexts that a list of `count` boosts is for."""
        length = 2 * whole_number(window, "window", 0, MAX_WINDOW) + 1
        fitting = (d for d in range(1, MAX_TYPES) if d**length >= count)
        contexts = cls(next(fitting, MAX_TYPES) if types is None else types, window)
        if contexts.count != count:
            raise BadInput(
                f"{contexts.types} types and window {contexts.window} need {contexts.count} "
                f"boosts, not {count}"
            )
        return contexts

    @cached_property
    def length(self) -> int:
        return 2 * self.window + 1

    @cached_property
    def count(self) -> int:
        return int(self.types**self.length)

    @cached_property
    def strings(self) -> tuple[tuple[int, ...], ...]:
        return tuple(product(range(self.types), repeat=self.length))

    @cached_property
    def short_and_full(self) -> tuple[tuple[int, ...], ...]:
        """The strings with 0, 1, … M future arrivals, shortest first."""
        lengths = range(self.window + 1, self.length + 1)
        return tuple(s for length in lengths for s in product(range(self.types), repeat=length))

    @cached_property
    def job_types(self) -> tuple[int, ...]:
        """The type of the job in the middle of each context."""
        return tuple(string[self.window] for string in self.strings)

    @cached_property
    def mirrors(self) -> tuple[int, ...]:
        """Each context read backwards."""
        return tuple(self.index(reversed(string)) for string in self.strings)

    @cached_property
    def names(self) -> tuple[str, ...]:
        return tuple(map(self.spell, self.strings))

    def index(self, string: Iterable[int]) -> int:
        index = 0
        for job_type in string:
            index = index * self.types + job_type
        return index

    def number(self, context: int | str) -> int:
        """The index of a context that is given by its index, or by its name."""
        if isinstance(context, str):
            return self.index(self.read(context))
        return range(self.count)[context]

    def spell(self, string: Iterable[int]) -> str:
        return ("." if self.types > 9 else "").join(str(job_type + 1) for job_type in string)

    def read(self, name: str, short: bool = False) -> tuple[int, ...]:
        """The string that a name spells. A short one lacks some of its future arrivals."""
        parts = name.split(".") if self.types > 9 or "." in name else list(name)
        known = {str(job_type + 1): job_type for job_type in range(self.types)}
        lengths = range(self.window + 1, self.length) if short else [self.length]
        if len(parts) not in lengths or not all(part in known for part in parts):
            if not lengths:
                raise BadInput("with window 0 there are no short contexts")
            raise BadInput(
                f"'{shorten(name)}' is not a {'short ' * short}context: with window {self.window} "
                f"it is {' or '.join(map(str, lengths))} of the types 1 to {self.types}, "
                f"such as '{self.spell([0] * lengths[0])}'"
            )
        return tuple(known[part] for part in parts)

    def can_stand(self, newer: int, older: int, distance: int) -> bool:
        """Whether the two contexts can be `distance` arrivals apart: they agree on any overlap."""
        return self.strings[newer][distance:] == self.strings[older][: -distance or None]
