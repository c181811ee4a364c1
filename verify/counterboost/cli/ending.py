"""How the process ends. Statuses 0 and 1 are verdicts, so nothing else may end in them."""

import _thread
import errno
import os
import sys
import traceback
from threading import Timer
from typing import Any

from counterboost.printing import complain

BAD_INPUT, CRASH, INTERRUPTED, BROKEN_PIPE = 2, 70, 130, 141
_CANNOT_WRITE = {errno.ENOSPC, errno.EFBIG, errno.EIO, errno.EBADF, getattr(errno, "EDQUOT", 0)}


def status_after(error: BaseException) -> int:
    """Say why there is no verdict."""
    if isinstance(error, KeyboardInterrupt):
        complain("interrupted: there is no verdict")
        return INTERRUPTED
    if isinstance(error, BrokenPipeError):
        return BROKEN_PIPE
    if isinstance(error, OSError) and error.errno in _CANNOT_WRITE:
        complain(f"error: cannot write the output: {error.strerror}")
        return BAD_INPUT
    trail = "".join(traceback.format_exception(error)).splitlines()
    complain(*trail, "counterboost crashed: there is no verdict")
    return CRASH


def discard_unwritten() -> None:
    """Python would otherwise try again as it exits, and change the status."""
    for stream in (sys.stdout, sys.stderr):
        try:
            stream.flush()
        except OSError:
            os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())


def repeat_dropped_interrupt(unraisable: Any) -> None:
    """Python drops a Ctrl-C that lands in a destructor or a callback, as in numba's compiler."""
    if isinstance(unraisable.exc_value, KeyboardInterrupt):
        Timer(0.01, _thread.interrupt_main).start()
    else:
        sys.__unraisablehook__(unraisable)
