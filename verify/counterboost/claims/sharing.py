"""Share independent tasks between this process and forks of it."""

import multiprocessing
import sys
from collections.abc import Callable, Generator, Sequence
from concurrent.futures import ProcessPoolExecutor, as_completed
from typing import Any, TypeVar

from counterboost.machine import may_start_processes
from counterboost.paper.search.workers import serve_parent

Result = TypeVar("Result")

_inherited: Sequence[Callable[[], Any]] = ()
"""In a helper, its parent's tasks. They are closures, so they travel by the fork itself."""


def _inherit(tasks: Sequence[Callable[[], Any]]) -> None:
    global _inherited
    _inherited = tasks
    serve_parent()


def _run_inherited(index: int) -> Any:
    return _inherited[index]()


def shared_out(
    own: Sequence[Callable[[], Result]], tasks: Sequence[Callable[[], Result]], workers: int
) -> Generator[Result, None, None]:
    """The results of all, in any order. This process does `own`, and `workers` forks do `tasks`.

    Without fork, a helper would spend longer on its imports than it could save. A task that fails
    in a helper is run again here, so that its error is raised as it would be without helpers.
    """
    worthwhile = workers > 1 and len(tasks) > (not own)
    if not (worthwhile and sys.platform == "linux" and may_start_processes()):
        yield from (task() for task in (*own, *tasks))
        return
    strangers, failed = set(multiprocessing.active_children()), []
    context = multiprocessing.get_context("fork")
    with ProcessPoolExecutor(min(workers, len(tasks)), context, _inherit, (tasks,)) as pool:
        try:
            running = {pool.submit(_run_inherited, n): task for n, task in enumerate(tasks)}
            yield from (task() for task in own)
            for future in as_completed(running):
                if future.exception() is None:
                    yield future.result()
                else:
                    failed.append(running[future])
        except BaseException:
            # The executor would wait for whatever has begun.
            for helper in set(multiprocessing.active_children()) - strangers:
                helper.kill()
            raise
    yield from (task() for task in failed)
