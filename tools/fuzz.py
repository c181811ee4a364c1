"""Fuzz a reader with atheris: python tools/fuzz.py kernel|instance [libFuzzer options].

Anything but an answer or a clean refusal is a finding. Keep each as a test.
"""

import contextlib
import sys
from pathlib import Path
from shutil import copytree
from tempfile import mkdtemp

import atheris

with atheris.instrument_imports(include=["counterboost", "tomllib"]):
    from counterboost import kernel
    from counterboost.formats.instance_reader import parse_instance
    from counterboost.outcomes import BadInput, Undecided

PROOFS = Path(__file__).parent.parent / "proofs"


def read_certificate(data: bytes) -> None:
    with contextlib.suppress(kernel.Stop):
        kernel.check(kernel.load(data))


def read_instance(data: bytes) -> None:
    with contextlib.suppress(BadInput, Undecided):
        parse_instance(data)


if __name__ == "__main__":
    targets = {
        "kernel": (read_certificate, "certificates"),
        "instance": (read_instance, "instances"),
    }
    target, seeds = targets[sys.argv[1]]
    corpus = copytree(PROOFS / seeds, mkdtemp(), dirs_exist_ok=True)
    atheris.Setup([sys.argv[0], str(corpus), "-timeout=5", *sys.argv[2:]], target)
    atheris.Fuzz()
