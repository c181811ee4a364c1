"""FLINT's working precision, which is one setting for the whole process."""

import os
from threading import RLock

from flint import ctx

_LOCK = RLock()
if hasattr(os, "register_at_fork"):
    # A child would wait for ever on a lock that another of its parent's threads held.
    os.register_at_fork(after_in_child=_LOCK._at_fork_reinit)  # type: ignore[attr-defined]


class working_precision:
    """Work with so many bits, one thread at a time, and leave the setting as it was."""

    def __init__(self, bits: int) -> None:
        self._bits = bits

    def __enter__(self) -> None:
        _LOCK.acquire()
        self._before, ctx.prec = ctx.prec, self._bits

    def __exit__(self, *_: object) -> None:
        ctx.prec = self._before
        _LOCK.release()
