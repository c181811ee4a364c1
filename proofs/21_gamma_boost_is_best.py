"""With a clock, γ-Boost is best. docs/beyond.md has the argument; this checks its step 3.

Take the jobs that come by time b_i, where i is their type. Job n starts at B_n and leaves at D_n.
At time 0 they still need Z + V of work: Z is what a busy server would have left, and V is the size
of those that come after 0. One server does that work in disjoint intervals, so for any θ > 0

    Σ (e^(θ·D_n) − e^(θ·B_n)) ≥ e^(θ(Z + V)) − 1.

Times here are whole numbers and e^θ is a fraction, so the check is exact.
"""

from collections.abc import Callable
from fractions import Fraction
from random import Random
from typing import NamedTuple

import counterboost as cb


class Job(NamedTuple):
    number: int
    arrival: int
    kind: int
    size: int


random, e_theta, b = Random(0), Fraction(11, 10), {1: 6, 2: 2}


def random_path() -> list[Job]:
    kinds = [random.choice((1, 1, 2)) for _ in range(14)]
    arrivals = sorted(random.randint(-20, 10) for _ in kinds)
    sizes = [random.randint(1, 3 * kind) for kind in kinds]
    return list(map(Job, range(len(kinds)), arrivals, kinds, sizes))


def starts(path: list[Job], rank: Callable[[Job], float], rest: int) -> dict[Job, int]:
    """The server takes the waiting job of least rank, and rests so long after each."""
    now, waiting, started = path[0].arrival, list(path), {}
    while waiting:
        now = max(now, waiting[0].arrival)
        job = min((job for job in waiting if job.arrival <= now), key=rank)
        started[job], now = now, now + job.size + rest
        waiting.remove(job)
    return started


def work_at_zero(path: list[Job]) -> int:
    """Z + V."""
    done = path[0].arrival
    for job in (job for job in path if job.arrival <= 0):
        done = max(done, job.arrival) + job.size
    return max(done, 0) + sum(job.size for job in path if 0 < job.arrival <= b[job.kind])


SCHEDULERS = {
    "FCFS": (lambda job: job.number, 0),
    "last come, first served": (lambda job: -job.number, 0),
    "a boost of the counter": (lambda job: job.number - 3 * (job.kind == 1), 0),
    "a boost of time, by b": (lambda job: job.arrival - b[job.kind], 0),
    "shortest first": (lambda job: job.size, 0),
    "a random order": (lambda job: random.random(), 0),
    "FCFS with rests": (lambda job: job.number, 1),
}

paths, checks = [random_path() for _ in range(200)], []
for name, (rank, rest) in SCHEDULERS.items():
    quotients = []
    for path in paths:
        counted = [(n, at) for n, at in starts(path, rank, rest).items() if n.arrival <= b[n.kind]]
        total = sum(e_theta ** (at + job.size) - e_theta**at for job, at in counted)
        bound = e_theta ** work_at_zero(path) - 1
        checks.append(total >= bound)
        quotients += [total / bound] if bound else []
    print(f"{name}: the sum is at least {float(min(quotients)):.3f} times the bound")

raise SystemExit(cb.conclude("step 3, on these paths under these schedulers", checks))
