"""Share independent tasks between this process and forks of it."""

import multiprocessing
import os
import sys
from collections.abc import Callable, Generator, Iterator, Sequence
from contextlib import suppress
from multiprocessing.connection import Connection
from typing import TypeVar

from counterboost.search.workers import serve_parent

Result = TypeVar("Result")


def _tickets(pipe: int) -> Iterator[int]:
    """Each byte is read by just one of the processes."""
    while ticket := os.read(pipe, 1):
        yield ticket[0]


def _help(tasks: Sequence[Callable[[], Result]], pipe: int, answers: Connection) -> None:
    serve_parent()
    for ticket in _tickets(pipe):
        with suppress(Exception):  # the parent will run the task again, and meet the error itself
            answers.send((ticket, tasks[ticket]()))


def shared_out(
    own: Sequence[Callable[[], Result]], tasks: Sequence[Callable[[], Result]], workers: int
) -> Generator[Result, None, None]:
    """The results of all, in any order. This process does `own`, and then joins in on `tasks`.

    Without fork, a helper would spend longer on its imports than it could save.
    """
    helpers = min(workers - 1, len(tasks)) if sys.platform == "linux" else 0
    pipe, dispenser = os.pipe()
    os.write(dispenser, bytes(range(len(tasks))))
    os.close(dispenser)
    started, left = [], set(range(len(tasks)))
    try:
        for _ in range(helpers):
            context = multiprocessing.get_context("fork")
            ours, theirs = context.Pipe(duplex=False)
            helper = context.Process(target=_help, args=(tasks, pipe, theirs))
            helper.start()
            started.append((helper, ours))
            theirs.close()
        yield from (task() for task in own)
        for ticket in _tickets(pipe):
            left.remove(ticket)
            yield tasks[ticket]()
        for _, answers in started:
            with suppress(EOFError):
                while left:
                    ticket, result = answers.recv()
                    left.remove(ticket)
                    yield result
        yield from (tasks[ticket]() for ticket in sorted(left))
    finally:
        os.close(pipe)
        for helper, answers in started:
            helper.kill()
            helper.join()
            answers.close()
