"""Read a trace: a table of measured jobs, in a text file as people and programs save it.

`log_text` gives the lines, `log_layout` finds the header, `log_rows` cuts the rows, `log_jobs`
picks the jobs, and `written_sizes` reads their sizes.
"""

import os
import re
from collections import Counter
from collections.abc import Iterator
from contextlib import closing, suppress
from dataclasses import asdict, dataclass, replace
from itertools import chain, islice
from typing import BinaryIO

import numpy as np

from counterboost.exact.convert import Number
from counterboost.outcomes import BadInput, Progress, shorten
from counterboost.practice.laws import samples
from counterboost.practice.laws.real_queue import RealQueue
from counterboost.practice.logs import log_layout as layout
from counterboost.practice.logs import log_text
from counterboost.practice.logs.log_cells import too_many_columns, too_wide
from counterboost.practice.logs.log_jobs import Condition, JobCollector
from counterboost.practice.logs.log_options import Spelling, on_the_command_line, where_to_skip
from counterboost.practice.logs.log_rows import Batch, RowCutter, named_rows
from counterboost.practice.logs.written_sizes import MARKS, UnreadableSize, is_size, read_sizes

_TIME_OF_DAY = re.compile(r"\d{1,4}[-/.]\w{1,3}[-/.]\d{2,4}")


@dataclass(frozen=True)
class Trace:
    """A file, its column of sizes, and either its column of types or a number of buckets."""

    file: str
    size: str | None = None
    type: str | None = None
    buckets: int | None = None
    decimal: str | None = None
    where: tuple[str, ...] = ()
    header: bool = True
    multiline_cells: bool = False
    pad_short_rows: bool = False


def _head(lines: Iterator[str]) -> list[str]:
    """The lines in which we look for the header. Together they are about one longest line."""
    head, room = [], log_text.MAX_LINE
    for line in islice(lines, layout.HEAD_LINES):
        head.append(line)
        if (room := room - len(line)) < 0:
            break
    return head


class _Reading:
    """One pass over a log, in one encoding."""

    def __init__(
        self, text: log_text.LogText, encoding: str, trace: Trace, spell: Spelling
    ) -> None:
        self._text, self._encoding, self._trace, self._spell = text, encoding, trace, spell
        with closing(text.blocks(encoding)) as blocks:
            self._head = _head(chain.from_iterable(blocks))
        if any("\0" in line for line in self._head):
            raise BadInput("it is not a text file; save it as CSV")
        try:
            self._find_columns()
        except BadInput as error:
            raise self._deeper_cause() or error from None
        self._cutters: list[RowCutter] = []

    def _deeper_cause(self) -> BadInput | None:
        """Why the columns were not found, if it is the file's format or its width."""
        wide = (
            too_many_columns(number)
            for number, line in enumerate(self._head, start=1)
            for separator in layout.SEPARATORS
            if too_wide(line, separator) is not None
        )
        start = "".join(line[: log_text.GLANCE] for line in self._head)[: log_text.GLANCE]
        return log_text.text_format(start) or next(wide, None)

    def _find_columns(self) -> None:
        trace, conditions = self._trace, list(map(Condition.read, self._trace.where))
        named = [trace.size, trace.type, *(x.column for x in conditions)] if trace.size else []
        header = (
            layout.find_header(self._head, [name for name in named if name])
            if trace.header
            else layout.numbered_columns(self._head, trace.decimal)
        )
        is_cut = trace.header and len(self._head) == layout.HEAD_LINES
        limit = f". The header must be within the limit of the first {layout.HEAD_LINES} lines"
        size_at = layout.column(header, trace.size, "size", limit * is_cut)
        self._header = header = layout.with_row_names(self._head, header, size_at)
        self._size_at = size_at + header.has_row_names
        conditions = [Condition.read(text, header) for text in trace.where]
        samples.checked_buckets(trace.type is not None, trace.buckets, "--type and --buckets")
        type_at = None if trace.type is None else layout.column(header, trace.type, "type")
        where = [(layout.column(header, x.column, "where"), x) for x in conditions]
        self._jobs = JobCollector(header, self._size_at, type_at, where, self._spell)

    def _batches(self) -> Iterator[Batch]:
        trust = self._trace.multiline_cells, self._trace.pad_short_rows
        cutter = RowCutter(self._head, self._header, self._size_at, self._spell, *trust)
        self._cutters.append(cutter)
        with closing(self._text.blocks(self._encoding)) as blocks:
            batches = cutter.batches(blocks)
            yield from named_rows(batches, self._header) if self._header.has_row_names else batches

    def _collect_sizes(self) -> tuple[list[samples.Size], tuple[str, ...]]:
        jobs, header = self._jobs, self._header
        try:
            jobs.collect(self._batches)
            return read_sizes(
                list(jobs.sizes), jobs.first_lines, self._trace.decimal, header.separator
            )
        except UnreadableSize as error:
            advice = where_to_skip(header.names[self._size_at], error.written, self._spell)
            if _TIME_OF_DAY.match(error.written.strip()):
                advice = f"it looks like a date. {log_text.from_two_columns()}"
            raise BadInput(f"{error}; {advice}") from None

    def measured(self) -> samples.Measured:
        jobs, header = self._jobs, self._header
        sizes, notes = self._collect_sizes()
        skipped = Counter({samples.TITLE: header.above, samples.HEADER: header.lines})
        skipped += jobs.skipped + Counter({samples.CONTINUED: self._cutters[0].continued})
        if (
            self._encoding not in (self._text.evident, "utf-8")
            and not "".join(jobs.names).isascii()
        ):
            notes += (f"the file is not UTF-8, so its names were read as {self._encoding}",)
        if header.has_row_names:
            notes += (
                "each row has one cell more than the header; the first was taken for its name",
            )
        if header.looks_like_a_job and is_size(header.names[self._size_at]):
            jobs.warnings.append(
                f"line {header.above + 1} was taken for the header, but it looks like a job: "
                f"'{shorten(header.separator.join(header.names))}'. If the file has no header, "
                "give --no-header, which numbers the columns from 1"
            )
        columns = np.asarray(jobs.type_of_job), np.asarray(jobs.size_of_job)
        found = samples.Jobs(list(jobs.names), sizes, *columns, skipped, self._cutters[0].lines)
        measured = samples.measured_types(found, self._trace.buckets)
        notes = measured.notes + notes + jobs.notes()
        return replace(measured, notes=notes, warnings=tuple(jobs.warnings))


def measure(
    file: BinaryIO,
    trace: Trace,
    progress: Progress | None = None,
    spell: Spelling = on_the_command_line,
) -> samples.Measured:
    """The types in an open file. `trace.decimal` is the mark itself."""
    with log_text.refusing_damage():
        text = log_text.LogText(file, progress)
        for encoding in text.encodings:
            with suppress(UnicodeError):
                return _Reading(text, encoding, trace, spell).measured()
    raise BadInput(f"it is neither valid {text.evident} nor other text; save it as CSV")


def read_trace(
    trace: Trace,
    load: Number | None,
    arrival_rate: Number | None = None,
    progress: Progress | None = None,
    spell: Spelling = on_the_command_line,
) -> RealQueue:
    """The queue whose sizes have the empirical law of the trace."""
    words = {word: mark for mark, word in MARKS.items()} | {mark: mark for mark in MARKS}
    if trace.decimal is not None and trace.decimal not in words:
        raise BadInput("the decimal mark must be 'point' or 'comma'")
    trace = replace(trace, decimal=words.get(trace.decimal or ""))
    with log_text.opened(trace.file) as file:
        try:
            if trace.size is not None and load is None and arrival_rate is None:
                raise BadInput(
                    "a trace does not say how busy the server is; give a load, as in --load 0.8"
                )
            measured = measure(file, trace, progress, spell)
        except BadInput as error:
            raise BadInput(f"{trace.file}: {error}") from None
    queue = RealQueue.of_measured(measured, load, arrival_rate)
    keys, default = asdict(replace(trace, file=os.path.abspath(trace.file))), asdict(Trace(""))
    queue.trace = {key: value for key, value in keys.items() if value != default[key]}
    return queue
