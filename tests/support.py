"""Reference values, from a separate literal implementation of the paper, and shared instances."""

import json
import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from counterboost.formats.instance_reader import load_instance
from counterboost.paper.model.policy import Policy
from counterboost.paper.model.workload import Workload
from counterboost.paper.proof.instance import Instance

ROOT = Path(__file__).parent.parent
REFERENCE = json.loads((ROOT / "tests" / "reference.json").read_text(encoding="utf-8"))

needs_coq = pytest.mark.skipif(
    shutil.which("coqc") is None, reason="Coq is not installed: apt-get install coq"
)

TIE = Workload(["2/3", "1/3"], ["3/2", 3])
"""S = 2 = r_1/r_2, so b*_1 − b*_2 is exactly 1."""


def case(name):
    """A file of tests/cases, whose first comment has its right answer."""
    return load_instance(ROOT / "tests" / "cases" / f"{name}.toml")


def reference_instance(case, **choices):
    workload = Workload(case["probabilities"], case["transforms"])
    return Instance(workload, Policy(case["boosts"], case["window"]), **choices)


RUNNING = reference_instance(REFERENCE["running_example"], **REFERENCE["running_example"]["replay"])
CONTEXTUAL = reference_instance(REFERENCE["prefactors"][2])


def run(*arguments, cwd=None, **environment):
    """The command line, as its own process."""
    line = [sys.executable, "-m", "counterboost", *map(str, arguments)]
    return subprocess.run(
        line,
        capture_output=True,
        encoding="utf-8",
        cwd=cwd,
        env=os.environ | environment,
        timeout=900,
    )
