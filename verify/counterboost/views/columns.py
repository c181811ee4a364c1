"""Lay out a table within a width, without ever cutting a word or dropping a column."""

from collections.abc import Collection, Iterator, Sequence

from rich.cells import cell_len
from rich.text import Text

GAP = 2
NARROWEST_PROSE = 24
"""The last column wraps, but is not squeezed below this. An estimate with its error fits."""


def blocks(widths: Sequence[int], room: int, gap: int = GAP) -> Iterator[list[int]]:
    """The columns of each block. All start with column 0, which names the rows."""
    block, used = [0], widths[0]
    for column, width in enumerate(widths[1:], start=1):
        if len(block) > 1 and used + gap + width > room:
            yield block
            block, used = [0], widths[0]
        block.append(column)
        used += gap + width
    yield block


def _wrapped(cell: Text, room: int) -> Iterator[Text]:
    """A word that is longer than the room stays whole, and the terminal runs it on."""
    start = end = 0
    for word in cell.plain.split(" "):
        if end > start and cell_len(cell.plain[start : end + len(word)]) > room:
            yield cell[start : end - 1]
            start = end
        end += len(word) + 1
    yield cell[start:]


def table_lines(
    cells: Sequence[Sequence[Text]], right: Collection[int], room: int
) -> Iterator[Text]:
    """Only the last column wraps. A blank line parts the blocks."""
    widths = [max(cell.cell_len for cell in column) for column in zip(*cells)]
    last = len(widths) - 1
    least = [*widths[:last], min(widths[last], NARROWEST_PROSE)]
    for number, block in enumerate(blocks(least, room)):
        if number:
            yield Text()
        indent = sum(widths[column] + GAP for column in block[:-1])
        for row in cells:
            line = Text()
            for column in block:
                spare = " " * (widths[column] - row[column].cell_len)
                if column in right:
                    line += Text(spare) + row[column] + " " * GAP
                elif column < last:
                    line += row[column] + spare + " " * GAP
                else:
                    first, *more = _wrapped(row[column], max(room - indent, least[last]))
                    line += Text("\n" + " " * indent).join([first, *more])
            line.rstrip()
            yield line
