"""The pathwise core of the step from the queue to Theorem 2, in exact arithmetic."""

from collections import Counter
from random import Random

import pytest
from flint import fmpq
from hypothesis import assume, given, settings
from hypothesis import strategies as st

import counterboost as cb
from counterboost.claims import queue_reduction
from counterboost.practice.simulation import reduction
from counterboost.practice.simulation.reduction import (
    SamplePath,
    check_path,
    check_transform,
    random_path,
)
from counterboost.strategies import instances
from support import TIE

TIMES = st.builds(fmpq, st.integers(0, 12), st.sampled_from([1, 2, 3]))


@st.composite
def paths(draw):
    """Short contexts may be perverse, and a first large job may put later ones on G."""
    policy = draw(instances(spread=3)).policy
    if policy.window and draw(st.booleans()):
        just_arrived = "1" * (policy.window + 1)
        short = {"default": draw(st.integers(-2, 3)), just_arrived: draw(st.integers(-2, 3))}
        policy = cb.Policy(policy.values, policy.window, short_boosts=short)
    job = st.tuples(st.integers(0, policy.types - 1), TIMES, TIMES)
    least = 2 * reduction.lookback(policy) + 4
    types, gaps, sizes = zip(*draw(st.lists(job, min_size=least, max_size=least + 10)))
    sizes = [sizes[0] + draw(st.sampled_from([0, 20, 60])), *sizes[1:]]
    return policy, SamplePath(types[: policy.window] + types, gaps, sizes)


def test_on_g_the_response_time_is_z_plus_y_and_off_g_both_are_bounded():
    seen = Counter()

    @settings(max_examples=80)
    @given(paths())
    def check(drawn):
        seen.update(check_path(*drawn))

    check()
    assert min(seen["on G"], seen["off G"]) > 100


@pytest.mark.parametrize("k", [0, 1])
def test_too_small_a_k_is_caught(k):
    policy, random = cb.Policy([2, 1, 0]), Random(0)
    with pytest.raises(cb.Refuted, match="finds a (long|short) queue"):
        for _ in range(400):
            path = random_path(policy, random)
            check_path(policy, path, k)
    assert check_path(policy, path).total() > 0


def test_a_scheduler_that_dawdles_is_caught_on_both_sides(monkeypatch):
    policy, serve = cb.Policy([1, 0]), reduction.exact_departures
    monkeypatch.setattr(reduction, "exact_departures", lambda *a: [x + 99 for x in serve(*a)])
    for first, side in ((50, "finds a long queue"), (0, "finds a short queue")):
        # With k = 0 and U = 1, job 1 is the first to be checked, and it finds the first job's work.
        path = SamplePath([0] * 3, [fmpq(1)] * 3, [fmpq(first), fmpq(1), fmpq(1)])
        with pytest.raises(cb.Refuted, match=side):
            check_path(policy, path, k=0)


@given(instances(spread=2))
def test_the_transform_of_y_is_theorem_2s_sum(instance):
    workload, policy = instance.workload, instance.policy
    assume(reduction.transform_terms(policy) < 700)
    ratio = cb.ratio(workload, policy, "theorem-2")
    check_transform(workload.exact, policy, ratio)
    with pytest.raises(cb.Refuted, match="not"):
        check_transform(workload.exact, policy, 2 * ratio)


def test_short_contexts_lengthen_k_but_leave_the_sum():
    plain = cb.Policy([1, 0]).widened(1)
    perverse = cb.Policy(plain.values, 1, short_boosts={"default": -1})
    assert [reduction.lookback(policy) for policy in (plain, perverse)] == [3, 5]
    check_transform(TIE.exact, perverse, cb.ratio(TIE, plain))


def test_verify_shows_the_parts_and_keeps_the_label(monkeypatch):
    claim = cb.verify(cb.example("exact-tie"), only="queue-reduction").claims[0]
    assert (claim.evidence, len(claim.checked_parts)) == ("assumed", 2)
    assert not any("built-in" in part for part in claim.checked_parts)
    monkeypatch.setattr(queue_reduction, "check_path", lambda *_: Counter(["on G"]))
    assert "both long and short" in cb.verify(only="queue-reduction").claims[0].covered
