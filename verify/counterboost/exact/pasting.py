"""Reprs that can be pasted back: code that rebuilds a value exactly from our exported names.

A value that has no such code, or only a very long one, is described in angle brackets instead.
"""

import re
from collections.abc import Mapping
from typing import Any

from counterboost.exact.convert import real
from counterboost.exact.parse import NumberReader
from counterboost.exact.surd import Surd
from counterboost.outcomes import BadInput

LONGEST_CODE = 10_000


class NoCode(Exception):
    """Our exported names cannot rebuild the value, or only at great length."""


class Pastable:
    def as_code(self) -> str:
        """Raises `NoCode` if there is none."""
        raise NotImplementedError

    def in_brief(self) -> str:
        raise NotImplementedError

    def __repr__(self) -> str:
        try:
            return self.as_code()
        except NoCode:
            return f"<{self.in_brief()}>"

    def _repr_pretty_(self, printer: Any, _cycle: bool) -> None:
        """Without this, hypothesis prints a dataclass field by field."""
        printer.text(repr(self))


class Text(str):
    """An argument that is text, and does not spell a number."""


def _number(value: object) -> str:
    """In quotes unless it is whole, because Python would make a float of 1/3."""
    try:
        number = real(value)
        if not isinstance(number, Surd) or len(text := str(number)) > LONGEST_CODE // 4:
            raise NoCode
        if text.lstrip("-").isdigit():
            return text
        NumberReader().read(text)  # it may be past the reader's limits
    except BadInput:
        raise NoCode from None
    return repr(re.sub(r"(?<![0-9/])1\*sqrt", "sqrt", text))


def _argument(value: object) -> str:
    if isinstance(value, Pastable):
        return value.as_code()
    if isinstance(value, Text):
        return repr(value)
    if isinstance(value, Mapping):
        return "{" + ", ".join(f"{key!r}: {_argument(x)}" for key, x in value.items()) + "}"
    if not isinstance(value, list | tuple):
        return _number(value)
    if 3 * len(value) > LONGEST_CODE:
        raise NoCode
    is_pair = len(value) == 2 and isinstance(value[1], Pastable)  # a probability and its law
    return ("({})" if is_pair else "[{}]").format(", ".join(map(_argument, value)))


def call(function: str, *arguments: object, **named: object) -> str:
    """Named arguments that are None are left out."""
    given = (f"{key}={_argument(x)}" for key, x in named.items() if x is not None)
    if len(code := f"{function}({', '.join([*map(_argument, arguments), *given])})") > LONGEST_CODE:
        raise NoCode
    return code
