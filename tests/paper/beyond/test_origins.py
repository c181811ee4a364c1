"""The two inequalities behind the closing conjecture."""

from collections import Counter
from random import Random

import networkx as nx
import pytest
from flint import fmpq
from hypothesis import given
from hypothesis import strategies as st

import counterboost as cb
from counterboost import strategies
from counterboost.claims.closing_conjecture import check_paths
from counterboost.claims.graph import claim_graph
from counterboost.paper.beyond.origins import (
    Origin,
    check_batch_cost,
    check_departures,
)
from counterboost.paper.beyond.paths import RankedPath, hostile_path
from support import TIE


@given(strategies.workloads(max_n_star=20), st.integers(0, 10**6))
def test_both_inequalities_hold_on_any_path(workload, seed):
    assert check_paths(workload, 3, Random(seed))[1] == 6


def origins(paths):
    random = Random(0)
    for _ in range(paths):
        path = hostile_path(random, [random.randrange(2) for _ in range(16)])
        yield from (Origin(path, m, 3) for m in range(13))


def test_the_paths_are_awkward():
    seen = Counter()
    for origin in (x for x in origins(100) if x.is_batch):
        path, bounds = origin.path, dict(origin.bounds())
        seen.update(
            old_job_is_passed=len(bounds) < 4,
            recent_job_is_behind=len(bounds) > 1,
            bound_is_met_exactly=any(
                path.starts[j] + path.sizes[j] == x for j, x in bounds.items()
            ),
            size_of_0=any(path.sizes[j] == 0 for j in bounds),
            last_ranked_has_gone=max(origin.old, key=path.ranks.__getitem__) != origin.last_old,
        )
    assert min(seen.values()) >= 30, seen


def test_step_1_fails_without_the_condition_about_one_huge_job(monkeypatch):
    """The huge job starts at once, so the recent one that is ranked before it cannot pass."""
    origin = Origin(RankedPath([fmpq(0), fmpq(1)], [fmpq(100), fmpq(1)], [1, 0]), 0, 1)
    assert (origin.is_batch, origin.climb(0) > 1) == (False, True)
    with pytest.raises(cb.Refuted, match="job 0 leaves at 100, before 101"):
        check_departures(origin)

    def outlasts(x):
        return x.climb(x.old[0]) > x.path.arrivals[x.recent[-1]] - x.path.arrivals[x.m]

    monkeypatch.setattr(Origin, "is_batch", property(outlasts))
    assert cb.verify(only="closing-conjecture").verdict == "refuted"


def test_step_2_is_sharp_enough_to_fail():
    """One recent job passes the old one. With S = 2 that job then pays S_1/(S − 1) = 3/2."""
    origin = Origin(RankedPath([fmpq(1)] * 2, [fmpq(1)] * 2, [1, 0]), 0, 1)
    check_batch_cost(TIE.exact, [1, 0], origin, fmpq(3, 2))
    with pytest.raises(cb.Refuted, match="pay 3/2, below"):
        check_batch_cost(TIE.exact, [1, 0], origin, fmpq(151, 100))


def test_it_is_only_checked_and_none_of_the_papers_claims_rests_on_it():
    result = cb.verify(only="closing-conjecture")["closing-conjecture"]
    assert (result.verdict, result.evidence) == ("holds", "checked")
    assert "for ranks fixed by the types" in result.claim.statement
    assert nx.descendants(claim_graph(), "closing-conjecture") == set()
