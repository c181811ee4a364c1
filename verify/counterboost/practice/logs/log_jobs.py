"""From a log's rows to its jobs. Each row is used, or counted with a reason, or stops the run."""

import re
from array import array
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from operator import itemgetter
from typing import Any, NamedTuple
from unicodedata import normalize

from counterboost.outcomes import BadInput, shorten
from counterboost.practice.laws import samples
from counterboost.practice.laws.samples import folded
from counterboost.practice.logs.log_layout import FIELDS, Header
from counterboost.practice.logs.log_options import Spelling, where_to_skip
from counterboost.practice.logs.log_rows import Batch, Row
from counterboost.practice.logs.written_sizes import UnreadableSize, is_size, unreadable

TOTALS = ("total", "totals", "grand total", "sum", "overall", "aggregate", "aggregated")
MAX_NAME = 100_000
"""Characters in the name of a type."""
PADDING = " \t\xa0\x1a\n"


class Condition(NamedTuple):
    """One --where."""

    column: str
    value: str
    equal: bool

    @classmethod
    def read(cls, text: str, header: Header | None = None) -> "Condition":
        """A column's name may hold = too, so the header says at which one to split."""
        signs = [sign for sign in re.finditer("!?=", text) if sign.start()]
        if not signs:
            raise BadInput(f"where: expected COLUMN=VALUE or COLUMN!=VALUE, not '{shorten(text)}'")
        named = (x for x in signs if header and header.places(text[: x.start()].strip()))
        sign = next(named, signs[0])
        return cls(text[: sign.start()].strip(), _plain(text[sign.end() :]), sign[0] == "=")


def _plain(cell: str) -> str:
    return normalize("NFC", cell.strip())


def _cell(row: Row, place: int) -> str:
    return row[place] if place < len(row) else ""


def _is_blank(row: Row) -> bool:
    return not any(cell.strip(PADDING) for cell in row)


class JobCollector:
    """Numbers the sizes and the types as they are written, and keeps each job's two numbers."""

    def __init__(
        self,
        header: Header,
        size_at: int,
        type_at: int | None,
        where: Sequence[tuple[int, Condition]],
        spell: Spelling,
    ) -> None:
        self._spell = spell
        self._header, self._size_at, self._type_at, self._where = header, size_at, type_at, where
        self._unmatched = {(at, x): "" for at, x in where if not x.equal}
        """Conditions whose value no row has had, each with a cell that differs only in case."""
        self._spellings: dict[str, int] = {}
        self.names: dict[str, int] = {"all": 0} if type_at is None else {}
        self.sizes: dict[str, int] = {}
        self.first_lines = array("I")
        """Of each size."""
        self.size_of_job, self.type_of_job = array("I"), array("B")
        self.skipped = Counter[str]()
        self.warnings: list[str] = []

    def collect(self, batches: Callable[[], Iterator[Batch]]) -> None:
        """The last row that is not blank waits, because it may hold totals."""
        held: Batch = (), []
        for numbers, rows in batches():
            end = len(rows)
            while end and _is_blank(rows[end - 1]):
                end -= 1
            self.skipped[samples.BLANK] += len(rows) - end
            if end:
                self._take(*held)
                self._take(numbers, rows[: end - 1])
                held = numbers[end - 1 : end], rows[end - 1 : end]
        if self.size_of_job and (name := self._name_of_totals(held[1][0], batches)):
            self.skipped[samples.TOTALS] += 1
            self.warnings.append(
                f"the last row, '{name}' on line {held[0][0]}, was taken for a row of totals, and "
                "left out. A file with such a row is often a summary, and not a log of jobs"
            )
        else:
            self._take(*held)

    def _name_of_totals(self, last: Row, batches: Callable[[], Iterator[Batch]]) -> str | None:
        """Its type, or if it has none any cell, is a word such as Total that no other row has."""
        at = self._type_at
        places = [at] if at is not None and _cell(last, at).strip() else range(len(last))
        for place in (n for n in places if folded(last[n]).strip(":*[]() ") in TOTALS):
            word = last[place].strip()
            same = (1 for _, rows in batches() for row in rows if _cell(row, place).strip() == word)
            return word if next(same, 0) + next(same, 0) == 1 else None
        return None

    def _take(self, numbers: Sequence[int], rows: list[Row]) -> None:
        """Most rows repeat a size and a type that `_take_new` has already judged."""
        if self._take_together(numbers, rows):
            return
        size_at, type_at, width = self._size_at, self._type_at, len(self._header.names)
        sizes, kinds, where = self.sizes.get, self._spellings.get, self._where
        add_size, add_type = self.size_of_job.append, self.type_of_job.append
        for number, row in zip(numbers, rows):
            if (
                len(row) == width
                and (size := sizes(row[size_at])) is not None
                and (kind := 0 if type_at is None else kinds(row[type_at])) is not None
                and not (where and self._fails_a_condition(row))
            ):
                add_size(size)
                add_type(kind)
                continue
            try:
                if reason := self._take_new(number, row):
                    self.skipped[reason] += 1
            except UnreadableSize:
                raise
            except BadInput as error:
                raise BadInput(f"line {number}: {error}") from None

    def _take_together(self, numbers: Sequence[int], rows: list[Row]) -> bool:
        """Faster still, if all rows are full, of known types, and with sizes that are numerals."""
        header, type_at = self._header, self._type_at
        if self._where or set(map(len, rows)) != {len(header.names)}:
            return False
        written = list(map(itemgetter(self._size_at), rows))
        kinds: list[Any] = [0] * len(rows)
        if type_at is not None:
            kinds = list(map(self._spellings.get, map(itemgetter(type_at), rows)))
        picks: list[Any] = list(map(self.sizes.get, written))
        new = [n for n, pick in enumerate(picks) if pick is None] if None in picks else []
        if None in kinds or not all(written[n][:1].isdigit() for n in new):
            return False
        if "#" in "".join(map(itemgetter(0), rows)):
            return False
        for n in new:
            picks[n] = self._size_number(written[n], numbers[n])
        self.size_of_job.fromlist(picks)
        self.type_of_job.frombytes(bytes(kinds))
        return True

    def notes(self) -> tuple[str, ...]:
        """On each condition with != that left no row out, which is often a slip in its value."""
        return tuple(
            f"no row has '{shorten(x.value)}' in the column '{shorten(x.column)}', so that "
            "--where left nothing out" + (f"; did you mean '{shorten(near)}'?" if near else "")
            for (_, x), near in self._unmatched.items()
        )

    def _look_for_unmatched(self, row: Row) -> None:
        for at, condition in list(self._unmatched):
            if (cell := _plain(_cell(row, at))) == condition.value:
                del self._unmatched[at, condition]
            elif cell.casefold() == condition.value.casefold():
                self._unmatched[at, condition] = cell

    def _fails_a_condition(self, row: Row) -> bool:
        if self._unmatched:
            self._look_for_unmatched(row)
        return any((_plain(_cell(row, at)) == x.value) != x.equal for at, x in self._where)

    def _take_new(self, number: int, row: Row) -> str | None:
        """Add the row's job, or give the reason to skip it."""
        written, width = _cell(row, self._size_at), len(self._header.names)
        is_usual = len(row) == width and written[:1].isdigit() and row[0][:1] != "#"
        if not is_usual and (reason := self._why_no_job(row, written)):
            return reason
        if self._where and self._fails_a_condition(row):
            return samples.NOT_CHOSEN
        if not is_usual and samples.is_missing_text(written.strip(PADDING)):
            return samples.NO_SIZE
        kind = 0 if self._type_at is None else self._type_number(_cell(row, self._type_at))
        self.size_of_job.append(self._size_number(written, number))
        self.type_of_job.append(kind)
        return None

    def _size_number(self, written: str, line: int) -> int:
        if len(written) > 2 * samples.MAX_DIGITS and not is_size(written := written.strip()):
            raise unreadable(written, line)  # now, for many such cells would fill the memory
        if (size := self.sizes.setdefault(written, len(self.sizes))) == len(self.first_lines):
            self.first_lines.append(line)
            if size >= samples.MAX_DISTINCT:
                raise samples.too_many_sizes()
        return size

    def _why_no_job(self, row: Row, written: str) -> str | None:
        header, width = self._header, len(self._header.names)
        if _is_blank(row):
            return samples.BLANK
        if row[0].lstrip("\ufeff").startswith("#"):
            line = header.separator.join(row).lstrip("\ufeff")
            if header.lines and (fields := FIELDS.match(line)):
                return self._header_again(line[fields.end() :].split(header.separator))
            if header.is_directive or len(row) != width or not is_size(written):
                return samples.COMMENT
        name = header.names[self._size_at]
        if folded(written) == folded(name) and not is_size(name):
            return self._header_again(row)
        if not _is_blank(row[width:]):
            raise BadInput(
                f"it has {len(row)} cells, and the {'header' if header.lines else 'others'} "
                f"{width}; a value that holds the separator, such as a decimal comma, must be in "
                "quotes, and a column of row names needs a name of its own in the header"
            )
        return None

    def _header_again(self, names: Row) -> str:
        """Files that were joined repeat it."""
        used = self._size_at, self._type_at, *(at for at, _ in self._where)
        for place in (n for n in used if n is not None):
            now = self._header._replace(names=names).places(name := self._header.names[place])
            if place not in now and (now or place == self._size_at):
                raise BadInput(
                    f"a new header has moved the column '{shorten(name)}'; split the file here"
                )
        return samples.HEADER

    def _type_number(self, written: str) -> int:
        if (kind := self._spellings.get(written)) is None:
            if not (name := _plain(written)):
                advice = where_to_skip(self._header.names[self._type_at or 0], "", self._spell)
                raise BadInput(f"it has a size but no type; {advice}")
            if len(name) > MAX_NAME:
                raise BadInput(f"its type is longer than the limit of {MAX_NAME:,} characters")
            kind = self.names.setdefault(name, len(self.names))
            if len(written) <= len(name) + samples.MAX_DIGITS:  # padding is not worth keeping
                self._spellings[written] = kind
            if kind >= samples.MAX_NAMES:
                raise samples.too_many_types()
        return kind
