"""FLINT's working precision, which is one setting for the whole process."""

import os
from threading import RLock

from flint import ctx

_lock = RLock()


def _renew_lock() -> None:
    """A child would wait for ever on a lock that another of its parent's threads held."""
    global _lock
    _lock = RLock()


if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_renew_lock)


class working_precision:
    """Work with so many bits, one thread at a time, and leave the setting as it was."""

    def __init__(self, bits: int) -> None:
        self._bits = bits

    def __enter__(self) -> None:
        self._lock = _lock
        self._lock.acquire()
        self._before, ctx.prec = ctx.prec, self._bits

    def __exit__(self, *_: object) -> None:
        ctx.prec = self._before
        self._lock.release()
