"""A rational workload beside an irrational one, for the checks that need exact equality."""

from functools import lru_cache, partial
from random import Random

from flint import fmpq

from counterboost.exact.real import Real
from counterboost.outcomes import BadInput, Undecided
from counterboost.paper.model.optimal import n_star
from counterboost.paper.model.workload import Scalar, Scalars, Workload


def _entry(index: int, workload: Scalars) -> Scalar:
    return [*workload.probabilities, *workload.transforms][index]


def entries(workload: Workload) -> list[Real]:
    """The probabilities, then the transforms, each as a number with a proved sign."""
    return [workload.evaluate(partial(_entry, index)) for index in range(2 * workload.types)]


def stand_in(workload: Workload) -> Workload:
    """The workload itself if it is exact; otherwise a short rational one with the same N*."""
    return workload if workload.exact is not None else _rational_neighbour(workload)


@lru_cache(maxsize=16)
def _rational_neighbour(workload: Workload) -> Workload:
    wanted, numbers, d = n_star(workload), entries(workload), workload.types
    nudges = Random(0)
    for digits in range(6, 120):
        scale = 10**digits
        units = [number.scaled(scale).near_integer() for number in numbers]
        weights = [fmpq(unit, sum(units[:d]) or 1) for unit in units[:d]]
        # At an exact tie the nearest rationals may all fall on the wrong side of it.
        for spread in (0, 3, 3, 3):
            work = [fmpq(unit + nudges.randint(-spread, spread), scale) for unit in units[d:]]
            try:
                candidate = Workload(weights, work)
                if n_star(candidate) == wanted:
                    return candidate
            except BadInput:
                break
    raise Undecided("found no rational workload with the same N*")
