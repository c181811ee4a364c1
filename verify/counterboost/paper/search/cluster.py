"""Shards on a Dask cluster, whose workers may come, go, or have other code than ours."""

import logging
import pickle
import warnings
from collections.abc import Callable, Iterator
from concurrent.futures import Future
from contextlib import contextmanager
from functools import partial
from inspect import getsource
from time import monotonic
from typing import Any

from counterboost.outcomes import BadInput, Undecided, shorten
from counterboost.paper.search import guard
from counterboost.paper.search.fingerprint import FINGERPRINT
from counterboost.paper.search.workers import Workers

CONNECT_SECONDS = 10
DESERTED_SECONDS = 60
"""How long a search waits for a new worker once the last has left."""


_SOURCE = getsource(guard)
_RUN_GUARD = "exec(source, scope := {}) or scope['run_if_same'](expected, call)"


def _guarded(call: bytes | None) -> Callable[[], tuple[guard.Identity, bytes | None]]:
    """A task that holds only text and a built-in function, so any Python can unpickle it."""
    names = {"source": _SOURCE, "expected": (guard.identity()[0], FINGERPRINT), "call": call}
    return partial(eval, _RUN_GUARD, names)


def _require_same_code(found: guard.Identity, worker: str) -> None:
    (python, code), ours = found, guard.identity()[0]
    if python != ours:
        raise BadInput(
            f"{worker} runs Python {python}, and this is Python {ours}; use the same version on "
            "every worker"
        )
    if code != FINGERPRINT:
        what = "lacks this version of counterboost" if code is None else f"has other code, {code}"
        raise BadInput(
            f"{worker} {what}; install the same counterboost as here, {FINGERPRINT}, on every "
            "worker and restart them"
        )


class ClusterWorkers(Workers):
    """Dask runs a lost worker's tasks again elsewhere. Every task checks its own worker's code."""

    def __init__(self, client: Any) -> None:
        super().__init__(client.get_executor(pure=False), 3 * sum(client.nthreads().values()))
        self._client = client
        self._deserted_since: float | None = None
        for worker, (found, _) in client.run(_guarded(None), on_error="ignore").items():
            _require_same_code(found, f"the worker at {shorten(worker)}")

    def submit(self, function: Callable[..., Any], *arguments: Any) -> Future[Any]:
        return super().submit(_guarded(pickle.dumps((function, arguments))))

    def result(self, future: Future[Any]) -> Any:
        found, answer = future.result()
        _require_same_code(found, "a worker that joined late")
        return pickle.loads(answer)

    def check_alive(self) -> None:
        try:
            staffed = bool(self._client.nthreads())
        except OSError:
            raise Undecided("the search is unfinished: the scheduler was lost") from None
        if staffed:
            self._deserted_since = None
        elif self._deserted_since is None:
            self._deserted_since = monotonic()
            message = "the cluster has no workers left; waiting %s s for one to join"
            logging.getLogger("counterboost").warning(message, DESERTED_SECONDS)
        elif monotonic() - self._deserted_since >= DESERTED_SECONDS:
            raise Undecided(
                f"the search is unfinished: the cluster had no workers for {DESERTED_SECONDS} s; "
                "a search with a checkpoint resumes where it stopped"
            )


@contextmanager
def cluster_workers(address: str) -> Iterator[Workers]:
    try:
        from distributed import Client, KilledWorker
    except ImportError:
        raise BadInput("a scheduler needs Dask: install with the cluster extra") from None
    try:
        with warnings.catch_warnings():  # we compare versions ourselves, and say what to do
            warnings.filterwarnings("ignore", "Mismatched versions found")
            client = Client(address, timeout=CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError, TypeError) as error:
        raise BadInput(f"no scheduler at {shorten(address)}: {shorten(str(error))}") from None
    with client:
        try:
            client.wait_for_workers(1, timeout=CONNECT_SECONDS)
        except TimeoutError:
            raise BadInput(f"the scheduler at {shorten(address)} has no workers") from None
        try:
            yield ClusterWorkers(client)
        except KilledWorker:
            raise Undecided(
                "the search is unfinished: one part of it kept losing its worker"
            ) from None
