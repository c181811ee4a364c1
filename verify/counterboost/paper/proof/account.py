"""What a step did to N and to c, as the checks found it. The views only put this into words."""

from functools import lru_cache
from typing import Literal, NamedTuple

from counterboost.outcomes import Refuted, Undecided, Verdict
from counterboost.paper.model.contexts import Contexts
from counterboost.paper.model.optimal import OptimalBoost
from counterboost.paper.model.policy import Table
from counterboost.paper.model.workload import Workload
from counterboost.paper.proof.single_swap import Swap

Effect = Literal["none", "cannot-meet", "tie", "falls", "rises"]
Change = tuple[int, int, int, int]
"""N(newer, older) went from the third number to the fourth."""


class Standard(NamedTuple):
    """What all the steps of a run are held to. With no workload, `n_star` is the target's table."""

    claims: tuple[str, ...]
    n_star: Table
    workload: Workload | None


class Account(NamedTuple):
    """`swap` is the step's change of N, if that is one entry moving by 1."""

    standard: Standard
    failures: tuple[Refuted, ...] = ()
    changes: tuple[Change, ...] = ()
    swap: Swap | None = None
    effect: Effect | None = None
    unchecked: str = ""
    """Why the Single Swap formulas were not held against the prefactor, if they were not."""

    @property
    def checks(self) -> dict[str, Verdict]:
        failed = {failure.claim: Verdict.REFUTED for failure in self.failures}
        return dict.fromkeys(self.standard.claims, Verdict.HOLDS) | failed

    @property
    def failures_by_claim(self) -> dict[str, Refuted]:
        return {failure.claim: failure for failure in self.failures}


@lru_cache(maxsize=1024)
def _is_tie(workload: Workload, i: int, j: int, k: int) -> bool | None:
    try:
        return OptimalBoost(workload, i, j).compare(k) == 0
    except Undecided:
        return None


def effect_of(swap: Swap, contexts: Contexts, standard: Standard) -> Effect | None:
    """What Theorem 3 says of c. Its criterion is strict, unless k = N*(i, j) = b*_i − b*_j."""
    newer, older, k, added = swap
    if not contexts.can_stand(newer, older, k):
        return "cannot-meet"
    if standard.workload is None:
        return None
    i, j = swap.types(contexts)
    bound = standard.n_star[i][j]
    if k == bound and (is_tie := _is_tie(standard.workload, i, j, k)) is not False:
        return "tie" if is_tie else None
    return "falls" if added == (k <= bound) else "rises"
