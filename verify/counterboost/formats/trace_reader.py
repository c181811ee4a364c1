"""Read a trace: a table of measured jobs, in a text file as people and spreadsheets save it."""

import csv
import io
import os
from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import asdict, dataclass, replace
from itertools import islice
from typing import Any, BinaryIO, NamedTuple, cast
from unicodedata import normalize

from counterboost.exact.convert import Number
from counterboost.formats.files import read_bytes
from counterboost.formats.toml_text import evident_encoding
from counterboost.formats.written_sizes import MARKS, decimal_mark, read_size
from counterboost.model import samples
from counterboost.model.contexts import MAX_TYPES
from counterboost.model.real_queue import RealQueue
from counterboost.model.samples import folded
from counterboost.outcomes import BadInput, Progress, shorten

MAX_BYTES, MAX_PIPED_BYTES, MAX_LINES = 1 << 31, 1 << 28, 20_000_000
SEPARATORS = ("\t", ",", ";", "|", " ")
HEAD_LINES = 100
"""The header must be among these."""


@dataclass(frozen=True)
class Trace:
    """A file, its column of sizes, and either its column of types or a number of buckets."""

    file: str
    size: str | None = None
    type: str | None = None
    buckets: int | None = None
    decimal: str | None = None


class _Header(NamedTuple):
    line: int
    separator: str
    names: list[str]


def _rows(lines: Iterator[str] | list[str], separator: str) -> Any:
    return csv.reader(lines, delimiter=separator, skipinitialspace=True)


def _header(head: list[str], size: str | None) -> _Header:
    """The fullest row that names the sizes; failing that, the first that is as full as most."""
    rows = [
        _Header(number, separator, [cell.strip() for cell in next(_rows([line], separator), [])])
        for number, line in enumerate(head, start=1)
        for separator in SEPARATORS
    ]

    def fullness(row: _Header) -> int:
        return sum(map(bool, row.names))

    for spaced in (False, True):  # a title has spaces too, so they are the last resort
        fitting = (row for row in rows if (row.separator == " ") == spaced)
        if naming := [x for x in fitting if size and folded(size) in map(folded, x.names)]:
            return max(naming, key=lambda row: (fullness(row), len(row.names)))
    shapes = Counter((x.separator, fullness(x)) for x in rows if x.separator != " " and fullness(x))
    if not shapes:
        raise BadInput("it is empty")
    usual = max(shapes, key=lambda shape: shapes[shape] * (3 if shape[1] > 1 else 1))
    return next(row for row in rows if (row.separator, fullness(row)) == usual)


def _column(header: _Header, name: str | None, what: str) -> int:
    exact = [n for n, x in enumerate(header.names) if x == name]
    places = exact or [n for n, x in enumerate(header.names) if name and folded(x) == folded(name)]
    if len(places) == 1:
        return places[0]
    known = ", ".join(f"'{shorten(x, 40)}'" for x in header.names[:100] if x)
    if name is None:
        raise BadInput(f"say which column has the {what}s, with --{what}; the columns are {known}")
    found = f"{len(places)} columns are" if places else "no column is"
    raise BadInput(f"{found} named '{shorten(name)}'; the columns are {known}")


class _Seen(NamedTuple):
    """Sizes as they were written: how often for each type, and the line of the first of each."""

    counts: dict[str, dict[str, int]]
    first_lines: dict[str, int]
    empty: int
    separator: str


def _count(text: io.TextIOWrapper, trace: Trace, length: int, progress: Progress | None) -> _Seen:
    head = list(islice(iter(lambda: text.readline(1 << 17), ""), HEAD_LINES))
    if any("\0" in line for line in head):
        raise BadInput("it is not a text file; save it as CSV")
    header = _header(head, trace.size)
    at, width = _column(header, trace.size, "size"), len(header.names)
    samples.checked_buckets(trace.type is not None, trace.buckets, "--type and --buckets")
    kind = None if trace.type is None else _column(header, trace.type, "type")
    text.seek(0)
    rows = _rows(islice(text, header.line, None), header.separator)
    counts, first_lines, empty, distinct = dict[str, dict[str, int]](), dict[str, int](), 0, 0
    try:
        for number, row in enumerate(rows):
            if progress is not None and number % 20_000 == 0:
                progress(cast(BinaryIO, text.buffer).tell(), length)
            if len(row) != width:
                if any(map(str.strip, row[width:])):
                    raise BadInput(
                        f"it has {len(row)} cells, and the header {width}; a value that holds the "
                        "separator, such as a decimal comma, must be in quotes"
                    )
                row += [""] * (width - len(row))
            if not (size := row[at].strip(" \t\xa0\x1a")):
                empty += any(cell.strip(" \t\xa0\x1a") for cell in row)
                continue
            name = "all" if kind is None else row[kind]
            if (seen := counts.get(name)) is not None and size in seen:
                seen[size] += 1
            elif folded(size) != folded(header.names[at]):  # files that were joined repeat it
                if not name.strip():
                    raise BadInput("it has a size but no type")
                counts.setdefault(name, {})[size] = 1
                first_lines.setdefault(size, header.line + rows.line_num)
                if (distinct := distinct + 1) > samples.MAX_DISTINCT:
                    raise samples.too_many_sizes()
                if len(counts) > 4 * MAX_TYPES:  # some may differ only by spaces
                    raise samples.too_many_types()
            if "\n" in name:
                raise BadInput("a type's name runs over several lines; is a quote not closed?")
    except (BadInput, csv.Error) as error:
        raise BadInput(f"line {header.line + rows.line_num}: {error}") from None
    return _Seen(counts, first_lines, empty, header.separator)


def _tally(seen: _Seen, mark: str | None) -> samples.Tally:
    mark = mark or decimal_mark(seen.first_lines, seen.separator)
    sizes = {}
    for written, line in seen.first_lines.items():
        try:
            sizes[written] = read_size(written, mark)
        except BadInput as error:
            raise BadInput(f"line {line}: {error}") from None
    tally = defaultdict[str, Counter[samples.Size]](Counter)
    for name, counts in seen.counts.items():
        own = tally[normalize("NFC", name.strip())]
        for written, count in counts.items():
            own[sizes[written]] += count
    if len(tally) > MAX_TYPES:
        raise samples.too_many_types()
    return tally


def _opened(path: str) -> BinaryIO:
    """A file that can be read twice, and is within the limits."""
    if not os.path.isfile(path):
        return io.BytesIO(read_bytes(path, MAX_PIPED_BYTES))
    try:
        return open(path, "rb")
    except OSError as error:
        raise BadInput(f"cannot read {path}: {error.strerror}") from None


def _checked_length(file: BinaryIO) -> int:
    if (length := file.seek(0, os.SEEK_END)) > MAX_BYTES:
        raise BadInput(f"it is larger than the limit of {MAX_BYTES:,} bytes")
    lines = file.seek(0)
    while length > MAX_LINES and (block := file.read(1 << 22)):
        if (lines := lines + (block.count(b"\n") or block.count(b"\r"))) > MAX_LINES:
            raise BadInput(
                f"it has more than the limit of {MAX_LINES:,} lines; take a sample of them"
            )
    return length


def _measured(file: BinaryIO, trace: Trace, progress: Progress | None) -> samples.Measured:
    length, _ = _checked_length(file), file.seek(0)
    evident = evident_encoding(file.read(4096))
    # Windows-1252 lacks five bytes. Latin-1 has them all, so no two names can fall together.
    for encoding in [evident] if evident else ["utf-8", "cp1252", "latin-1"]:
        file.seek(0)
        text = io.TextIOWrapper(file, encoding)
        try:
            seen = _count(text, trace, length, progress)
        except UnicodeError:
            continue
        finally:
            text.detach()
        found = samples.measured_types(_tally(seen, trace.decimal), trace.buckets, seen.empty)
        if encoding not in (evident, "utf-8") and not all(map(str.isascii, found.names)):
            guess = f"the file is not UTF-8, so its names were read as {encoding}"
            return replace(found, notes=(*found.notes, guess))
        return found
    raise BadInput(f"it is not valid {evident}")


def read_trace(
    trace: Trace, load: Number, arrival_rate: Number = None, progress: Progress | None = None
) -> RealQueue:
    """The queue whose sizes have the empirical law of the trace."""
    words = {word: mark for mark, word in MARKS.items()} | {mark: mark for mark in MARKS}
    if trace.decimal is not None and trace.decimal not in words:
        raise BadInput("the decimal mark must be 'point' or 'comma'")
    trace = replace(trace, decimal=words.get(trace.decimal or ""))
    with _opened(trace.file) as file:
        try:
            if trace.size is not None and load is None and arrival_rate is None:
                raise BadInput(
                    "a trace does not say how busy the server is; give a load, as in --load 0.8"
                )
            measured = _measured(file, trace, progress)
        except BadInput as error:
            raise BadInput(f"{trace.file}: {error}") from None
    queue = RealQueue.of_measured(measured, load, arrival_rate)
    keys = asdict(replace(trace, file=os.path.abspath(trace.file)))
    queue.trace = {key: value for key, value in keys.items() if value is not None}
    return queue
