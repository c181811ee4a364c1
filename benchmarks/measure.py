"""What the benchmarks share: timing a call or a whole process, and their instances."""

import os
import subprocess
import sys
from collections.abc import Callable
from fractions import Fraction
from random import Random
from time import perf_counter
from typing import NamedTuple, TypeVar

import counterboost as cb

Result = TypeVar("Result")

# An installed package has its bytecode, so no timed process should compile its source each time.
os.environ.pop("PYTHONDONTWRITEBYTECODE", None)

WORKLOADS = {
    2: cb.Workload(["1/2", "1/2"], [1.15, 1.6]),
    3: cb.Workload(["1/2", "1/3", "1/6"], [1.17, 1.45, 2]),
    4: cb.Workload(["0.35", "0.05", "0.3", "0.3"], [1.522, 2, 1.14, 1.388]),
    5: cb.Workload(["1/5"] * 5, [1.14, 1.25, 1.39, 1.52, 2]),
    16: cb.Workload(["1/16"] * 16, [Fraction(114 + 6 * n, 100) for n in range(16)]),
}


def random_instance(types: int, window: int) -> cb.Instance:
    """Boosts drawn from 0 to 3, to two decimals."""
    random, count = Random(1), types ** (2 * window + 1)
    boosts = [Fraction(random.randrange(300), 100) for _ in range(count)]
    return cb.Instance(WORKLOADS[types], cb.Policy(boosts, window))


def timed(work: Callable[[], Result]) -> tuple[Result, float]:
    start = perf_counter()
    return work(), perf_counter() - start


class Run(NamedTuple):
    output: str
    seconds: float
    megabytes: float

    def __str__(self) -> str:
        return f"{self.seconds:.2f} s, {self.megabytes:.0f} MB"


# A child starts with its parent's peak memory, so a small process stands in between.
LAUNCHER = """
import resource, subprocess, sys
status = subprocess.call(sys.argv[1:])
print(resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss, file=sys.stderr)
sys.exit(status)
"""


def command(*arguments: object, **environment: str) -> Run:
    """Run counterboost as a whole process. The memory is the peak of its largest process."""
    line = [sys.executable, "-S", "-c", LAUNCHER, sys.executable, "-m", "counterboost"]
    done, seconds = timed(
        lambda: subprocess.run(
            [*line, *map(str, arguments)],
            capture_output=True,
            text=True,
            env=os.environ | environment,
            check=True,
        )
    )
    return Run(done.stdout, seconds, int(done.stderr.split()[-1]) / 1024)
