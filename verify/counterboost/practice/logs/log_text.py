"""From a log's bytes to its lines: unpacked, decoded and within the limits."""

import gzip
import io
import os
import re
import zlib
from collections.abc import Generator, Iterator
from contextlib import contextmanager, suppress
from typing import BinaryIO, cast

from counterboost.files import evident_encoding, read_bytes
from counterboost.outcomes import BadInput, Progress

MAX_BYTES, MAX_PIPED_BYTES, MAX_LINES = 1 << 31, 1 << 28, 20_000_000
MAX_LINE = 1 << 26
"""Characters in a line."""
MAX_QUOTED = 4_000_000
"""Characters in a row whose quoted cells run over several lines, besides its longest line."""
BLOCK = 1 << 14
"""Characters that are cut into rows at one go. More would only keep the garbage collector busy."""
GLANCE = 1 << 16
"""Characters by which we tell what kind of file this is."""
GZIP = b"\x1f\x8b"

_SPREADSHEET = "a spreadsheet", "read_excel(path)"
_BY_FIRST_BYTES = {
    rb"PK\x03\x04(?s:.*)(xl/|\[Content_Types|opendocument\.spreadsheet)": _SPREADSHEET,
    rb"\xd0\xcf\x11\xe0": _SPREADSHEET,
    rb"PAR1\x15": ("a Parquet file", "read_parquet(path)"),
    rb"ARROW1\x00": ("a Feather file", "read_feather(path)"),
    rb"PK\x03\x04|BZh[1-9]1AY|\xfd7zXZ|\x28\xb5\x2f\xfd|(?s:.{257})ustar[\x00 ][0 ]": (
        "an archive of another kind than gzip, and must be unpacked first",
        "",
    ),
}
_BY_FIRST_TEXT = {
    r'\s*\{\s*".*\}[ \t]*(\n|\Z)': ("JSON lines", "read_json(path, lines=True)"),
    r'\s*(\[\s*)?\{\s*"': ("JSON", "read_json(path)"),
    r"\s*<(\?xml|[\w:]+[^<>]*>\s*<)": ("XML", 'read_xml(path, parser="etree")'),
}


def pandas_recipe(reader: str, sizes: str = 'log["SIZE"]') -> str:
    return (
        f"In Python: import counterboost as cb, pandas as pd; log = pd.{reader}; "
        f'queue = cb.RealQueue.from_samples({sizes}, log["TYPE"], load=0.8). '
        "See 'Other formats' in docs/real-queues.md"
    )


def from_two_columns() -> str:
    recipe = pandas_recipe("read_csv(path)", 'log["END"] - log["START"]')
    return f"A size must stand in one column; pandas can compute it from two. {recipe}"


def _refusal(name: str, reader: str) -> BadInput:
    if not reader:
        return BadInput(f"it is {name}")
    way_out = f"Save it as CSV, or read it with pandas. {pandas_recipe(reader)}"
    return BadInput(f"it is {name}, and not a table in plain text. {way_out}")


def binary_format(start: bytes) -> BadInput | None:
    """The refusal of a file that begins so, if we know its format."""
    known = (x for pattern, x in _BY_FIRST_BYTES.items() if re.match(pattern, start))
    return next((_refusal(*x) for x in known), None)


def text_format(start: str) -> BadInput | None:
    """The same for text. A table's title could look like these, so ask only once reading fails."""
    known = (x for pattern, x in _BY_FIRST_TEXT.items() if re.match(pattern, start))
    return next((_refusal(*x) for x in known), None)


def _check_size(file: BinaryIO) -> int:
    """Go through the bytes alone, so that a file past a limit is refused quickly."""
    length = lines = file.seek(0)
    while block := file.read(1 << 22):
        length, lines = length + len(block), lines + (block.count(b"\n") or block.count(b"\r"))
        if length > MAX_BYTES:
            raise BadInput(f"it is larger than the limit of {MAX_BYTES:,} bytes")
        if lines > MAX_LINES:
            raise BadInput(
                f"it has more than the limit of {MAX_LINES:,} lines; take a sample of them"
            )
    return length


class LogText:
    """A log that can be read several times, in any of the `encodings` that it may have."""

    def __init__(self, file: BinaryIO, progress: Progress | None = None) -> None:
        packed = file.read(2) == GZIP
        file.seek(0)
        self._file = cast(BinaryIO, gzip.GzipFile(fileobj=file)) if packed else file
        start, self._progress = self._file.read(4096), progress
        if refusal := binary_format(start):
            raise refusal
        self.evident = evident_encoding(start)
        # Windows-1252 lacks five bytes. Latin-1 has them all, so no two names can fall together.
        self.encodings = [self.evident] if self.evident else ["utf-8", "cp1252", "latin-1"]
        self._length = _check_size(self._file)

    def blocks(self, encoding: str) -> Generator[list[str], None, None]:
        """Whole lines, some hundreds at a time. Each ends in a line feed, but perhaps the last."""
        self._file.seek(0)
        text, done = io.TextIOWrapper(self._file, encoding), 0
        try:
            while block := text.read(BLOCK):
                lines = io.StringIO(block).readlines()
                if not block.endswith("\n"):
                    lines[-1] += text.readline(MAX_LINE + 1)
                done += len(lines)
                if len(lines[-1].removesuffix("\n")) > MAX_LINE:
                    raise BadInput(
                        f"line {done}: it is longer than the limit of {MAX_LINE:,} characters"
                    )
                if self._progress is not None:
                    self._progress(self._file.tell(), self._length)
                yield lines
        finally:
            with suppress(ValueError):  # after a refusal the file may be closed by now
                text.detach()


def opened(path: str) -> BinaryIO:
    """What comes from a pipe is kept, because we read it more than once."""
    if not os.path.isfile(path):
        return io.BytesIO(read_bytes(path, MAX_PIPED_BYTES))
    try:
        return open(path, "rb")
    except OSError as error:
        raise BadInput(f"cannot read {path}: {error.strerror}") from None


@contextmanager
def refusing_damage() -> Iterator[None]:
    try:
        yield
    except (EOFError, gzip.BadGzipFile, zlib.error) as error:
        raise BadInput(f"it is a gzip file that is cut off or damaged: {error}") from None
