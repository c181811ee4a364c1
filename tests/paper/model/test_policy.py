from itertools import combinations

import pytest
import sympy
from hypothesis import given
from hypothesis import strategies as st

from counterboost.outcomes import BadInput
from counterboost.paper.model.contexts import Contexts
from counterboost.paper.model.optimal import (
    gamma_counterboost,
    is_gamma_counterboost,
    literal_n_star,
    n_star,
    swap_criterion,
)
from counterboost.paper.model.policy import Policy, fcfs
from counterboost.paper.model.workload import Workload
from counterboost.strategies import instances, workloads
from support import TIE


def test_context_names():
    assert Contexts(2, 1).names[:3] == ("111", "112", "121")
    wide = Contexts(10, 1)
    assert wide.names[wide.index(wide.read("1.10.2"))] == "1.10.2"


def test_contexts_must_overlap_to_stand_close():
    contexts = Contexts(2, 1)
    first, second = contexts.names.index("112"), contexts.names.index("121")
    assert [contexts.can_stand(first, second, k) for k in (1, 2, 3, 4)] == [True, False, True, True]


@given(instances(max_contexts=32))
def test_table_equals_its_literal_twin(instance):
    policy = instance.policy
    assert policy.table == policy.literal_table()
    assert policy.reach == max(map(max, policy.table))


@given(instances(), st.data())
def test_service_order_follows_the_table(instance, data):
    policy, m = instance.policy, instance.policy.window
    jobs = data.draw(st.lists(st.integers(1, policy.types), max_size=10))
    order = policy.service_order(jobs)
    assert sorted(order) == list(range(len(jobs)))

    def context(n):
        return policy.contexts.index(job - 1 for job in reversed(jobs[n - m : n + m + 1]))

    for older, newer in combinations(range(m, len(jobs) - m), 2):
        passes = policy.table[context(newer)][context(older)] >= newer - older
        assert (order.index(newer) < order.index(older)) == passes


def test_short_contexts():
    boosts = {"default": 0, "112": 1}
    assert Policy(boosts, 1, 2).service_order([2, 1]) == [1, 0]
    assert Policy(boosts, 1, 2, {"12": 0}).service_order([2, 1]) == [0, 1]
    assert Policy(boosts, 1, 2, {"default": 5}).service_order([1, 1, 2]) == [2, 0, 1]
    assert fcfs(3).service_order([3, 1, 2]) == [0, 1, 2]


@given(workloads())
def test_n_star_three_ways(workload):
    assert n_star(workload) == literal_n_star(workload) == gamma_counterboost(workload).table


def test_n_star_at_and_beside_a_tie():
    tiny = sympy.Rational(1, 10**200)
    assert n_star(TIE)[0][1] == 1
    assert n_star(Workload(["2/3", "1/3"], [sympy.Rational(3, 2) + tiny, 3]))[0][1] == 0
    assert n_star(Workload(["2/3", "1/3"], [sympy.Rational(3, 2) - tiny, 3]))[0][1] == 1
    assert Policy(gamma_counterboost(TIE).boosts).table == n_star(TIE)


def test_a_tie_is_recognised_where_coarse_balls_are_infinite():
    assert gamma_counterboost(Workload(["1/2", "1/2"], ["1 + 1e-300"] * 2)).reach == 0


def test_b_star_on_a_rounding_boundary():
    # S = 2^4 and r_1 = 2, so b*_1 = 0.25 exactly.
    boost = gamma_counterboost(Workload(["1/2", "1/2"], [2, 30])).values[0]
    assert boost.fixed(1) == "0.3"


@pytest.mark.parametrize(
    ("make", "cause"),
    [
        (lambda: Workload(["1/2", "1/3"], [2, 2]), "add up to 1, not 5/6"),
        (lambda: Workload([1, 0], [2, 2]), "entry 2 is 0"),
        (lambda: Workload([1], [1]), "above 1"),
        (lambda: Workload([1], [2, 2]), "1 probabilities but 2"),
        (lambda: Workload([], []), "number of types"),
        (lambda: Policy([0] * 7, window=1), "need 8 boosts, not 7"),
        (lambda: Policy([0], window=-1), "window"),
        (lambda: Policy([0], window=True), "whole number"),
        (lambda: Policy({"default": 0}, 3, 4), "16,384 contexts"),
        (lambda: Policy({"default": 0}), "number of types"),
        (lambda: Policy({"1": 0}, types=2), "'2' has no boost"),
        (lambda: Policy({"131": 0}, 1, 2), "not a context"),
        (lambda: Policy({"121": 0, "1.2.1": 1}, 1, 2), "same context"),
        (lambda: Policy([0, 10**30]).table, "further apart"),
        (lambda: Policy([0, 1]).service_order([3]), "a type"),
        (lambda: n_star(Workload(["1/2", "1/2"], ["1+1e-20", "1+1e-19"])), "limit"),
    ],
)
def test_refusals(make, cause):
    with pytest.raises(BadInput, match=cause):
        make()


def test_scaled_optimal_boosts_keep_their_ties():
    first, second = gamma_counterboost(TIE).values
    assert Policy([first.scaled(3), second.scaled(3)]).table[0][1] == 3
    assert Policy([first.shifted(2), second.shifted(-1)]).table[0][1] == 4
    assert Policy([first.scaled(2), second.scaled(3)]).table[0][1] == 1
    assert Policy([first.scaled(2), second]).table[0][1] == 2
    other = gamma_counterboost(Workload(["1/2", "1/2"], [2, 30]))
    assert Policy([first, other.values[1]]).table[0][1] == 1
    assert is_gamma_counterboost(gamma_counterboost(TIE).widened(1), TIE)
    assert not any(is_gamma_counterboost(p, TIE) for p in (other, fcfs(2), Policy([second, first])))


def test_reprs_are_how_one_would_write_them():
    assert repr(Policy([0.5, 0])) == "Policy(['1/2', 0], window=0)"
    assert repr(TIE) == "Workload(['2/3', '1/3'], ['3/2', 3])"


def test_n_star_by_powers():
    workload = Workload(["1/2", "1/2"], [1.1, 1.5])  # 1.3^4 < 11/3 < 1.3^5
    assert (literal_n_star(workload), literal_n_star(TIE)) == (((0, 4), (0, 0)), ((0, 1), (0, 0)))
    assert [swap_criterion(workload, 0, 1, k) for k in (4, 5)] == [-1, 1]
    assert literal_n_star(Workload(["1/2", "1/2"], [1.15, 1.6]))[0][1] == 3
    assert gamma_counterboost(TIE).boosts[0] == sympy.log(3) / sympy.log(2)
    assert fcfs(2).boosts == (0, 0)


def test_names_at_nine_and_ten_types_and_short_ones():
    assert (Contexts(9, 1).read("919"), Contexts(9, 1).names[1]) == ((8, 0, 8), "112")
    assert Contexts(10, 0).read("10") == (9,)
    assert [Contexts(2, 2).read(name, short=True) for name in ("121", "2121")] == [
        (0, 1, 0),
        (1, 0, 1, 0),
    ]
    for name in ("21", "12121"):
        with pytest.raises(BadInput, match="not a short context: .* 3 or 4 .* such as '111'"):
            Contexts(2, 2).read(name, short=True)
    with pytest.raises(BadInput, match="no short contexts"):
        Contexts(2, 0).read("1", short=True)
    policy = Policy(range(32), window=2)
    assert [policy.boost_of(s) for s in ((1, 0, 0), (0, 1, 1), (0, 1, 0, 0))] == [28, 3, 20]


def test_the_largest_sizes_are_admitted():
    assert (Contexts(16, 1).count, Contexts(100, 0).count, Contexts(1, 5).count) == (4096, 100, 1)
    assert (Policy([0] * 100).types, Policy([10**8, 0]).reach, Policy([0]).service_order([])) == (
        100,
        10**8,
        [],
    )
    for shape in ((17, 1), (101, 0), (0, 0), (1, 6)):
        with pytest.raises(BadInput, match="limit"):
            Contexts(*shape)


def test_widening_twice_and_a_stated_number_of_types():
    policy = Policy(range(8), window=1)
    assert policy.widened(2).boosts[:6] == (0, 0, 1, 1, 2, 2)
    with pytest.raises(BadInput, match="3 types and window 0 need 3 boosts, not 2"):
        Policy([0, 1], types=3)
    with pytest.raises(BadInput, match="entry 2 is 1"):
        Workload([0.5, 0.5], [2, 1])
    with pytest.raises(BadInput, match=r"N\*\(2, 3\) is past"):
        n_star(Workload(["1/3"] * 3, ["1 + 3e-9", "1 + 2.4e-9", "1 + 3.6e-9"]))


def test_a_gap_of_gaps_is_not_taken_for_a_gap():
    first, second = gamma_counterboost(TIE).values
    gap = first.minus(second)
    assert gap.minus(second) is first.minus(gap) is None
