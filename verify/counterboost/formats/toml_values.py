"""The tables, lists and numbers of an instance file, read and written."""

import json
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import contextmanager
from typing import Any

from flint import fmpz

from counterboost.exact.convert import Number, surd
from counterboost.exact.parse import NumberReader
from counterboost.exact.surd import Surd
from counterboost.formats.toml_text import Written
from counterboost.outcomes import BadInput, shorten, unknown

MAX_LIST = 5000
SHORT_DECIMAL = 10**9
SECTIONS = {
    "workload": ("probabilities", "transforms", "load", "arrival_rate", "types", "trace"),
    "policy": ("window", "boosts", "short_boosts", "swapped"),
    "replay": ("digits", "shift", "q", "target"),
}


@contextmanager
def at(place: str) -> Iterator[None]:
    try:
        yield
    except BadInput as error:
        raise BadInput(f"{place}: {error}") from None


def keys_of(
    value: object, allowed: Iterable[str] | None, needed: Iterable[str] = ()
) -> dict[str, Any]:
    """A table, with its keys in lower case."""
    if not isinstance(value, dict):
        raise BadInput("expected a table of keys")
    table: dict[str, Any] = {}
    for written, item in value.items():
        key = written.strip().lower().replace("-", "_")
        if key in table:
            raise BadInput(f"the key '{shorten(key)}' is given twice")
        if allowed is not None and key not in allowed:
            for section in (name for name, keys in SECTIONS.items() if key in keys):
                raise BadInput(f"the key '{key}' belongs directly under [{section}]")
            raise unknown("key", key, allowed)
        table[key] = item
    for key in needed:
        if key not in table:
            raise BadInput(f"the key '{key}' is missing")
    return table


def read_text(value: object) -> str:
    if not isinstance(value, str):
        raise BadInput("expected a name in quotes")
    return value


def read_switch(value: object) -> bool:
    if not isinstance(value, bool):
        raise BadInput("expected true or false")
    return value


def read_word(value: object) -> str:
    return (
        read_text(value).strip().lower().replace("_", "-").replace(" ", "-").replace("γ", "gamma")
    )


class ValueReader:
    """One for a whole file, because its numbers share a limit on their arithmetic."""

    def __init__(self) -> None:
        self._numbers = NumberReader()

    def number(self, value: object) -> Surd:
        if isinstance(value, Written):
            return self._numbers.read(value.text)
        if type(value) is int and abs(value) < 1 << 64:
            return Surd(value)
        if isinstance(value, str) or type(value) is int:
            return self._numbers.read(value if isinstance(value, str) else str(fmpz(value)))
        raise BadInput(f"expected a number, found a {type(value).__name__}")

    def whole(self, value: object) -> int:
        exact = self.number(value).rational()
        if exact is None or exact.q != 1:
            raise BadInput("expected a whole number")
        return int(exact.p)

    def each(self, value: object, read: Callable[[Any], Any]) -> list[Any]:
        if not isinstance(value, list):
            raise BadInput("expected a list in [brackets]")
        if len(value) > MAX_LIST:
            raise BadInput(f"the list is longer than the limit of {MAX_LIST:,}")
        items = []
        for index, item in enumerate(value, start=1):
            with at(f"entry {index}"):
                items.append(read(item))
        return items

    def numbers(self, value: object) -> list[Surd]:
        return self.each(value, self.number)

    def matrix(self, value: object) -> list[list[Surd]]:
        return self.each(value, self.numbers)

    def vector(self, value: object) -> list[Surd] | list[list[Surd]]:
        """A list, or a matrix that may have one row or column."""
        nested = isinstance(value, list) and any(isinstance(item, list) for item in value)
        return self.matrix(value) if nested else self.numbers(value)

    def field(
        self, table: dict[str, Any], key: str, read: Callable[[Any], Any], default: Any = None
    ) -> Any:
        with at(shorten(key)):
            return read(table[key]) if key in table else default


def quoted(value: object) -> str:
    """JSON and TOML write strings, whole numbers, truth values and lists alike."""
    return json.dumps(value, ensure_ascii=False).replace("\x7f", "\\u007f")


def written(value: Number | Iterable[Number]) -> str:
    if isinstance(value, Mapping):
        return "{ " + ", ".join(f'"{key}" = {written(item)}' for key, item in value.items()) + " }"
    if isinstance(value, list | tuple):
        return f"[{', '.join(map(written, value))}]"
    number = surd(value, "each number in an instance file")
    exact = number.rational()
    if exact is None or SHORT_DECIMAL % exact.q or abs(exact) > SHORT_DECIMAL:
        return f'"{number}"'
    return number.fixed(9).rstrip("0").rstrip(".")
