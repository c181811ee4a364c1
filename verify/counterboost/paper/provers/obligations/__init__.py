"""Steps of the proof that hold for every input, discharged by Z3 and sympy."""

import gc
from functools import cache

from counterboost.paper.provers.obligations import algebra, floors, induction
from counterboost.paper.provers.obligations.obligation import Obligation
from counterboost.paper.provers.obligations.solver import with_z3


@cache
def _build() -> tuple[Obligation, ...]:
    """Built once and never freed, for a term may be freed only while no other thread is in Z3."""
    built = (*floors.obligations(), *algebra.obligations(), *induction.obligations())
    gc.collect()
    return built


def all_obligations() -> list[Obligation]:
    return list(with_z3(_build))
