"""The inequality behind γ-Boost's optimality."""

from collections import Counter
from dataclasses import replace
from random import Random

import pytest
from flint import fmpq
from hypothesis import given
from hypothesis import strategies as st

import counterboost as cb
from counterboost.paper.beyond.clock import TimedPath, check_payment, hostile_timed_path

PATHS = [hostile_timed_path(Random(seed), 12) for seed in range(100)]


@given(st.integers(0, 10**6), st.integers(0, 7), st.integers(1, 4))
def test_no_schedule_pays_less_than_gamma_boost(seed, m, batch):
    path, recent = hostile_timed_path(Random(seed), 12), range(m + 1, m + 1 + batch)
    assert path.paid(m, recent, max(map(path.weight, recent))) >= path.due(m, recent)


def test_the_paths_are_awkward():
    seen = Counter()
    for path in PATHS:
        ends = {start + size for start, size in zip(path.starts, path.sizes)}
        seen.update(
            size_of_0=0 in path.sizes,
            tie=len(set(map(path.weight, range(12)))) < 12,
            passing=path.starts != sorted(path.starts),
            rests_while_jobs_wait=not set(path.starts) <= ends | set(path.arrivals),
        )
    assert min(seen.values()) >= 20, seen


def failures(paths, **options):
    count = 0
    for path in paths:
        try:
            for m in range(9):
                check_payment(path, m, 3, **options)
        except cb.Refuted:
            count += 1
    return count


def test_it_fails_if_the_old_jobs_weigh_too_little():
    assert failures(PATHS) == 0
    assert failures(PATHS, old_share=fmpq(1, 2)) >= 10


def test_it_fails_if_services_may_overlap():
    assert failures(replace(path, starts=path.arrivals) for path in PATHS) >= 50


def test_it_can_hold_with_equality():
    """The old job has size 0, and the second recent job is boosted past the first."""
    arrivals, sizes, boosts = ([*map(fmpq, x)] for x in ((0, 0, 0), (0, 1, 2), (0, 0, 1)))
    path = TimedPath(arrivals, sizes, [fmpq(0), fmpq(2), fmpq(0)], boosts, fmpq(2))
    assert path.paid(0, range(1, 3), 4) == path.due(0, range(1, 3)) == 4 * 15 + 48
    check_payment(path, 0, 2)
    with pytest.raises(cb.Refuted, match="2 jobs owe 108"):
        check_payment(replace(path, starts=[fmpq(0), fmpq(1), fmpq(0)]), 0, 2)
