"""Tell a log of jobs from an instance file."""

import os
import re
from contextlib import suppress
from pathlib import Path

from counterboost.files import AnyPath, evident_encoding

GLANCE = 1 << 16
_LIKE_TOML = re.compile(
    r"""^\W*(\[\W*(workload|policy|replay)|(name|workload|policy|replay)[\w."' ]*=)""", re.I | re.M
)


def is_table(path: AnyPath) -> bool:
    """Whether a file is meant as a log, and not as an instance file."""
    suffix, start = Path(path).suffix.lower(), b""
    if suffix in (".csv", ".tsv", ".toml") or not os.path.isfile(path):
        return suffix in (".csv", ".tsv")
    with suppress(OSError), open(path, "rb") as file:
        start = file.read(GLANCE)
    text = start.decode(evident_encoding(start) or "utf-8", "replace")
    if "\0" in text or "\ufffd" in text:  # not plain text: perhaps a log in some binary format
        from counterboost.practice.logs.log_text import GZIP, binary_format

        if start.startswith(GZIP) or binary_format(start):
            return True
    said = "\n".join(line[:200] for line in text.splitlines() if line.strip()[:1] not in "#")
    return bool(said) and not _LIKE_TOML.search(said)
