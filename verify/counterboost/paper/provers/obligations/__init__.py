"""Steps of the proof that hold for every input, discharged by Z3 and sympy."""

import gc
from collections.abc import Callable, Iterable
from functools import cache

from counterboost.paper.provers.obligations.obligation import Obligation
from counterboost.paper.provers.obligations.solver import with_z3


@cache
def _build(source: Callable[[], Iterable[Obligation]]) -> tuple[Obligation, ...]:
    """Built once and never freed, for a term may be freed only while no other thread is in Z3."""
    obligations = tuple(source())
    gc.collect()
    return obligations


def built(source: Callable[[], Iterable[Obligation]]) -> tuple[Obligation, ...]:
    return with_z3(lambda: _build(source))
