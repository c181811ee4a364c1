"""The one way into Z3, which is not thread-safe and would keep Ctrl-C to itself."""

import os
from collections.abc import Callable, Iterable
from concurrent.futures import Future, wait
from contextlib import suppress
from threading import RLock, Thread, current_thread
from typing import Any, TypeVar

import z3

Result = TypeVar("Result")
_LOCK = RLock()
if hasattr(os, "register_at_fork"):
    # A fork waits until no thread is in Z3. Otherwise the child would inherit a lock that nobody
    # will release, and a solver caught halfway through a step.
    os.register_at_fork(
        before=_LOCK.acquire, after_in_parent=_LOCK.release, after_in_child=_LOCK.release
    )


class _Abandoned(Exception):
    """The caller was interrupted, and no longer wants the answer."""


class _Worker(Thread):
    def __init__(self, work: Callable[[], Any]) -> None:
        super().__init__(daemon=True)
        self._work, self.outcome = work, Future[Any]()
        self.abandoned, self.solving_in = False, None

    def run(self) -> None:
        try:
            with _LOCK:
                result = self._work()
        except BaseException as error:
            self.outcome.set_exception(error)
        else:
            self.outcome.set_result(result)

    def abandon(self) -> None:
        self.abandoned = True
        while wait([self.outcome], timeout=0.02).not_done:
            if (context := self.solving_in) is not None:
                with suppress(z3.Z3Exception):
                    context.interrupt()


def with_z3(work: Callable[[], Result]) -> Result:
    """Do work that touches Z3: one piece at a time, and away from the thread that gets signals.

    In that thread, Ctrl-C could land in a destructor of Z3's, where Python would drop it.
    """
    if isinstance(current_thread(), _Worker):
        return work()
    worker = _Worker(work)
    worker.start()
    try:
        while wait([worker.outcome], timeout=0.1).not_done:
            pass  # on Windows an endless wait cannot be interrupted
    except BaseException:
        worker.abandon()
        raise
    worker.join()
    result: Result = worker.outcome.result()
    return result


def solve(
    formulas: Iterable[z3.BoolRef], timeout: int, context: z3.Context
) -> tuple[z3.CheckSatResult, str]:
    """The answer, with a model if it is `sat` and the reason if `unknown`. Call it `with_z3`."""
    worker = current_thread()
    if isinstance(worker, _Worker):
        if worker.abandoned:
            raise _Abandoned
        worker.solving_in = context
    solver = z3.Solver(ctx=context)
    solver.set(timeout=timeout, ctrl_c=False)
    solver.add([formula.translate(context) for formula in formulas])
    answer = solver.check()
    if answer != z3.sat:
        return answer, "" if answer == z3.unsat else solver.reason_unknown()
    model = solver.model()
    values = sorted(f"{name} = {model[name].sexpr()}" for name in model if name.arity() == 0)
    return answer, ", ".join(values) or "any values"
