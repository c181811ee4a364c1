"""Short contexts leave the prefactor alone, but they do change the order of service."""

from collections import Counter
from itertools import pairwise, permutations, product

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import counterboost as cb
from counterboost.falsification.isolation import isolated_hypothesis
from counterboost.paper.exchange.cost import check_one_more_job
from counterboost.practice.simulation.sampling import counter_discipline
from counterboost.strategies import policies
from support import TIE, case


def test_the_exchange_check_waits_until_short_contexts_are_out_of_sight():
    instance = case("short-boosts")
    workload, policy = instance.workload, instance.policy
    assert (policy.reach, policy.overall_reach) == (0, 3)
    costs = [cb.expected_cost(workload, policy, length) for length in range(3, 8)]
    assert [b - a == 1 for a, b in pairwise(costs)] == [False, True, True, True]
    assert cb.verify(instance, only="exchange").verdict == "holds"
    assert cb.falsify("exchange", on=instance).verdict == "holds"
    with pytest.raises(cb.Refuted):
        check_one_more_job(workload, policy, "1001/1000")


def test_one_more_job_adds_the_ratio_whatever_short_contexts_get():
    seen = Counter()

    @settings(max_examples=120)  # the counts below need so many, whatever the profile
    @given(policies(2, 1, spread=3))
    def check(policy):
        seen.update(short=bool(policy.short_values), further=policy.overall_reach > policy.reach)
        check_one_more_job(TIE, policy, cb.ratio(TIE, policy))

    with isolated_hypothesis():  # so that the counts do not depend on what has been imported
        check()
    assert (seen["short"] >= 10, seen["further"] >= 4) == (True, True)


def test_a_default_that_no_context_takes_adds_no_reach():
    named = dict.fromkeys(["11", "12", "21", "22"], 0)
    assert cb.Policy([0] * 8, 1, short_boosts=named | {"default": 9}).overall_reach == 0
    assert cb.Policy([0, 1], short_boosts={"default": 9}).overall_reach == 1


@given(policies(2, 1), st.lists(st.integers(1, 2), min_size=4, max_size=7))
def test_a_wider_window_serves_in_the_same_order(policy, arrivals):
    assert policy.widened(2).service_order(arrivals) == policy.service_order(arrivals)


def test_whether_a_job_ever_passes_is_what_serving_every_string_shows():
    seen = Counter()
    contexts = cb.fcfs(2).widened(1).contexts
    names = list(map(contexts.spell, contexts.short_and_full))
    # One context is a whole place above one other, and all the rest lie halfway.
    for high, low in permutations(names, 2):
        boosts = dict.fromkeys(names, 0.5) | {high: 1, low: 0}
        values = [boosts[name] for name in contexts.names]
        short = {name: boost for name, boost in boosts.items() if len(name) == 2}
        policy = cb.Policy(values, 1, short_boosts=short)
        # The reach is at most 1, so jobs 1 to 3 show every pair, with job 3's context short.
        orders = [policy.service_order(types) for types in product((1, 2), repeat=4)]
        full, newest = (any(x.index(n + 1) < x.index(n) for x in orders) for n in (1, 2))
        assert policy.passes_in_the_tail == full
        assert counter_discipline(policy).lookaround.is_fcfs != (full or newest)
        seen[full, newest] += 1
    assert min(seen[False, False], seen[False, True], seen[True, False]) >= 5


@pytest.mark.parametrize("window", [0, 1, 2])
def test_a_function_of_the_context_is_told_which_jobs_came_after_and_before(window):
    seen = []
    cb.Policy(lambda context: seen.append(context) or 0, window, types=2)
    assert len(set(seen)) == 2 ** (2 * window + 1)
    for context in seen:
        assert (*context.after, context.own, *context.before) == context
        assert len(context.after) == len(context.before) == window
