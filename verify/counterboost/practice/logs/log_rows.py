"""Cut a log's lines into rows of cells, and refuse where that could go wrong in silence.

There are two such places. A quote that is never meant to open a cell makes one cell of all the
lines up to the next quote. And where spaces separate the cells, an empty cell cannot be seen, so
the later ones move to the left. Each refusal names the option by which the user can settle it.
"""

import re
from array import array
from collections.abc import Iterable, Iterator, Sequence
from operator import itemgetter

import numpy as np

from counterboost.outcomes import BadInput
from counterboost.practice.logs import log_text
from counterboost.practice.logs.log_cells import (
    MAX_COLUMNS,
    MisplacedQuote,
    cells,
    rows,
    too_many_columns,
    too_wide,
)
from counterboost.practice.logs.log_layout import Header
from counterboost.practice.logs.log_options import Spelling
from counterboost.practice.logs.written_sizes import could_be_size, is_size

Row = list[str]
Batch = tuple[Sequence[int], list[Row]]
"""Rows, and the number of the line on which each starts."""


def named_rows(batches: Iterable[Batch], header: Header) -> Iterator[Batch]:
    """The first cells are names only if every row has one, and no two are the same."""
    lines, hashes = array("I"), array("q")  # a set of the names would take far more memory

    def refusal(line: int, fault: str) -> BadInput:
        return BadInput(
            f"line {line}: the rows above have one cell more than the header, as when each starts "
            f"with its own name, but this row {fault}; give the header a name for every column"
        )

    for numbers, found in batches:
        for number, row in zip(numbers, found):
            if any(map(str.strip, row)) and not row[0].lstrip().startswith("#"):
                if len(row) != len(header.names):
                    raise refusal(number, f"has {len(row)} cells")
                lines.append(number)
                hashes.append(hash(row[0].strip()))
        yield numbers, found
    repeats = np.delete(np.asarray(lines), np.unique(hashes, return_index=True)[1])
    if len(repeats):
        raise refusal(repeats[0], "starts as an earlier one does")


class RowCutter:
    """For the lines below `header`, whose sizes are in the column `size_at`."""

    def __init__(
        self,
        head: Sequence[str],
        header: Header,
        size_at: int,
        spell: Spelling,
        multiline_cells: bool,
        pad_short_rows: bool,
    ) -> None:
        self._spell, self._multiline_cells, self._pad_short_rows = (
            spell,
            multiline_cells,
            pad_short_rows,
        )
        self._header, self._size_at, self._width = header, size_at, len(header.names)
        self.lines = header.above + header.lines
        """How many have been cut into rows, or come before the first row."""
        self.continued = 0
        """Lines that go on with a quoted cell of an earlier line."""
        if header.separator == " ":
            self._title = head[header.above].rstrip() if header.lines else ""
            full = (cells(line, " ") for line in head[self.lines :] if line[:1] != "#")
            self._kinds = {tuple(map(is_size, row)) for row in full if len(row) == self._width}

    def batches(self, blocks: Iterable[list[str]]) -> Iterator[Batch]:
        to_skip, unfinished, blocks = self.lines, list[str](), iter(blocks)
        for block in blocks:
            lines, to_skip = unfinished + block[to_skip:], max(to_skip - len(block), 0)
            first = self.lines + 1
            # An open row is parsed again with each block, so a long one takes several at once.
            wanted = min(sum(map(len, unfinished)), log_text.MAX_QUOTED // 4)
            while wanted > log_text.BLOCK and (more := next(blocks, None)):
                lines, wanted = lines + more, wanted - sum(map(len, more))
            if (wide := too_wide("".join(lines), self._header.separator)) is not None:
                raise too_many_columns(first + wide)
            # An empty line at the end comes out as a row unless a quote is still open.
            found = list(rows([*lines, "\n"], self._header.separator))
            if len(found) > len(lines):
                numbers: Sequence[int] = range(first, first + len(lines))
                self.lines, unfinished = self.lines + len(lines), []
            else:
                numbers, unfinished = self._starts(lines)
            yield numbers, self._aligned(numbers, found[:-1], lines, first)
        if any(map(str.strip, unfinished[1:])):
            raise self._stray_quote("is never closed")
        if unfinished:  # it is on the last line, and so swallows nothing
            numbers = range(self.lines + 1, self.lines + 1 + len(unfinished))
            self.lines += len(unfinished)
            last = [cells(line, self._header.separator) for line in unfinished]
            yield numbers, self._aligned(numbers, last, unfinished, numbers[0])

    def _starts(self, lines: list[str]) -> tuple[list[int], list[str]]:
        """The line of each whole row, and the lines of a last row that is still open."""
        reader, numbers, start = rows([*lines, "\n"], self._header.separator), [], 0
        for _ in reader:
            if (end := reader.line_num) > len(lines):
                break
            if end - start > 1:
                self._check_quoted(lines[start:end])
                self.continued += end - start - 1
            numbers.append(self.lines + 1)
            self.lines, start = self.lines + end - start, end
        if sum(sorted(map(len, lines[start:]))[:-1]) > log_text.MAX_QUOTED:
            raise self._stray_quote(f"is still open after {log_text.MAX_QUOTED:,} characters")
        return numbers, lines[start:]

    def _stray_quote(self, fault: str, way_out: str = "") -> BadInput:
        return BadInput(
            f"line {self.lines + 1}: a quote opens a cell here, and {fault}, so it would swallow "
            f"the rows that follow; remove that quote, or close it on its own line{way_out}"
        )

    def _check_quoted(self, lines: list[str]) -> None:
        """For the lines of one row. A stray quote leaves lines that are each a row of their own."""
        separator, last = self._header.separator, self.lines + len(lines)
        padding = re.compile(f'" +(?=[{re.escape(separator)}\n])')
        try:
            next(rows((padding.sub('"', line) for line in lines), separator, strict=True))
        except MisplacedQuote:
            raise self._stray_quote(f"line {last} does not close it properly") from None
        if self._multiline_cells:
            return
        alike = [self._could_be_row(line.replace('"', "")) for line in lines if line.strip()]
        if (alike[0] and alike[-1]) or 2 * sum(alike[1:-1]) > max(len(alike) - 2, 2):
            way_out = f". If those lines are one cell, {self._spell('multiline_cells', True)}"
            raise self._stray_quote(f"runs on to line {last} over what look like rows", way_out)

    def _could_be_row(self, line: str) -> bool:
        row = cells(line, self._header.separator)
        return len(row) >= self._width and could_be_size(row[self._size_at])

    def _aligned(
        self, numbers: Sequence[int], found: list[Row], lines: list[str], first: int
    ) -> list[Row]:
        if self._header.separator == " " and not (
            set(map(len, found)) == {self._width} and all(map(itemgetter(-1), found))
        ):
            for number, row in zip(numbers, found):
                if row and not row[-1]:
                    row.pop()  # spaces at the end of the line
                if len(row) < self._width and any(row) and row[0][:1] != "#":
                    row[:] = self._short_row(row, lines[number - first].rstrip("\n"), number)
        return found

    def _short_row(self, row: Row, line: str, number: int) -> Row:
        """The cells in their true places, if the line shows which are empty."""
        if self._pad_short_rows:
            return row
        is_narrow = line.count(" ") < MAX_COLUMNS
        one_by_one: Row = next(rows([line], " ", skip_spaces=False)) if is_narrow else []
        if "  " not in self._title and len(one_by_one) == self._width:
            return one_by_one
        last = len(row) - 1
        fits_later = any(is_size(row[last]) in kinds[last + 1 :] for kinds in self._kinds)
        under = zip(re.finditer(r"\S+", line), re.finditer(r"\S+", self._title))
        is_lined_up = "  " in self._title and all(
            cell.start() == name.start() or cell.end() == name.end() for cell, name in under
        )
        if is_lined_up or not any(map(is_size, row)) or (self._kinds and not fits_later):
            return row
        raise BadInput(
            f"line {number}: it has {len(row)} cells, and the header {self._width}. Spaces do not "
            "show which cell is empty; write - in it, or separate the cells by commas or tabs. "
            f"If it is always the last cells that are missing, "
            f"{self._spell('pad_short_rows', True)}"
        )
