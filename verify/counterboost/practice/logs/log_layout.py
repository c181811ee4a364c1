"""Find a log's header, its separator, and the columns that the user named."""

import re
from collections import Counter
from collections.abc import Sequence
from contextlib import suppress
from itertools import islice
from typing import NamedTuple

from counterboost.outcomes import BadInput, shorten
from counterboost.practice.laws.samples import folded
from counterboost.practice.logs.log_cells import MisplacedQuote, cells, rows, too_wide
from counterboost.practice.logs.log_text import from_two_columns
from counterboost.practice.logs.written_sizes import could_be_size, is_size

SEPARATORS = ("\t", ",", ";", "|", " ")
HEAD_LINES = 100
"""The header must be among these."""
HEADER_LINES = 10
"""Quoted names may break a header over so many lines."""
FIELDS = re.compile(r"\s*#\s*fields(:\s*|\s+)", re.IGNORECASE)
"""What IIS, CloudFront and Zeek write before the names of the columns."""


class Header(NamedTuple):
    """It takes `lines` lines, after `above` others. In a file without one, both are 0."""

    above: int
    lines: int
    separator: str
    names: list[str]
    is_directive: bool = False
    """Whether it is a `#Fields:` line. Then no line that starts with # is a job."""
    has_row_names: bool = False
    """Whether each row starts with a cell that the header leaves out, as R writes them."""

    @property
    def fullness(self) -> int:
        return sum(map(bool, self.names))

    def places(self, name: str) -> list[int]:
        exact, plain = [n for n, x in enumerate(self.names) if x == name], folded(name)
        return exact or [n for n, x in enumerate(self.names) if plain and folded(x) == plain]

    @property
    def looks_like_a_job(self) -> bool:
        """pandas names columns 0, 1, 2 and so on, and those are no job."""
        counting = [name for name in self.names if name]
        numbered = counting == list(map(str, range(len(counting))))
        return bool(self.lines) and not numbered and any(map(is_size, self.names))


def _header_at(head: Sequence[str], above: int, separator: str) -> Header:
    line = head[above][fields.end() :] if (fields := FIELDS.match(head[above])) else head[above]
    lines = [line, *head[above + 1 : above + HEADER_LINES]]
    if line.count('"') % 2 and too_wide("".join(lines), separator) is None:
        reader = rows(lines, separator, strict=True)
        with suppress(MisplacedQuote):
            names = [name.strip() for name in next(reader)]
            return Header(above, reader.line_num, separator, names)
    return Header(above, 1, separator, cells(line, separator), fields is not None)


def _row_below(head: Sequence[str], header: Header) -> list[str]:
    below = (line for line in head[header.above + header.lines :] if line.strip()[:1] not in "#")
    return cells(next(below, ""), header.separator)


def _without_comment_mark(head: Sequence[str], header: Header) -> Header:
    """In `# route ms` the mark is no column, unless the rows have a cell for it."""
    below = (cells(line, " ") for line in head[header.above + 1 :] if line.lstrip()[:1] != "#")
    is_marked = header.separator == " " and header.names[0] in ("#", "%", "//")
    if is_marked and max(map(len, below), default=0) < len(header.names):
        return header._replace(names=header.names[1:])
    return header


def _naming(head: Sequence[str], wanted: Sequence[str]) -> Header | None:
    """The row that names the sizes, which are `wanted` first. A title or a job may do so too."""

    def merit(header: Header) -> tuple[int, bool, int]:
        size_below = _row_below(head, header)[header.places(wanted[0])[0] :][:1]
        named = sum(bool(header.places(name)) for name in wanted)
        return named, any(map(could_be_size, size_below)), len(header.names)

    word = max(re.findall(r'[^\s"]+', folded(wanted[0])), key=len, default="")
    mentions = [n for n, line in enumerate(head) if word in folded(line)]
    starts = sorted({m for n in mentions for m in range(n + 1) if m == n or '"' in head[m]})
    for separators in (SEPARATORS[:-1], " "):  # a title has spaces too, so they are the last resort
        first: dict[tuple[str, ...], Header] = {}
        for header in (_header_at(head, n, separator) for n in starts for separator in separators):
            if header.places(wanted[0]):
                first.setdefault(tuple(header.names), header)
        if first:
            return _without_comment_mark(head, max(first.values(), key=merit))
    return None


def _usual(head: Sequence[str], separators: Sequence[str]) -> list[Header]:
    """The lines that have the commonest number of cells. Several cells count for more than one."""
    found = [_header_at(head, n, separator) for separator in separators for n in range(len(head))]
    shapes = Counter((x.separator, x.fullness) for x in found if x.fullness)
    if not shapes:
        raise BadInput("it is empty")
    usual = max(shapes, key=lambda shape: shapes[shape] * (3 if shape[1] > 1 else 1))
    if usual[1] == 1 and " " not in separators:
        spaced = _usual(head, " ")
        if 2 * len(spaced) > shapes[usual] and spaced[0].fullness > 1:
            return spaced
    return [x for x in found if (x.separator, x.fullness) == usual]


def find_header(head: Sequence[str], wanted: Sequence[str]) -> Header:
    """If no row names the sizes, the row whose names the refusal should list."""
    if wanted and (header := _naming(head, wanted)):
        return header
    for above in (n for n, line in enumerate(head) if FIELDS.match(line)):
        return max((_header_at(head, above, x) for x in SEPARATORS), key=lambda x: x.fullness)
    return _usual(head, SEPARATORS[:-1])[0]


def with_row_names(head: Sequence[str], header: Header, size_at: int) -> Header:
    """If every row has one cell too many, and no decimal comma could be the cause."""
    below = head[header.above + header.lines :]
    lines = [line.rstrip(" \n") for line in below if line.strip()[:1] not in "#"]
    found, width = [cells(line, header.separator) for line in lines], len(header.names)
    if {len(row) for row in found} != {width + 1} or not any(row[-1] for row in found):
        return header

    def has_a_decimal_comma(line: str) -> bool:
        commas = (x.start() for x in re.finditer(r"(?<=\d),(?=\d)", line))
        joined = (cells(f"{line[:n]}.{line[n + 1 :]}", ",") for n in islice(commas, size_at + 2))
        return any(len(row) == width and could_be_size(row[size_at]) for row in joined)

    is_explained = header.separator == "," and all(map(has_a_decimal_comma, lines))
    if is_explained or not any(is_size(row[size_at + 1]) for row in found):
        return header
    return header._replace(names=["", *header.names], has_row_names=True)


def numbered_columns(head: Sequence[str], decimal: str | None) -> Header:
    """For a file without a header. Commas come last, for they may be decimal marks."""
    data = [line for line in head if not line.lstrip().startswith("#")]
    usual = _usual(data or head, "\t;|" if decimal == "," else "\t;|,")
    width = max(len(row.names) for row in usual)
    return Header(0, 0, usual[0].separator, [str(n) for n in range(1, width + 1)])


def column(header: Header, name: str | None, what: str, hint: str = "") -> int:
    """`hint` ends the refusal if there is no such column."""
    places = [] if name is None else header.places(name)
    if len(places) == 1:
        return places[0]
    known = ", ".join(f"'{shorten(x, 40)}'" for x in header.names[:100] if x)
    if header.looks_like_a_job:
        known += ". That header looks like a job: if the file has none, give --no-header"
    if name is None:
        raise BadInput(f"say which column has the {what}s, with --{what}; the columns are {known}")
    signs = [x.start() for x in re.finditer("[-+−*/]", name[:200])]
    if any(header.places(name[:n]) and header.places(name[n + 1 :]) for n in signs):
        known += f". {from_two_columns()}"
    found = f"{len(places)} columns are" if places else "no column is"
    raise BadInput(f"{found} named '{shorten(name)}'; the columns are {known}{hint * (not places)}")
