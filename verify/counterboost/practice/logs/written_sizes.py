"""Sizes as logs write them: with a decimal point or comma, with a unit, or as a duration."""

import re
from collections.abc import Sequence
from decimal import Decimal
from fractions import Fraction
from operator import mul
from unicodedata import normalize

from counterboost.outcomes import BadInput, shorten
from counterboost.practice.laws.samples import MAX_DIGITS, Size, is_missing_text

MARKS = {".": "point", ",": "comma"}
_UNITS_OF_TIME = {
    "ns nsec nanosecond": Fraction(1, 10**9),
    "us μs usec μsec microsecond": Fraction(1, 10**6),
    "ms msec millisecond": Fraction(1, 1000),
    "s sec second": Fraction(1),
    "m min minute": Fraction(60),
    "h hr hour": Fraction(3600),
    "d day": Fraction(86400),
}
SECONDS = {
    name + plural: seconds
    for names, seconds in _UNITS_OF_TIME.items()
    for name in names.split()
    for plural in ("", "s" * (len(name) > 1 and not name.endswith("s")))
}
CLOCK, ISO, BARE = "as clocks", "as ISO 8601 durations", ""
"""What stands for the unit of 00:02:23, of PT2M23S, and of a number that has none."""
DURATIONS = {CLOCK, ISO}


def _pattern(mark: str, group: str) -> re.Pattern[str]:
    grouped = rf"[1-9][0-9]{{0,2}}(?:[{group} '’][0-9]{{3}})+"
    number = rf"(?:{grouped}|[0-9]+)(?:[{mark}][0-9]*)?|[{mark}][0-9]+"
    return re.compile(rf"[-+]?(?:{number})(?:[eE][-+]?[0-9]{{1,3}})?")


_PATTERNS = {".": _pattern(".", ","), ",": _pattern(",", ".")}
_PLAIN = {".": str.maketrans("", "", ", '’"), ",": str.maketrans(",", ".", ". '’")}
_ORDINARY = {mark: re.compile(rf"[0-9]{{1,40}}(?:[{mark}][0-9]{{1,40}})?") for mark in MARKS}
_CLOCK = re.compile(
    r"(?:(-?[0-9]+)(?:-| days?,? \+?))?([0-9]+):([0-5][0-9]):([0-5][0-9](?:[.,][0-9]+)?)"
)
_ISO_FORM = "-?P(?=.)(?:#Y)?(?:#M)?(?:#W)?(?:#D)?(?:T(?=.)(?:#H)?(?:#M)?(?:#S)?)?"
_ISO = re.compile(_ISO_FORM.replace("#", "([0-9]+(?:[.,][0-9]+)?)"))
_SECONDS_IN_A_FIELD = 7 * 86400, 86400, 3600, 60, 1
_HALF_CLOCK = re.compile(r"[0-9]+:[0-5][0-9]([.,][0-9]+)?")
_WITH_UNIT = re.compile(r"(.*[0-9.,]) ?([^\W0-9_]{1,12})")
_ONE_OF_SEVERAL = re.compile(r"([0-9][0-9.,]*) ?([^\W0-9_]{1,12}) ?")

Terms = list[tuple[str, str]]
"""Numbers, still as text, each with its unit. 1m30s has two."""


class UnreadableSize(BadInput):
    def __init__(self, written: str, line: int, fault: str) -> None:
        super().__init__(f"line {line}: {fault.format(shorten(written.strip()))}")
        self.written = written


def _tidy(text: str) -> str:
    if len(text := text.strip()) > 2 * MAX_DIGITS:
        return text  # it is no size, and may be very long
    if not text.isascii():
        if any(c.isnumeric() and not c.isdecimal() for c in text):
            return ""  # NFKC would make 103 of 10³
        text = normalize("NFKC", text).replace("−", "-").replace("–", "-")
    return text.strip().strip("\x1a").removeprefix("'")


def _is_number(text: str) -> bool:
    return any(pattern.fullmatch(text) for pattern in _PATTERNS.values())


def _terms(written: str) -> Terms:
    """Empty if this is no size."""
    if len(text := _tidy(written)) > MAX_DIGITS:
        return []
    if _is_number(text):
        return [(text, BARE)]
    if _CLOCK.fullmatch(text):
        return [(text, CLOCK)]
    if _ISO.fullmatch(text):
        return [(text, ISO)]
    if (one := _WITH_UNIT.fullmatch(text)) and _is_number(one[1]):
        return [(one[1], one[2])]
    several = [] if _ONE_OF_SEVERAL.sub("", text) else _ONE_OF_SEVERAL.findall(text)
    return several if all(_is_number(x) and unit in SECONDS for x, unit in several) else []


def is_size(written: str) -> bool:
    return bool(_terms(written))


def could_be_size(written: str) -> bool:
    return is_missing_text(written) or is_size(written)


def _digits(number: str) -> int:
    return sum(map(str.isdigit, number))


def decimal_mark(first_lines: dict[str, int], separator: str) -> str:
    """The mark that the whole column uses. A value such as 1,234 can be read either way."""
    evidence: dict[str, str] = {}
    doubtful, longest_whole = list[str](), 0
    for text in first_lines:
        fitting = [mark for mark, pattern in _PATTERNS.items() if pattern.fullmatch(text)]
        if len(fitting) == 1:
            evidence.setdefault(fitting[0], text)
        elif "." in text or "," in text:
            doubtful.append(text)
        else:
            longest_whole = max(longest_whole, _digits(text))
    if len(evidence) == 2:
        point, comma = (
            f"'{shorten(evidence[x])}' on line {first_lines[evidence[x]]}" for x in ".,"
        )
        raise BadInput(f"the sizes mix a decimal point, as {point}, with a comma, as {comma}")
    if evidence or not doubtful:
        return next(iter(evidence), ".")
    # Semicolons between the columns go with a decimal comma, and other separators with a point.
    first = doubtful[0]
    mark = "," if "," in first else "."
    is_customary = (mark == ",") == (separator == ";")
    # Spreadsheets write tabs and semicolons, and there 1.234 beside 987 may well be 1234.
    may_be_grouped = 0 < longest_whole < min(map(_digits, doubtful)) and separator in "\t;"
    is_trusted = (is_customary and not may_be_grouped) or (mark == "." and not longest_whole)
    if is_trusted and all(mark in text for text in doubtful):
        return mark
    raise BadInput(
        f"line {first_lines[first]}: in '{shorten(first)}' the {MARKS[mark]} may be the "
        "decimal mark, or may separate thousands; say which the decimal mark is with --decimal, "
        "or with the key `decimal` of the trace"
    )


def _seconds_in(unit: str) -> Fraction | None:
    """A capital M may be a million, or a month."""
    return Fraction(1) if unit in DURATIONS else None if unit == "M" else SECONDS.get(unit.lower())


def _common_unit(examples: dict[str, str]) -> tuple[dict[str, Fraction], tuple[str, ...]]:
    """What to multiply each unit by, and a note that says in which unit the answer is."""
    seconds = {unit: _seconds_in(unit) for unit in examples}
    if not examples.keys() - {BARE}:
        return {}, ()
    if DURATIONS.isdisjoint(examples) and len({seconds[unit] or unit for unit in examples}) == 1:
        unit = next(iter(examples))
        return {}, (f"the sizes are in {unit}, and so is every time in the answer",)
    if unknown := [unit for unit in examples if seconds[unit] is None]:
        other = next(unit for unit in examples if unit != unknown[0])
        cause = "has no unit" if unknown[0] == BARE else "is not in a unit of time"
        raise BadInput(
            f"{examples[unknown[0]]} {cause}, so it cannot be compared with {examples[other]}; "
            "write all sizes in one unit"
        )
    written = " and ".join(unit if unit in DURATIONS else f"in {unit}" for unit in examples)
    note = f"the sizes are written {written}; they and every time in the answer are now in seconds"
    return {unit: factor for unit, factor in seconds.items() if factor}, (note,)


def _value(text: str, unit: str, mark: str) -> Fraction | None:
    if unit in DURATIONS and (found := _CLOCK.fullmatch(text) or _ISO.fullmatch(text)):
        fields = [Fraction(x.replace(",", ".")) for x in found.groups("0")]
        seconds = map(mul, reversed(fields), reversed(_SECONDS_IN_A_FIELD))
        has_months = unit == ISO and any(fields[:2])
        return None if has_months else sum(seconds, Fraction())
    is_readable = _PATTERNS[mark].fullmatch(text)
    return Fraction(Decimal(text.translate(_PLAIN[mark]))) if is_readable else None


def unreadable(written: str, line: int) -> UnreadableSize:
    if len(_tidy(written)) > MAX_DIGITS:
        fault = f"the size '{{}}' is longer than the limit of {MAX_DIGITS} characters"
        return UnreadableSize(written, line, fault)
    if _HALF_CLOCK.fullmatch(_tidy(written)):
        fault = "the size '{}' may start with hours or with minutes, so write it as 00:02:23"
        return UnreadableSize(written, line, fault)
    if _ISO.fullmatch(_tidy(written)):
        fault = "the size '{}' counts months or years, which have no fixed length in seconds"
        return UnreadableSize(written, line, fault)
    return UnreadableSize(written, line, "cannot read the size '{}' as a number")


def _evident_mark(written: Sequence[str], separator: str) -> str | None:
    """For a column of nothing but digits and one decimal mark, if that is in no doubt."""
    for mark in (x for x, pattern in _ORDINARY.items() if all(map(pattern.fullmatch, written))):
        marked = [text for text in written if mark in text]
        if mark == "." and (separator not in "\t;" or len(marked) == len(written)):
            return mark
        if not (marked and all(map(_PATTERNS["." if mark == "," else ","].fullmatch, marked))):
            return mark
    return None


def read_sizes(
    written: Sequence[str], lines: Sequence[int], mark: str | None, separator: str
) -> tuple[list[Size], tuple[str, ...]]:
    """A column's distinct sizes, given the first line of each; and a note on their unit."""
    if (point := _evident_mark(written, separator)) is not None and mark in (None, point):
        return [Decimal(text.replace(",", ".")).as_integer_ratio() for text in written], ()
    return literal_sizes(written, lines, mark, separator)


def literal_sizes(
    written: Sequence[str], lines: Sequence[int], mark: str | None, separator: str
) -> tuple[list[Size], tuple[str, ...]]:
    """`read_sizes`, with no short cut for a column of plain decimals."""
    numbers, examples, parsed = dict[str, int](), dict[str, str](), list(map(_terms, written))
    for text, line, terms in zip(written, lines, parsed):
        if not terms:
            raise unreadable(text, line)
        if terms[0][0].startswith("-") and re.match("[^eE]*[1-9]", terms[0][0]):
            raise UnreadableSize(text, line, "the size '{}' is negative")
        for number, unit in terms:
            if unit not in DURATIONS:
                numbers.setdefault(number, line)
            if unit not in examples and (unit or number.strip("0.,")):  # 0 needs no unit
                examples[unit] = f"'{shorten(text.strip())}' on line {line}"
    mark, (factors, notes) = mark or decimal_mark(numbers, separator), _common_unit(examples)
    sizes = []
    for text, line, terms in zip(written, lines, parsed):
        total = None
        for number, unit in terms:
            if (value := _value(number, unit, mark)) is None:
                raise unreadable(text, line)
            value = value * factors[unit] if unit in factors else value
            total = value if total is None else total + value
        sizes.append((total or Fraction()).as_integer_ratio())
    return sizes, notes
