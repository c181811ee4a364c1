"""Where shards run: in this process, or in local processes."""

import multiprocessing
import os
import signal
import sys
import threading
from collections.abc import Callable, Iterator
from concurrent.futures import Executor, Future, ProcessPoolExecutor
from contextlib import contextmanager
from multiprocessing.synchronize import Event
from typing import Any

from counterboost.machine import may_start_processes

MOST_ON_WINDOWS = 61
"""The limit of a process pool there."""


class InProcess(Executor):
    def submit(self, task: Callable[..., Any], /, *args: Any, **kwargs: Any) -> Future[Any]:
        future: Future[Any] = Future()
        future.set_result(task(*args, **kwargs))
        return future


class Workers:
    """An executor, and how many tasks to keep in flight on it."""

    def __init__(self, executor: Executor, in_flight: int) -> None:
        self._executor, self.in_flight = executor, in_flight

    def submit(self, function: Callable[..., Any], *arguments: Any) -> Future[Any]:
        return self._executor.submit(function, *arguments)

    def result(self, future: Future[Any]) -> Any:
        return future.result()

    def check_alive(self) -> None:
        """Called while no task finishes; raises `Undecided` if none ever will."""

    def why_lost(self) -> str:
        """What is known of the cause, once the executor has broken."""
        return ""


class _LocalWorkers(Workers):
    def __init__(self, count: int) -> None:
        # A fork inherits the compiled loop and the tables, and needs no guard in the user's script.
        self._forks = sys.platform == "linux"
        context: Any = multiprocessing.get_context("fork" if self._forks else "spawn")
        self._one_started = context.Event()
        self.pool = ProcessPoolExecutor(count, context, _start_serving, (self._one_started,))
        super().__init__(self.pool, 3 * count)

    def why_lost(self) -> str:
        if self._forks or self._one_started.is_set():
            return ""
        return (
            ". They ended while importing your script, which each of them does on this system: "
            'put the call under `if __name__ == "__main__":`, or pass workers=1'
        )


def _start_serving(started: Event) -> None:
    serve_parent()
    started.set()


def serve_parent() -> None:
    """Leave Ctrl-C to the parent, and do not outlive it if it is killed."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    signal.signal(signal.SIGTERM, signal.SIG_DFL)

    def follow() -> None:
        if parent := multiprocessing.parent_process():
            parent.join()
            os._exit(2)

    threading.Thread(target=follow, daemon=True).start()


@contextmanager
def local_workers(count: int) -> Iterator[Workers]:
    if sys.platform == "win32":
        count = min(count, MOST_ON_WINDOWS)
    if count == 1 or not may_start_processes():
        yield Workers(InProcess(), 1)
        return
    workers = _LocalWorkers(count)
    try:
        yield workers
    finally:
        workers.pool.shutdown(cancel_futures=True)
