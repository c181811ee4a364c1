"""From bytes, however an editor saved them, to TOML values in which decimals are still text."""

import re
import tomllib
from dataclasses import dataclass
from typing import Any

from counterboost.exact.parse import MAX_NESTING
from counterboost.files import evident_encoding
from counterboost.outcomes import BadInput, shorten

_PASTED = str.maketrans(
    dict.fromkeys("“”„‟″«»", '"')
    | dict.fromkeys("‘’‚‛′", "'")
    | dict.fromkeys("−–‐‑", "-")
    | dict.fromkeys("\u00a0\u2002\u2003\u2007\u2009\u202f\u3000", " ")
    | dict.fromkeys("\u200b\u00ad\ufeff\x1a", "")
    | {"ﬁ": "fi", "ﬂ": "fl"}
)
_STRING_OR_COMMENT = re.compile(
    r'''"""(?:[^"\\]|\\.|"(?!""))*+"*|\'\'\'(?:[^']|'(?!\'\'))*+'*'''
    r"""|"(?:[^"\\\n]|\\.)*+"?|'[^'\n]*+'?|#[^\n]*+""",
    re.DOTALL,
)


@dataclass(frozen=True)
class Written:
    """A TOML float as it was written, so that 0.1 can mean 1/10."""

    text: str


def decode(data: bytes) -> str:
    encoding = evident_encoding(data)
    try:
        text = data.decode(encoding or "utf-8")
    except UnicodeDecodeError as error:
        if encoding is not None:
            raise BadInput(f"it is not valid {encoding} at byte {error.start}") from None
        # Keys and numbers are ASCII, so a wrong guess here can garble only a comment or the name.
        text = data.decode("cp1252", errors="replace")
    if "\0" in text:
        raise BadInput("it is not a text file")
    return text.replace("\r\n", "\n").replace("\r", "\n")


def _check_nesting(text: str) -> None:
    bare, depth = _STRING_OR_COMMENT.sub("s", text), 0
    for bracket in re.findall(r"[\[\]{}]", bare):
        depth += 1 if bracket in "[{" else -1
        if depth > MAX_NESTING:
            raise BadInput(f"its brackets nest deeper than the limit of {MAX_NESTING}")
    if any(part.count(".") > MAX_NESTING for part in re.split(r"[=,\n]", bare)):
        raise BadInput(f"a key nests deeper than the limit of {MAX_NESTING}, or commas are missing")


def _parse(text: str) -> dict[str, Any]:
    _check_nesting(text)
    return tomllib.loads(text, parse_float=lambda written: Written(written.replace("_", "")))


def load_toml(data: bytes) -> dict[str, Any]:
    text = decode(data)
    mended = text.translate(_PASTED)
    try:
        try:
            return _parse(text)
        except tomllib.TOMLDecodeError:
            # Only now, so that a valid file keeps the curly quotes in its name.
            if mended == text:
                raise
            return _parse(mended)
    except tomllib.TOMLDecodeError as error:
        raise BadInput(_explain(str(error), mended)) from None
    except BadInput:
        raise
    except ValueError:
        raise BadInput("a whole number of over 4,300 digits must be put in quotes") from None


def _explain(message: str, text: str) -> str:
    found = re.search(r"at line (\d+)", message)
    line = text.split("\n")[int(found[1]) - 1].strip() if found else ""
    bare, hint = _STRING_OR_COMMENT.sub("", line), ""
    if re.search(r"\d\s*[/^*]|sqrt", bare):
        hint = '; fractions and expressions go in quotes, as in "1/3"'
    elif re.search(r"=\s*-?\d+,\d", bare):
        hint = "; write decimals with a point"
    return f"not valid TOML: {shorten(message, 120)}{f': {shorten(line)}' if line else ''}{hint}"
