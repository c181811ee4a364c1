"""Reading with a limit, and writing so that a file is whole or untouched."""

import codecs
import os
import shutil
import stat
import sys
from contextlib import suppress
from itertools import count
from os import PathLike
from pathlib import Path
from secrets import token_hex

from counterboost.outcomes import BadInput

AnyPath = str | PathLike[str]
DESCRIPTOR_FOLDERS = ("/dev/fd", "/proc/self/fd", "/proc/thread-self/fd")
MAX_LINKS = 40
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


def read_bytes(path: AnyPath, limit: int) -> bytes:
    try:
        with open(path, "rb") as file:
            data = file.read(limit + 1)
    except OSError as error:
        raise BadInput(f"cannot read {path}: {error.strerror}") from None
    if len(data) > limit:
        raise BadInput(f"{path} is larger than the limit of {limit:,} bytes")
    return data


def evident_encoding(data: bytes) -> str | None:
    """From a byte-order mark, or from the zero bytes of UTF-16."""
    encoding = next((name for mark, name in _MARKS if data.startswith(mark)), None)
    if encoding is None and data.count(0) > len(data) // 4:
        return "utf-16-le" if data[1::2].count(0) > data[::2].count(0) else "utf-16-be"
    return encoding


def _open_descriptor(path: AnyPath) -> int | None:
    """The descriptor of ours that the path stands for, as /dev/stdout does for 1."""
    link = os.path.abspath(path)
    for _ in range(MAX_LINKS):
        folder, name = os.path.realpath(os.path.dirname(link)), os.path.basename(link)
        if name.isdecimal() and folder in map(os.path.realpath, DESCRIPTOR_FOLDERS):
            return int(name)
        if not os.path.islink(link):
            break
        link = os.path.join(folder, os.readlink(link))
    for descriptor in (1, 2):  # as in `--certificate log >> log`
        with suppress(OSError):
            if os.path.samestat(os.stat(path), os.fstat(descriptor)):
                return descriptor
    return None


def check_writable(path: AnyPath) -> None:
    """Refuse before the work, rather than after it."""
    if _open_descriptor(path) is not None and os.path.exists(path):
        return
    target = Path(os.path.realpath(path))
    if os.path.isdir(target):
        raise BadInput(f"cannot write {path}: it is a folder")
    if not os.path.isdir(target.parent):
        raise BadInput(f"cannot write {path}: its folder does not exist")
    if os.path.exists(path) and not os.access(path, os.W_OK):
        raise BadInput(f"cannot write {path}: permission denied")
    is_stream = os.path.exists(path) and not os.path.isfile(path)
    if not is_stream and not _may_replace(target):
        raise BadInput(
            f"cannot write {path}: permission denied in its folder, where the file is written "
            "under another name and then renamed"
        )


def _may_replace(target: Path) -> bool:
    if not os.access(target.parent, os.W_OK | os.X_OK):
        return False
    folder = target.parent.stat()
    if not (folder.st_mode & stat.S_ISVTX and target.exists()):
        return True
    # In a folder that all share, only an owner may rename over a file.
    return os.geteuid() in (0, folder.st_uid, target.stat().st_uid)


def write_atomically(path: AnyPath, content: str | bytes) -> None:
    """Replace an ordinary named file in one step. A stream is written to where it stands."""
    check_writable(path)
    data = content.encode(errors="replace") if isinstance(content, str) else content
    target = Path(os.path.realpath(path))
    partial = target.with_name(f".{token_hex(8)}.part")
    try:
        descriptor = _open_descriptor(path)
        if descriptor is not None:
            sys.stdout.flush()
            with open(os.dup(descriptor), "wb") as stream:
                stream.write(data)
            return
        if os.path.exists(path) and not os.path.isfile(path):
            Path(path).write_bytes(data)
            return
        with open(partial, "xb") as file:
            file.write(data)
            file.flush()
            os.fsync(file.fileno())
        if target.exists():
            shutil.copymode(target, partial)
        os.replace(partial, target)
    except BrokenPipeError:
        raise
    except OSError as error:
        raise BadInput(f"cannot write {path}: {error.strerror}") from None
    finally:
        if os.path.exists(partial):
            partial.unlink()


def make_folder(path: AnyPath) -> Path:
    try:
        Path(path).mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise BadInput(f"cannot make the folder {path}: {error.strerror}") from None
    if not os.access(path, os.W_OK | os.X_OK):
        raise BadInput(f"cannot write in the folder {path}: permission denied")
    return Path(path)


def unused_path(stem: str, suffix: str) -> Path:
    """For a file that the user did not name, and that must not replace one of theirs."""
    names = (Path(f"{stem}{f'-{n}' if n > 1 else ''}{suffix}") for n in count(1))
    return next(path for path in names if not os.path.lexists(path))
