"""Child processes that start at once, as forks of a server that has loaded our libraries.

The server never loads counterboost, so each child imports it afresh. A fork skips Python's own
start and shutdown; the tests of those use `support.run` or a shell.
"""

import gc
import multiprocessing
import os
import signal
import sys
from concurrent.futures import ThreadPoolExecutor
from multiprocessing.connection import Connection

LIBRARIES = ["sympy", "flint", "numba.cpython.builtins", "numba.np.arrayobj", "networkx", "z3"]
LIBRARIES += ["typer", "rich.progress", "hypothesis", "distributed.cli.dask_worker"]
COMMAND_LINE = "from counterboost.cli.main import main; main()"

_SERVER = multiprocessing.get_context("forkserver")
_SERVER.set_forkserver_preload(LIBRARIES)


def _run(script, arguments, folder, environment, streams):
    """As `python -c` would."""
    gc.freeze()
    for number, stream in enumerate(streams, start=1):
        os.dup2(stream.fileno(), number)
        stream.close()
    sys.stdout, sys.stderr = (open(n, "w", encoding="utf-8", closefd=False) for n in (1, 2))  # noqa: SIM115
    signal.signal(signal.SIGINT, signal.default_int_handler)
    os.environ.update(environment)
    os.chdir(folder)
    sys.path.insert(0, folder)
    sys.argv = ["-c", *arguments]
    exec(script, {"__name__": "__main__"})  # noqa: S102


class Fork:
    """Runs a script, by default the command line. A stream not given as a descriptor is a pipe."""

    def __init__(self, *arguments, script=COMMAND_LINE, cwd=".", stdout=None, stderr=None, **env):
        ours, theirs = [], []
        for given in (stdout, stderr):
            reader, writer = os.pipe()
            if given is not None:
                os.dup2(given, writer)
            ours.append(open(reader, encoding="utf-8"))  # noqa: SIM115
            theirs.append(Connection(writer))
        self.stdout, self.stderr = ours
        details = script, list(map(str, arguments)), os.path.abspath(cwd), env, theirs
        self.process = _SERVER.Process(target=_run, args=details)
        self.process.start()
        for stream in theirs:
            stream.close()

    def send(self, number):
        if self.process.is_alive():
            os.kill(self.process.pid, number)

    def finish(self, timeout=100):
        """The status, output and errors, once the child and all its own children have gone."""
        pool = ThreadPoolExecutor(2)
        try:
            texts = list(pool.map(lambda x: x.read(), (self.stdout, self.stderr), timeout=timeout))
            self.process.join(timeout)
        finally:
            self.process.kill()
            pool.shutdown(wait=False)
        self.stdout.close()
        self.stderr.close()
        return self.process.exitcode, *texts
