"""What this machine offers."""

import multiprocessing
import os


def core_count() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def may_start_processes() -> bool:
    """A worker of a `multiprocessing.Pool` may not, and then does all the work itself."""
    return not multiprocessing.current_process().daemon
