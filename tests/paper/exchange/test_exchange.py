from itertools import product
from math import log

import pytest
import sympy
from hypothesis import given, settings
from hypothesis import strategies as st

from counterboost.exact.convert import sign
from counterboost.outcomes import BadInput, Refuted
from counterboost.paper.exchange import cost as exchange
from counterboost.paper.exchange import rules
from counterboost.paper.exchange.cost import (
    check_least_cost,
    check_one_more_job,
    expected_cost,
    order_cost,
)
from counterboost.paper.exchange.nudge import Nudge, nudge_candidates, nudge_class
from counterboost.paper.exchange.rules import NotAnOrder, Rule, rule_ratio
from counterboost.paper.exchange.weights import best_order, check_best_order
from counterboost.paper.model.optimal import gamma_counterboost
from counterboost.paper.model.policy import Policy, fcfs
from counterboost.paper.model.prefactor import optimal_ratio, ratio
from counterboost.paper.model.workload import Workload
from counterboost.strategies import instances, workloads
from support import CONTEXTUAL, TIE


@settings(max_examples=15)
@given(workloads())
def test_gamma_counterboost_costs_least(workload):
    assert check_least_cost(workload, gamma_counterboost(workload), 3) == 6 * workload.types**3


def test_a_worse_order_is_caught():
    with pytest.raises(Refuted, match=r"for types \(2, 1\) the order \(1, 0\) costs less"):
        check_least_cost(CONTEXTUAL.workload, fcfs(2), 2)
    assert check_least_cost(TIE, fcfs(2), 4) == 16 * 24


def test_costs():
    assert order_cost(TIE, [2, 1], [0, 1]) == sympy.Rational(3, 2) + sympy.Rational(9, 8)
    assert expected_cost(TIE, fcfs(2), 5) == 5
    for arrivals, order in ([1, 3], [0, 1]), ([0, 1], [0, 1]), ([1, 2], [0, 0]):
        with pytest.raises(BadInput):
            order_cost(TIE, arrivals, order)
    with pytest.raises(BadInput, match="limit"):
        check_least_cost(TIE, fcfs(2), 12)
    with pytest.raises(BadInput, match="rational"):
        expected_cost(Workload([1], [sympy.pi]), fcfs(1), 1)


@settings(max_examples=15)
@given(instances(spread=2))
def test_one_more_job_adds_exactly_the_ratio(instance):
    exact = ratio(instance.workload, instance.policy)
    check_one_more_job(instance.workload, instance.policy, exact)
    with pytest.raises(Refuted, match="adds"):
        check_one_more_job(instance.workload, instance.policy, exact + sympy.Rational(1, 10**40))


@given(instances(spread=3))
def test_a_boost_function_as_a_rule(instance):
    policy, length = instance.policy, instance.policy.contexts.length

    def passes(types, distance):
        newer, older = (
            policy.contexts.index(t - 1 for t in part) for part in (types[:length], types[-length:])
        )
        return policy.table[newer][older] >= distance

    assert rule_ratio(instance.workload, passes, policy.reach, policy.window) == ratio(
        instance.workload, policy
    )


@pytest.mark.parametrize(
    ("passes", "reach"),
    [
        (lambda types, distance: (types[0], types[-1]) == (1, 3), 2),
        (lambda types, distance: distance == 1 and types[0] < types[1], 1),
        (lambda types, distance: distance == 2, 2),
    ],
)
def test_a_witness_really_is_a_cycle(passes, reach):
    witness = rule_ratio(Workload(["1/3"] * 3, ["5/4", "7/4", "11/4"]), passes, reach)
    assert isinstance(witness, NotAnOrder)
    assert str(witness.arrivals) in str(witness)

    def before(a, b):
        older, newer = sorted((a, b))
        passed = newer - older <= reach and passes(
            witness.arrivals[older : newer + 1][::-1], newer - older
        )
        return passed == (a == newer)

    a, b, c = witness.cycle
    assert (before(a, b), before(b, c), before(c, a)) == (True, True, True)


def test_the_limits_on_rules_and_costs(monkeypatch):
    monkeypatch.setattr(rules, "MAX_TERMS", 32)
    monkeypatch.setattr(exchange, "MAX_ORDERS", 8)
    assert rule_ratio(TIE, lambda *_: False, reach=1, window=1) == 1
    assert (check_least_cost(TIE, fcfs(2), 2), expected_cost(TIE, fcfs(2), 3)) == (8, 3)
    with pytest.raises(BadInput, match="limit"):
        expected_cost(TIE, fcfs(2), 4)
    with pytest.raises(Refuted, match=r"job 3 adds 1\.0+ to the expected cost, not 2\.0"):
        check_one_more_job(TIE, Policy([1, 0]), 2)
    with pytest.raises(BadInput, match="limit"):
        Rule(lambda *_: False, types=3, reach=4, window=3)


@pytest.mark.parametrize(
    ("memory", "candidates", "members"), [(1, 2, 2), (2, 12, 8), (3, 864, 144)]
)
def test_the_nudge_class(memory, candidates, members):
    assert (len(list(nudge_candidates(memory))), len(nudge_class(memory))) == (candidates, members)


def test_feasible_means_a_total_order():
    for nudge in [*nudge_candidates(2), *list(nudge_candidates(3))[::37]]:
        assert nudge.is_feasible() == (nudge.rule().find_cycle() is None)


def test_each_nudge_policy_is_a_ccb_policy_and_none_wins():
    workload = CONTEXTUAL.workload
    for nudge in [*nudge_class(1), *nudge_class(2), *nudge_class(3)[::29]]:
        nudge.check_is(nudge.as_policy())
        own = workload.express(nudge.rule().ratio)
        assert own == ratio(workload, nudge.as_policy())
        assert sign(own - optimal_ratio(workload)) > 0
    assert workload.express(nudge_class(3)[-1].rule().ratio) == ratio(workload, Policy([3, 0]))


@pytest.mark.parametrize("boosts", [[0, 0], [2, 0], [0, 1]])
def test_wrong_boosts_for_a_nudge_policy_are_caught(boosts):
    nudge = Nudge(1, {(1,): 0, (2,): 1})
    nudge.check_is(Policy([1, 0]).widened(1))
    with pytest.raises(Refuted, match="differ"):
        nudge.check_is(Policy(boosts).widened(1))


@given(st.integers(1, 3), st.data())
def test_feasibility_by_conditions_equals_the_literal_one(memory, data):
    strings = list(product((1, 2), repeat=memory))
    drawn = Nudge(memory, {s: data.draw(st.integers(0, s.count(2))) for s in strings})
    for nudge in (drawn, data.draw(st.sampled_from(nudge_class(memory)))):
        assert nudge.is_feasible() == nudge.is_literally_feasible()


@given(workloads(), st.data())
def test_with_any_weights_priority_beats_all_orders(workload, data):
    job = st.tuples(st.integers(1, workload.types), st.fractions("1/8", 4, max_denominator=8))
    arrivals, weights = zip(*data.draw(st.lists(job, min_size=1, max_size=5)))
    check_best_order(workload, arrivals, weights, best_order(workload, arrivals, weights))


def test_the_weights_of_the_two_policies():
    with pytest.raises(Refuted, match="costs less"):
        check_best_order(TIE, [2, 1], [1, 1], [0, 1])
    with pytest.raises(BadInput, match="positive"):
        best_order(TIE, [2, 1], [1, 0])
    arrivals, by_counter = [2, 2, 1, 2, 1, 1], [sympy.S.Half ** (n + 1) for n in range(6)]
    order = best_order(TIE, arrivals, by_counter)
    assert order == gamma_counterboost(TIE).service_order(arrivals)
    assert order_cost(TIE, arrivals, order, by_counter) == order_cost(TIE, arrivals, order)
    # With γ = 1, γ-Boost moves the two types forward by log 3 and log 3/2.
    times = [0, 0.3, 0.9, 1.0, 1.6, 1.8]
    boosted = [time - log((3, 1.5)[job - 1]) for time, job in zip(times, arrivals)]
    by_time = [sympy.exp(-sympy.Rational(str(time))) for time in times]
    assert best_order(TIE, arrivals, by_time) == sorted(range(6), key=boosted.__getitem__)
