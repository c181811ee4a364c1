"""Shards on a Dask cluster, whose workers may come, go, or have other code than ours."""

import logging
import pickle
from collections.abc import Callable, Iterator
from concurrent.futures import Future
from contextlib import contextmanager
from time import monotonic
from typing import Any

from counterboost.outcomes import BadInput, Undecided, shorten
from counterboost.search.fingerprint import FINGERPRINT
from counterboost.search.workers import Workers

CONNECT_SECONDS = 10
DESERTED_SECONDS = 60
"""How long a search waits for a new worker once the last has left."""


def _guarded_task() -> Callable[[bytes | None], tuple[str | None, bytes | None]]:
    """A function that gives a worker's fingerprint, and runs a pickled call only if it is ours.

    Being local, it travels by value. So it runs even where the package is old or missing.
    """
    expected = FINGERPRINT

    def task(call: bytes | None) -> tuple[str | None, bytes | None]:
        try:
            from counterboost.search.shard import FINGERPRINT as found
        except Exception:
            return None, None
        if found != expected or call is None:
            return found, None
        function, arguments = pickle.loads(call)
        return found, pickle.dumps(function(*arguments))

    return task


def _require_same_code(found: str | None, worker: str) -> None:
    if found != FINGERPRINT:
        what = "lacks this version of counterboost" if found is None else f"has other code, {found}"
        raise BadInput(
            f"{worker} {what}; install the same counterboost as here, {FINGERPRINT}, on every "
            "worker and restart them"
        )


class ClusterWorkers(Workers):
    """Dask runs a lost worker's tasks again elsewhere. Every task checks its own worker's code."""

    def __init__(self, client: Any) -> None:
        super().__init__(client.get_executor(pure=False), 3 * sum(client.nthreads().values()))
        self._client, self._task = client, _guarded_task()
        self._deserted_since: float | None = None
        for worker, (found, _) in client.run(self._task, None, on_error="ignore").items():
            _require_same_code(found, f"the worker at {shorten(worker)}")

    def submit(self, function: Callable[..., Any], *arguments: Any) -> Future[Any]:
        return super().submit(self._task, pickle.dumps((function, arguments)))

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
            raise Undecided("the search is unfinished: one shard kept losing its worker") from None
