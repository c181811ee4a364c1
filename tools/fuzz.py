"""Fuzz a reader with atheris: python tools/fuzz.py kernel|instance|log [libFuzzer options].

Anything but an answer or a clean refusal is a finding. Keep each as a test.
"""

import contextlib
import io
import sys
from pathlib import Path
from shutil import copytree
from tempfile import mkdtemp

import atheris

with atheris.instrument_imports(include=["counterboost", "tomllib"]):
    from counterboost import kernel
    from counterboost.formats.instance_reader import parse_instance
    from counterboost.outcomes import BadInput, Undecided
    from counterboost.practice.logs.trace_reader import Trace, measure

ROOT = Path(__file__).parent.parent
TRACES = (
    Trace("", "ms", "route"),
    Trace("", "ms", buckets=2, where=("route!=list",), decimal=","),
    Trace("", "time-taken", "cs-uri-stem"),
    Trace("", "Elapsed", "Partition"),
    Trace("", "2", "1", header=False),
    Trace(""),
)


def read_certificate(data: bytes) -> None:
    with contextlib.suppress(kernel.Stop):
        kernel.check(kernel.load(data))


def read_instance(data: bytes) -> None:
    with contextlib.suppress(BadInput, Undecided):
        parse_instance(data)


def read_log(data: bytes) -> None:
    for trace in TRACES:
        with contextlib.suppress(BadInput):
            account = measure(io.BytesIO(data), trace).account
            if account.lines != account.jobs + sum(account.skipped.values()):
                raise RuntimeError(f"a line is not accounted for: {account}")


if __name__ == "__main__":
    targets = {
        "kernel": (read_certificate, "proofs/certificates"),
        "instance": (read_instance, "proofs/instances"),
        "log": (read_log, "tests/cases/logs"),
    }
    target, seeds = targets[sys.argv[1]]
    corpus = copytree(ROOT / seeds, mkdtemp(), dirs_exist_ok=True)
    atheris.Setup([sys.argv[0], str(corpus), "-timeout=5", *sys.argv[2:]], target)
    atheris.Fuzz()
