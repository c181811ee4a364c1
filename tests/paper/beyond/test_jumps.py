"""The counterexample to the closing conjecture: its paths, and its constants."""

from collections import Counter
from functools import cached_property
from random import Random

import pytest
from flint import fmpq
from hypothesis import given
from hypothesis import strategies as st

import counterboost as cb
from counterboost.paper.beyond import jump_costs
from counterboost.paper.beyond.jumps import A, B, C, JumpPath, check_path, crowded_path
from counterboost.paper.beyond.paths import serve

PATHS = [crowded_path(Random(seed), 36) for seed in range(300)]


@given(st.integers(0, 10**6))
def test_the_statements_hold_on_any_path(seed):
    path = crowded_path(Random(seed), 36)
    check_path(path)
    last = max(start + size for start, size in zip(path.starts, path.sizes))
    assert last == path.done(36)


def test_each_statement_is_put_to_the_test():
    seen = sum(map(check_path, PATHS), Counter())
    assert len(seen) == 9
    assert min(seen.values()) >= 10, seen


@pytest.mark.parametrize(("gap", "order"), [(3, [0, 2, 1, 3]), (1, [0, 1, 3, 2])])
def test_a_candidate_jumps_just_when_a_service_ends_in_its_gap(gap, order):
    gaps, sizes = ([*map(fmpq, x)] for x in ((0, 1, 1, gap), (4, 1, 1, 1)))
    path = JumpPath([C, A, B, C], gaps, sizes, 1)
    assert sorted(range(4), key=path.starts.__getitem__) == order
    assert path.is_quiet(2) is not path.jumps(2)


class KeepsItsRank(JumpPath):
    def rank(self, come, job):
        return super().rank(job + 1, job)


class NeverStops(JumpPath):
    def rank(self, come, job):
        return -2 if job == come - 1 and self.is_candidate(job) else super().rank(come, job)


class NeverJumps(JumpPath):
    def rank(self, come, job):
        return super().rank(0, job)


class NoCPasses(JumpPath):
    def rank(self, come, job):
        return job if self.types[job] == C else super().rank(come, job)


class Rests(JumpPath):
    @cached_property
    def starts(self):
        return serve(self.arrivals, self.sizes, self.rank, [fmpq(1)] * len(self.sizes))


class ServesTwice(JumpPath):
    def in_service(self, x, until):
        return 2 * super().in_service(x, until)


class MiscountsWork(JumpPath):
    def done(self, count):
        return super().done(count) + sum(self.sizes[:count])


class AlwaysQuiet(JumpPath):
    def is_quiet(self, x):
        return True

    def done(self, count):
        return super().done(count) + 20  # so that the bound on delays does not fail first


@pytest.mark.parametrize(
    ("rule", "cause"),
    [
        (KeepsItsRank, "passes only in its gap"),
        (NeverStops, "up to its stop"),
        (NeverJumps, "held back only from its stop"),
        (NoCPasses, "later than usual"),
        (Rests, "only B's pass from afar"),
        (ServesTwice, "one old job is in service"),
        (MiscountsWork, "follows the size in service"),
        (AlwaysQuiet, "starts in a quiet gap"),
    ],
)
def test_another_rule_fails(rule, cause):
    failures = 0
    for path in PATHS[:100]:
        try:
            check_path(rule(path.types, path.gaps, path.sizes, path.block))
        except cb.Refuted as failure:
            failures += cause in failure.witness
    assert failures >= 5


def test_the_constants():
    assert (jump_costs.DECAY, jump_costs.MEAN) == (61, 2)
    assert (62, 2, fmpq(4, 3)) == jump_costs.TRANSFORMS
    assert jump_costs.table(12) == {
        "block": sum(fmpq(1, 31**place) for place in range(1, 13)),
        "candidate": fmpq(-13, 310),
        "next": fmpq(1, 205),
    }
    assert jump_costs.from_afar(12) / 31 < fmpq(48, 4**12)
    assert jump_costs.held_back(12) / 31 < fmpq(91, 7**12)
    assert jump_costs.check_gain() == fmpq(9, 100) * fmpq(31, 100) ** 12 / 600


@pytest.mark.parametrize(
    ("block", "scores", "cause"),
    [(10, (7, -1, -1), "gain is only"), (12, (12, -1, -1), "converge"), (12, (2, -1, -1), "conv")],
)
def test_other_constants_fail(block, scores, cause):
    with pytest.raises(cb.Refuted, match=cause):
        jump_costs.check_gain(block, scores)


def test_another_ratio_fails(monkeypatch):
    monkeypatch.setattr(jump_costs, "CLAIMED_RATIO", fmpq(9, 10))
    with pytest.raises(cb.Refuted, match="ratio is 91/100, and not 9/10"):
        jump_costs.check_gain()
