"""The step from the queue to Theorem 2, checked exactly on sample paths. See docs/reduction.md.

Z is the backlog that the job K places before the tagged one finds, and Y is what the jobs from
there on add to it. G is the event that Z lasts until the job U + M places after it has come.
"""

from collections import Counter
from collections.abc import Sequence
from itertools import accumulate, product
from math import prod
from random import Random
from typing import Any, NamedTuple

import numpy as np
from flint import fmpq

from counterboost.exact.convert import Number, real
from counterboost.outcomes import Refuted
from counterboost.paper.model.policy import Policy
from counterboost.paper.model.workload import Scalar, Scalars
from counterboost.practice.simulation.sampling import counter_discipline

CLAIM = "queue-reduction"


class SamplePath(NamedTuple):
    """Jobs that come to an empty queue. `types` counts from 0, and starts with M earlier ones."""

    types: Sequence[int]
    gaps: Sequence[fmpq]
    sizes: Sequence[fmpq]


def overall_reach(policy: Policy) -> int:
    """U over all contexts, the short ones too."""
    return policy.overall_reach


def lookback(policy: Policy) -> int:
    """K = 2U + M."""
    return 2 * overall_reach(policy) + policy.window


def random_path(policy: Policy, random: Random) -> SamplePath:
    """Small whole numbers, so that events tie. The work builds up and then drains away."""
    stretch = 3 * lookback(policy) + 6
    gaps = [random.randint(0, most) for most in (2, 2, 9, 9, 9) for _ in range(stretch)]
    types = [random.randrange(policy.types) for _ in range(len(gaps) + policy.window)]
    return SamplePath(types, list(map(fmpq, gaps)), [fmpq(random.randint(0, 12), 3) for _ in gaps])


def exact_departures(policy: Policy, path: SamplePath) -> list[fmpq]:
    """By the simulation's own scheduler, run as plain Python on rationals."""
    from counterboost.practice.simulation.compiled import serve

    count, arrivals = len(path.sizes), list(accumulate(path.gaps))
    scratch, departures = (np.empty(count), *np.empty((2, count), np.int64)), [fmpq(0)] * count
    discipline = tuple(counter_discipline(policy))
    plain: Any = getattr(serve, "py_func", serve)  # under NUMBA_DISABLE_JIT it is plain already
    plain(count, arrivals, path.sizes, path.types, discipline, *scratch, departures)
    return departures


def _served_by(policy: Policy, types: Sequence[int], tagged: int, jobs: range) -> list[int]:
    """Those of the jobs that go no later than the tagged one, in the order of full contexts."""
    m, table = policy.window, policy.table

    def context(job: int) -> int:
        return policy.contexts.index(types[job - m : job + m + 1][::-1])

    def goes_first(job: int) -> bool:
        if abs(job - tagged) > policy.reach:
            return job < tagged
        if job >= tagged:
            return table[context(job)][context(tagged)] >= job - tagged
        return table[context(tagged)][context(job)] < tagged - job

    return list(filter(goes_first, jobs))


def check_path(policy: Policy, path: SamplePath, k: int | None = None) -> Counter[str]:
    """On G a job's response time is Z + Y, and off G both obey the bound. Counts each kind."""
    u, m, k = overall_reach(policy), policy.window, lookback(policy) if k is None else k
    arrivals, sizes = list(accumulate(path.gaps)), path.sizes
    found = [fmpq(0)]  # the work that each job finds, by Lindley's recursion
    for size, gap in zip(sizes, path.gaps[1:]):
        found.append(max(found[-1] + size - gap, fmpq(0)))
    departures, seen = exact_departures(policy, path), Counter[str]()
    for job in range(max(k, u), len(sizes) - u - m):
        ahead = _served_by(policy, path.types, job + m, range(job - k + m, job + u + m + 1))
        z, response = found[job - k], departures[job] - arrivals[job]
        y = sum(sizes[other - m] for other in ahead) - (arrivals[job] - arrivals[job - k])
        on_g = z > arrivals[job + u + m] - arrivals[job - k]
        bound = min(z, arrivals[job + u + m] - arrivals[job]) + sum(sizes[job - k : job + u + 1])
        if on_g and response != z + y:
            raise Refuted(
                CLAIM, f"job {job} of {path} finds a long queue but takes {response}, not {z + y}"
            )
        if not on_g and max(response, z + y) > bound:
            raise Refuted(
                CLAIM, f"job {job} of {path} finds a short queue but is past the bound of {bound}"
            )
        seen["on G" if on_g else "off G"] += 1
    return seen


def transform_terms(policy: Policy) -> int:
    """How many strings `transform_of_y` sums over."""
    return int(policy.types ** (lookback(policy) + overall_reach(policy) + policy.window + 1))


def transform_of_y(workload: Scalars, policy: Policy) -> Scalar:
    """E[e^(γY)], over the types of jobs −K to U + M. Each gap gives λ/(λ + γ), which is 1/S."""
    total: Scalar
    u, k, total = overall_reach(policy), lookback(policy), 0
    for types in product(range(policy.types), repeat=k + u + policy.window + 1):
        ahead = _served_by(policy, types, k, range(k + u + 1))
        chance = prod(workload.probabilities[job] for job in types)
        total += chance * prod(workload.transforms[types[job]] for job in ahead)
    return total / workload.mean**k


def check_transform(workload: Scalars, policy: Policy, ratio: Number) -> None:
    """c_Z·E[e^(γY)] is Theorem 2's c, which is c_Z·S times the ratio."""
    found = real(transform_of_y(workload, policy) / workload.mean)
    if found != real(ratio):
        raise Refuted(CLAIM, f"E[e^(γY)]/S is {found.decimal()}, not {real(ratio).decimal()}")
