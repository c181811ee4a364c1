"""Numbers as spreadsheets write them, with a decimal point or a decimal comma."""

import re
from collections.abc import Mapping
from decimal import Decimal
from unicodedata import normalize

from counterboost.model.samples import MAX_DIGITS, Size
from counterboost.outcomes import BadInput, shorten

MARKS = {".": "point", ",": "comma"}


def _pattern(mark: str, group: str) -> re.Pattern[str]:
    grouped = rf"[1-9][0-9]{{0,2}}(?:[{group} '’][0-9]{{3}})+"
    number = rf"(?:{grouped}|[0-9]+)(?:[{mark}][0-9]*)?|[{mark}][0-9]+"
    return re.compile(rf"[-+]?(?:{number})(?:[eE][-+]?[0-9]{{1,3}})?")


_PATTERNS = {".": _pattern(".", ","), ",": _pattern(",", ".")}
_PLAIN = {".": str.maketrans("", "", ", '’"), ",": str.maketrans(",", ".", ". '’")}


def _tidy(text: str) -> str:
    if not text.isascii():
        text = normalize("NFKC", text).replace("−", "-").replace("–", "-")
    return text.strip().removeprefix("'")


def decimal_mark(first_lines: Mapping[str, int], separator: str) -> str:
    """The mark that the whole column uses. A value such as 1,234 can be read either way."""
    evidence: dict[str, str] = {}
    doubtful, has_whole = None, False
    for written in first_lines:
        text = _tidy(written)
        fitting = [mark for mark, pattern in _PATTERNS.items() if pattern.fullmatch(text)]
        if len(fitting) == 1:
            evidence.setdefault(fitting[0], written)
        elif fitting and ("." in text or "," in text):
            doubtful = doubtful or written
        else:
            has_whole = True
    if len(evidence) == 2:
        point, comma = (
            f"'{shorten(evidence[x])}' on line {first_lines[evidence[x]]}" for x in ".,"
        )
        raise BadInput(f"the sizes mix a decimal point, as {point}, with a comma, as {comma}")
    if evidence or doubtful is None:
        return next(iter(evidence), ".")
    # Semicolons between the columns go with a decimal comma, and other separators with a point.
    mark = "," if "," in doubtful else "."
    if (mark == ",") == (separator == ";") or (mark == "." and not has_whole):
        return mark
    raise BadInput(
        f"line {first_lines[doubtful]}: in '{shorten(doubtful)}' the {MARKS[mark]} may be the "
        "decimal mark, or may separate thousands; say which the decimal mark is with --decimal, "
        "or with the key `decimal` of the trace"
    )


def read_size(written: str, mark: str) -> Size:
    text = _tidy(written)
    if len(text) > MAX_DIGITS or not _PATTERNS[mark].fullmatch(text):
        raise BadInput(f"cannot read the size '{shorten(written)}' as a number")
    size = Decimal(text.translate(_PLAIN[mark])).as_integer_ratio()
    if size[0] < 0:
        raise BadInput(f"the size '{shorten(written)}' is negative")
    return size
