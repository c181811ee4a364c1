"""Coq's programs, run side by side in one folder and against one clock."""

import os
import re
import shutil
import signal
import subprocess
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from time import monotonic, sleep

from counterboost.outcomes import BadInput, Undecided, shorten

PROGRAMS = ("coqc", "coqdep", "coqchk")


def require_coq() -> None:
    if missing := [program for program in PROGRAMS if shutil.which(program) is None]:
        raise BadInput(
            f"--coq needs Coq, and {missing[0]} is not on the PATH; on Debian or Ubuntu install it "
            "with `apt-get install coq`, and elsewhere with `opam install coq.8.16.1`"
        )


class Processes:
    """Each has a name, under which its output is kept. None outlives the `with` block."""

    def __init__(self, folder: Path, seconds: float, while_waiting: Callable[[], None]) -> None:
        self._folder, self._seconds, self._while_waiting = folder, seconds, while_waiting
        self._deadline = monotonic() + seconds
        self.running: dict[str, subprocess.Popen[bytes]] = {}

    def __enter__(self) -> "Processes":
        return self

    def __exit__(self, *_: object) -> None:
        for process in self.running.values():
            if hasattr(os, "killpg"):  # the program may be a script that starts another
                with suppress(ProcessLookupError):
                    os.killpg(process.pid, signal.SIGKILL)
            process.kill()
            process.wait()

    def start(self, name: str, *line: str) -> None:
        # COQPATH could put other libraries in the place of the standard one.
        environment = {k: v for k, v in os.environ.items() if k not in ("COQPATH", "ROCQPATH")}
        with open(self._folder / f"{name}.log", "wb") as log:
            self.running[name] = subprocess.Popen(
                line,
                cwd=self._folder,
                env=environment,
                stdin=subprocess.DEVNULL,
                stdout=log,
                stderr=log,
                start_new_session=True,
            )

    def output(self, name: str) -> str:
        return (self._folder / f"{name}.log").read_text("utf-8", "replace")

    def wait_for_one(self) -> str:
        """The name of the next to finish. Raises `Undecided` if it fails, or time runs out."""
        while monotonic() < self._deadline:
            for name, process in self.running.items():
                if process.poll() is not None:
                    del self.running[name]
                    if process.returncode:
                        raise Undecided(f"{name} failed: {_last_error(self.output(name))}")
                    return name
            self._while_waiting()
            sleep(0.02)
        raise Undecided(f"Coq did not finish within {self._seconds:g} s; raise --coq-timeout")

    def run(self, name: str, *line: str) -> str:
        self.start(name, *line)
        return self.output(self.wait_for_one())


def _last_error(output: str) -> str:
    places = [found.start() for found in re.finditer(r'^File "', output, re.MULTILINE)]
    return shorten(" ".join(output[places[-1] if places else -300 :].split()), 300)
