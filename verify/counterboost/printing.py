"""All that we print goes through here, so that a name in a user's file cannot drive the terminal.

`views/terminal.py` adds colours, and so spells its text out with `printable` before it does.
"""

import sys
from contextlib import suppress


def printable(text: str) -> str:
    """The text on one line, with control characters spelt out."""
    return "".join(c if c.isprintable() else ascii(c)[1:-1] for c in text)


def write(text: str = "") -> None:
    """Lines for standard output, as they are."""
    print("\n".join(x if x.isprintable() else printable(x) for x in text.split("\n")))


def write_styled(text: str, encoding: str) -> None:
    """For text whose only control characters are our own colours. A legacy code page has no γ."""
    print(text.encode(encoding, "backslashreplace").decode(encoding))


def complain(*lines: str) -> None:
    """On standard error, if that can be written."""
    with suppress(OSError):
        print("\n".join(map(printable, lines)), file=sys.stderr, flush=True)
