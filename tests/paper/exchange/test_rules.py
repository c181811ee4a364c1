"""Rules and policies that a user writes as functions."""

import pickle
import re
from collections import Counter
from fractions import Fraction
from random import Random

import numpy as np
import pytest
import sympy
from hypothesis import given, settings
from hypothesis import strategies as st

import counterboost as cb
from counterboost.falsification.isolation import isolated_hypothesis
from counterboost.paper.exchange.rules import Rule
from counterboost.strategies import policies, workloads
from support import TIE


def smaller_first(types, distance):
    return types.newer < types.older


@pytest.mark.parametrize("window", [0, 1, 2])
def test_a_rule_that_names_its_jobs_means_the_same_in_any_window(window):
    assert cb.rule_ratio(TIE, smaller_first, 2, window) == cb.ratio(TIE, cb.Policy([2, 0]))


def test_the_names_of_the_parts():
    seen = {}
    Rule(
        lambda t, k: seen.update({t: (t.after, t.newer, t.between, t.older, t.before)}) or False,
        5,
        2,
        1,
    )
    assert seen[1, 2, 3, 4, 5] == ((1,), 2, (3,), 4, (5,))
    Rule(lambda t, k: seen.update({t: (t.after, t.between, t.before)}) or False, 2, 1, 0)
    assert seen[1, 2] == ((), (), ())


@pytest.mark.parametrize(
    "answer", [0.01, 1.5, float("nan"), np.array([0.5]), sympy.S.Half, Fraction(1, 2)], ids=repr
)
def test_a_fraction_is_refused(answer):
    with pytest.raises(cb.BadInput, match=r"True or False, but for types \(1, 1\).*split"):
        cb.rule_ratio(TIE, lambda *_: answer, 1)


@pytest.mark.parametrize("answer", [sympy.Symbol("x") > 0, np.ones(2), (False, "why")], ids=repr)
def test_an_answer_must_have_a_truth_value(answer):
    with pytest.raises(cb.BadInput, match="True or False"):
        cb.rule_ratio(TIE, lambda *_: answer, 1)


@pytest.mark.parametrize(
    "truth",
    [
        *(int, float, np.bool_, np.float32, sympy.sympify, {True: "passes"}.get),
        lambda ok: True if ok else None,
        lambda ok: re.fullmatch("True", str(ok)),
        lambda ok: np.array([ok]),
        lambda ok: ok and 2,
        lambda ok: [0] * ok,
        lambda ok: sympy.Float(2 * ok),
    ],
)
def test_other_truth_values_will_do(truth):
    assert cb.rule_ratio(TIE, lambda *x: truth(smaller_first(*x)), 2) == sympy.Rational(10, 9)


def test_the_types_survive_a_pickle():
    def by_way_of_a_pickle(types, distance):
        return smaller_first(pickle.loads(pickle.dumps(types)), distance)

    assert cb.rule_ratio(TIE, by_way_of_a_pickle, 2, window=1) == sympy.Rational(10, 9)


@pytest.mark.parametrize("chance", [0.5, 0.01])
def test_a_coin_is_refused_with_the_way_to_model_it(chance):
    random = Random(0)
    with pytest.raises(cb.BadInput, match="same answer each time.*split a type"):
        cb.rule_ratio(TIE, lambda *x: smaller_first(*x) and random.random() < chance, 1)


def test_a_coin_as_a_split_type():
    whole = cb.Workload(["1/2", "1/2"], [1.1, 1.5])
    split = cb.Workload(["1/200", "99/200", "1/2"], [1.1, 1.1, 1.5])
    sometimes = cb.rule_ratio(split, lambda t, _: (t.newer, t.older) == (1, 3), 1)
    assert 100 * (1 - sometimes) == 1 - cb.rule_ratio(whole, smaller_first, 1)


def test_the_fast_sum_and_the_fast_search_for_cycles_equal_the_literal_ones():
    seen = Counter()

    @settings(max_examples=120)
    @given(st.sampled_from([(2, 0, 4), (2, 1, 3), (3, 0, 3), (2, 2, 2), (3, 1, 1)]), st.data())
    def check(shape, data):
        d, window, reach = shape
        policy, workload = data.draw(policies(d, window, 2 * reach + 1)), data.draw(workloads(d))
        length, slip = 2 * window + 1, data.draw(st.sampled_from([0, 0.02, 0.5]))

        def passes(types, distance):
            newer, older = (
                policy.contexts.index(t - 1 for t in x) for x in (types[:length], types[-length:])
            )
            return (policy.table[newer][older] >= distance) != (Random(str(types)).random() < slip)

        rule = Rule(passes, d, reach, window, ask_again=False)
        assert rule.ratio(workload.exact) == rule.literal_ratio(workload.exact)
        cycle = rule.find_cycle()
        assert cycle == rule.literal_cycle()
        seen["order" if cycle is None else len(cycle.arrivals) - length > reach] += 1

    with isolated_hypothesis():  # so that the counts do not depend on what has been imported
        check()
    assert min(seen["order"], seen[True], seen[False]) >= 5, seen


def test_a_reach_past_the_old_sum():
    workload = cb.Workload(["1/2", "1/2"], [1.03, 1.13])
    reach = cb.n_star(workload)[0][1]
    assert (reach, cb.rule_ratio(workload, smaller_first, reach)) == (
        17,
        cb.optimal_ratio(workload),
    )
    with pytest.raises(cb.BadInput, match="limit"):
        cb.rule_ratio(workload, smaller_first, 20)


def test_a_policy_from_a_function():
    policy = cb.Policy(lambda s: 2 * (s.own == 1) + (s.before == (2,)) - s.after[0], 1, types=2)
    assert dict(zip(policy.contexts.names, policy.boosts))["112"] == 2
    assert cb.Policy(lambda s: s[0], types=3).boosts == (1, 2, 3)
    with pytest.raises(cb.BadInput, match="number of types"):
        cb.Policy(len)
    with pytest.raises(cb.BadInput, match="context '1'"):
        cb.Policy(lambda _: None, types=2)
