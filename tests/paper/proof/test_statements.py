"""The statements of the guide that no other file tests on random instances."""

from itertools import combinations, permutations

import pytest
import sympy
from hypothesis import given, settings
from hypothesis import strategies as st

import counterboost as cb
from counterboost import strategies
from support import RUNNING

SMALL = strategies.instances(max_contexts=4, spread=2, max_n_star=4).filter(
    lambda instance: instance.workload.types > 1
)


def distinct(vectors):
    """By value, so that the independence of the basis is not assumed."""
    return len({vector.value() for vector in vectors}) == len(vectors)


@given(SMALL)
def test_the_five_invariants(instance):
    for step in cb.replay(instance).steps:
        state, boosts = step.after, step.after.boosts
        assert all(boost.star(s) == 0 for boost in boosts for s in state.rising)
        assert all(x.epsilon == (step.q or 0) * (s in state.rising) for s, x in enumerate(boosts))
        assert distinct([distance.length for distance in state.target_distances()])
        parts = [(mine - theirs).fractional_part() for mine, theirs in permutations(boosts, 2)]
        assert distinct([state.basis.zero, *parts])
        assert distinct([x.length for x in (step.to_target, step.to_crossing) if x is not None])


@given(SMALL)
def test_the_number_of_steps(instance):
    result = cb.replay(instance)
    start, end = result.steps[0].before.boosts, result.steps[-1].after.boosts
    pairs = combinations(range(len(start)), 2)
    crossings = sum(
        abs((start[s] - start[t]).floor() - (end[s] - end[t]).floor()) for s, t in pairs
    )
    assert result.step_count == len(start) + crossings


@given(strategies.instances(max_n_star=30))
def test_no_policy_has_a_lower_prefactor(instance):
    assert (
        cb.sign(cb.ratio(instance.workload, instance.policy) - cb.optimal_ratio(instance.workload))
        >= 0
    )


@given(st.integers(1000, 10**9), st.integers(3, 50))
def test_the_running_example_takes_the_same_steps_for_any_valid_choices(one_over_q, shift):
    choices = {"digits": 2, "shift": shift, "q": f"1/{one_over_q}"}
    events = cb.replay(cb.Instance(RUNNING.workload, RUNNING.policy, **choices)).events
    assert [event[:3] for event in events] == [event[:3] for event in cb.replay(RUNNING).events]


@given(strategies.workloads(2, max_n_star=8))
def test_nudge_m_with_its_best_memory_is_gamma_counterboost(workload):
    (_, forward), (backward, _) = cb.n_star(workload)
    passing = (1, 2) if forward else (2, 1)
    ratio = cb.rule_ratio(workload, lambda t, _: (t.newer, t.older) == passing, forward + backward)
    assert cb.sign(ratio - cb.optimal_ratio(workload)) == 0


@settings(max_examples=10)
@given(st.lists(st.integers(1, 30), min_size=2, max_size=4, unique=True))
def test_the_ratios_near_their_limit_in_heavy_traffic(means):
    types = [(sympy.Rational(1, len(means)), cb.exponential(mean)) for mean in means]
    queue = cb.RealQueue("0.99999", types)
    ratios, limit = cb.compare(queue).ratios, float(cb.heavy_traffic_limit(queue))
    for policy in ("counterboost", "gamma_boost", "heavy"):
        assert float(ratios[policy]) == pytest.approx(limit, rel=1e-3)


@settings(max_examples=5)
@given(st.integers(3, 8), st.integers(1, 3), st.integers(0, 100))
def test_a_simulated_rival_has_a_heavier_tail(large, wrong_way, seed):
    queue = cb.RealQueue(0.7, [("2/3", cb.exponential(1)), ("1/3", cb.exponential(large))])
    policies = None, cb.Policy([0, wrong_way])
    ours, theirs = (cb.simulate(queue, policy, jobs=500_000, seed=seed) for policy in policies)
    assert ours.measurement.ratio * (1 + ours.resolution) < theirs.measurement.ratio
