"""Cut text into cells, within a limit on their number."""

import re
from collections.abc import Iterable
from importlib.util import find_spec, module_from_spec
from typing import Any

from counterboost.outcomes import BadInput

MAX_COLUMNS = 100_000


def _own_csv() -> Any:
    """The limit on a cell's length is one setting for each copy of the module, so we take a copy.

    Raising that of `csv` itself would race with other threads. We limit whole lines instead.
    """
    spec: Any = find_spec("_csv")
    module = module_from_spec(spec)
    spec.loader.exec_module(module)
    module.field_size_limit(2**31 - 1)
    return module


_CSV = _own_csv()
MisplacedQuote: type[Exception] = _CSV.Error


def rows(
    lines: Iterable[str], separator: str, strict: bool = False, skip_spaces: bool = True
) -> Any:
    return _CSV.reader(lines, delimiter=separator, skipinitialspace=skip_spaces, strict=strict)


def too_wide(text: str, separator: str) -> int | None:
    """The line, from 0, on which a row with too many cells starts. No cell is made to find it."""
    if text.count(separator) < MAX_COLUMNS:
        return None
    mark = re.escape(separator)
    cell = rf' *+(?:"(?:[^"]++|"")*+"?)?+[^{mark}\n]*+'
    row = re.compile(rf"{cell}(?:{mark}{cell}){{0,{MAX_COLUMNS - 1}}}+(?:\n|\Z)")
    start = 0
    while start < len(text):
        if (found := row.match(text, start)) is None:
            return text.count("\n", 0, start)
        start = found.end()
    return None


def too_many_columns(line: int) -> BadInput:
    return BadInput(f"line {line}: it has more than the limit of {MAX_COLUMNS:,} columns")


def cells(line: str, separator: str) -> list[str]:
    """Of one line alone. One with too many has none, for this may not be its separator."""
    line = line.strip() if separator == " " else line
    if too_wide(line, separator) is not None:
        return []
    return [cell.strip() for cell in next(rows([line], separator), [])]
