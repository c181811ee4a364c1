"""Coq's programs, run side by side in one folder and against one clock."""

import os
import re
import signal
import subprocess
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from threading import current_thread, main_thread
from time import monotonic, sleep

from counterboost.outcomes import Undecided, shorten
from counterboost.paper.provers.coq.development import CHECKER, LIBRARY
from counterboost.paper.provers.coq.installation import cannot_start, environment, library_paths

ENDING_SIGNALS = [
    getattr(signal, x) for x in ("SIGHUP", "SIGQUIT", "SIGTERM") if hasattr(signal, x)
]


class _Ended(BaseException):
    """Carries a signal's number out through every `finally`."""


@contextmanager
def cleaning_up_on_signals() -> Iterator[None]:
    """A signal that would end Python at once first lets the block clean up, and then ends it."""

    def unwind(number: int, _frame: object) -> None:
        for other in taken:
            signal.signal(other, signal.SIG_IGN)  # a closing terminal may send two
        raise _Ended(number)

    may_take = ENDING_SIGNALS if current_thread() is main_thread() else []
    taken = [number for number in may_take if signal.getsignal(number) is signal.SIG_DFL]
    for number in taken:
        signal.signal(number, unwind)
    try:
        try:
            yield
        finally:
            for number in taken:
                signal.signal(number, signal.SIG_DFL)
    except _Ended as ended:
        signal.raise_signal(ended.args[0])
        raise


class Processes:
    """Each has a name, under which its output is kept. None outlives the `with` block."""

    def __init__(self, folder: Path, seconds: float, while_waiting: Callable[[], None]) -> None:
        self._folder, self._seconds, self._while_waiting = folder, seconds, while_waiting
        self._deadline = monotonic() + seconds
        self._environment = environment() | library_paths((LIBRARY, CHECKER), folder)
        self.running: dict[str, subprocess.Popen[bytes]] = {}

    def __enter__(self) -> "Processes":
        return self

    def __exit__(self, *_: object) -> None:
        for process in self.running.values():
            if hasattr(os, "killpg"):  # the program may be a script that starts another
                # On macOS a group whose members have all exited gives the second error.
                with suppress(ProcessLookupError, PermissionError):
                    os.killpg(process.pid, signal.SIGKILL)
            process.kill()
            process.wait()

    def _log(self, name: str, stream: str) -> Path:
        return self._folder / f"{name.replace('/', '-')}.{stream}"

    def start(self, name: str, *line: str) -> None:
        with open(self._log(name, "log"), "wb") as log, open(self._log(name, "err"), "wb") as err:
            try:
                self.running[name] = subprocess.Popen(
                    line,
                    cwd=self._folder,
                    env=self._environment,
                    stdin=subprocess.DEVNULL,
                    stdout=log,
                    stderr=err,
                    start_new_session=True,
                )
            except OSError as error:
                raise cannot_start(line[0], str(error.strerror)) from None

    def output(self, name: str, stream: str = "log") -> str:
        """Its standard output so far, or with `stream="err"` its standard error."""
        log = self._log(name, stream)
        return log.read_text("utf-8", "replace") if log.exists() else ""

    def wait_for_one(self) -> str:
        """The name of the next to finish. Raises `Undecided` if it fails, or time runs out."""
        while monotonic() < self._deadline:
            for name, process in self.running.items():
                if process.poll() is not None:
                    del self.running[name]
                    if process.returncode:
                        said = self.output(name, "err") or self.output(name)
                        raise Undecided(f"{name} failed: {_last_error(said)}")
                    return name
            self._while_waiting()
            sleep(0.02)
        raise Undecided(f"Coq did not finish within {self._seconds:g} s; raise --coq-timeout")

    def finish(self, name: str) -> str:
        """Wait for this one, and give its standard output."""
        while name in self.running:
            self.wait_for_one()
        return self.output(name)

    def run(self, name: str, *line: str) -> str:
        self.start(name, *line)
        return self.finish(name)


def _last_error(output: str) -> str:
    places = [found.start() for found in re.finditer(r'^File "', output, re.MULTILINE)]
    return shorten(" ".join(output[places[-1] if places else -600 :].split()), 600)
