"""How a refusal tells the user which option would get a log read."""

import json
import shlex
from collections.abc import Callable

LONGEST_SUGGESTION = 2000

Spelling = Callable[[str, str | bool], str]
"""From an option's key and value to the words that ask for it."""


def on_the_command_line(key: str, value: str | bool) -> str:
    flag = f"--{key.replace('_', '-')}"
    return f"give {flag}" if isinstance(value, bool) else f"give {flag} {shlex.quote(value)}"


def in_an_instance_file(key: str, value: str | bool) -> str:
    return f"add to the trace {key} = {json.dumps(value, ensure_ascii=False)}"


def where_to_skip(column: str, value: str, spell: Spelling) -> str:
    """A condition must be printed whole and unaltered, or it would match nothing."""
    condition = f"{column}!={value.strip()}"
    if len(condition) > LONGEST_SUGGESTION or not condition.isprintable():
        return "mend or remove such rows"
    return f"to skip such rows, {spell('where', condition)}"
