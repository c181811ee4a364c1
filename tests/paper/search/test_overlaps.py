"""Reach 1, one overlap at a time: held against the literal search, a second count and Theorem 2."""

import json
from collections import Counter
from fractions import Fraction
from functools import cache
from itertools import product
from math import factorial

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from sympy import Rational
from sympy.functions.combinatorial.numbers import stirling

import counterboost as cb
from counterboost.paper.model.theorems import ratio_from_waiting, theorem_2
from counterboost.paper.search import overlaps
from counterboost.paper.search.sweep import SearchState
from counterboost.strategies import workloads
from support import TIE, run

pytestmark = pytest.mark.usefixtures("shared_classes")
THREE = cb.Workload(["1/3"] * 3, ["6/5", 2, 3])
TWO = cb.Workload(["1/2", "1/2"], [1.1, 1.5])


def summary(found):
    ratios = found.top_ratios, found.runner_up_ratio, found.worst_ratio
    return found.verdict, found.policies, found.ties, found.top, found.worst, ratios


@pytest.mark.parametrize(
    ("workload", "window", "policies", "ties", "ratios"),
    [  # from an independent computation
        (TIE, 1, 325, 14, "1 73/72 4/3"),
        (TIE, 2, 59_314_952_885, 38_416, "1 433/432 145/108"),
        (THREE, 1, 576_957_303_337, 1, "2768/2883 429232/446865 40513/29791"),
    ],
)
def test_reference_values(workload, window, policies, ties, ratios):
    found, (best, second, worst) = (
        cb.exhaust(workload, window, 1, top=3),
        map(Rational, ratios.split()),
    )
    assert (found.verdict, found.by_overlap, found.policies, found.ties) == (
        "holds",
        True,
        policies,
        ties,
    )
    assert (found.best_ratio, found.runner_up_ratio, found.worst_ratio) == (best, second, worst)
    shown = (*found.top, found.worst)
    assert [cb.ratio(workload, x) for x in shown] == [*found.top_ratios, worst]
    assert len({found.policy_class.member(x.table) for x in shown}) == 4
    assert all(x.reach <= 1 for x in shown)


def test_with_three_types_the_best_is_gamma_counterboost():
    found = cb.exhaust(THREE, 1, 1)
    serves_as = found.policy_class.member
    assert serves_as(found.best.table) == serves_as(cb.gamma_counterboost(THREE).widened(1).table)
    assert cb.exhaust(THREE, 1, 1, against=cb.fcfs(3)).verdict == "refuted"


@st.composite
def awkward_workloads(draw, types):
    """Equal transforms give many equal gains, and in TIE a pass of type 2 by type 1 gains 0."""
    chances = [Fraction(2, 3 * (types - 1))] * (types - 1) + [Fraction(1, 3)]
    few = st.lists(st.sampled_from([2, 3]), min_size=types, max_size=types)
    tie = cb.Workload(chances, ["3/2"] * (types - 1) + [3])
    return draw(workloads(types) | few.map(lambda s: cb.Workload(chances, s)) | st.just(tie))


def test_it_equals_the_literal_search():
    seen = Counter()

    @settings(max_examples=60)
    @given(st.sampled_from([(2, 1), (2, 1), (2, 0), (3, 0), (4, 0), (5, 0)]), st.data())
    def check(shape, data):
        workload = data.draw(awkward_workloads(shape[0]))
        top = data.draw(st.sampled_from([1, 2, 7, 40]))
        found, literal = (
            cb.exhaust(workload, shape[1], 1, top=top, literal=x) for x in (False, True)
        )
        assert (found.by_overlap, literal.by_overlap) == (True, False)
        assert summary(found) == summary(literal)
        seen.update([shape])
        seen["tied for best"] += found.ties > 1
        seen["tied further down"] += len(set(found.top_ratios[found.ties :])) < top - found.ties
        seen["equal transforms"] += len(set(workload.transforms)) < shape[0]

    check()
    assert len(seen) == 8 and min(seen.values()) >= 3, seen


@pytest.mark.parametrize(
    "workload",
    [
        cb.example("two-exponentials").workload,
        cb.RealQueue(0.5, [("2/3", cb.deterministic(1)), ("1/3", cb.deterministic(1))]),
        cb.Workload(["1/2", "1/2"], ["sqrt(2)", 3]),
        cb.Workload(["2/3", "1/3"], ["3/2 + 1e-40", 3]),
        cb.Workload(["1 - 1e-300", "1e-300"], [2, "1e300"]),
        cb.Workload([1], [2]),
    ],
    ids=range(6),
)
def test_it_equals_the_literal_search_on_other_kinds_of_numbers(workload):
    found, literal = (cb.exhaust(workload, 1, 1, top=6, literal=x) for x in (False, True))
    assert found.by_overlap and summary(found) == summary(literal)


def test_sums_that_fixed_point_cannot_tell_apart_are_ranked_exactly():
    # With S_2 = 6.6 one gain is the sum of two others. Here it is a hair more, or less.
    for hair in ("+ 1e-60", "- 1e-60"):
        workload = cb.Workload(["3/4", "1/4"], [1.1, f"6.6 {hair}"])
        found, literal = (cb.exhaust(workload, 1, 1, top=325, literal=x) for x in (False, True))
        assert summary(found) == summary(literal)
        assert any(0 < b - a < 1e-50 for a, b in zip(found.top_ratios, found.top_ratios[1:]))


def test_a_real_queue_with_three_types():
    queue = cb.example("setting-b").workload
    found = cb.exhaust(queue, 1, 1)
    assert (found.verdict, found.policies) == ("holds", 576_957_303_337)
    assert cb.ratio(queue, found.best) == found.best_ratio < found.runner_up_ratio < 1


@cache
def nested(passing, passed):
    """The ways in which all these contexts can be used in one overlap."""
    terms = (factorial(k) ** 2 * stirling(passing, k) * stirling(passed, k) for k in range(6))
    return int(sum(terms))


def second_count(d, window):
    """Over all labellings of the contexts, a product over the overlaps.

    The labels are summed out a context at a time. Each overlap that is not complete keeps how many
    of its newer contexts pass, and how many of its older ones are passed.
    """
    total, size = d ** (2 * window + 1), d ** (2 * window)
    left, order = dict.fromkeys(range(size), 2 * d), list(range(total))
    sums = Counter({((0, 0),) * size: 1})
    while order:
        s = min(order, key=lambda s: sorted((left[s % size], left[s // d])))
        order.remove(s)
        left[s % size] -= 1
        left[s // d] -= 1
        before, sums = sums, Counter()
        for (tallies, ways), label in product(before.items(), [(0, 0), (1, 0), (0, 1)]):
            new = list(map(list, tallies))
            new[s % size][0] += label[0]
            new[s // d][1] += label[1]
            for n in {s % size, s // d}:
                if not left[n]:
                    ways, new[n] = ways * nested(*new[n]), (0, 0)
            if ways:
                sums[tuple(map(tuple, new))] += ways
    return sum(sums.values())


@pytest.mark.parametrize(("d", "window"), [(2, 0), (3, 0), (4, 0), (5, 0), (2, 1), (2, 2), (3, 1)])
def test_the_count_by_a_second_formula(d, window):
    workload = cb.Workload([Fraction(1, d)] * d, range(2, d + 2))
    assert cb.exhaust(workload, window, 1).policies == second_count(d, window)


@pytest.mark.parametrize(("d", "window"), [(3, 1), (2, 2)])
def test_theorem_2_gives_each_policy_the_sum_of_its_gains(d, window):
    policies, passes_made = cb.PolicyClass(d, window, 1), []
    workload, size = THREE if d == 3 else TWO, policies.contexts.count

    def as_printed(table):
        waiting = theorem_2(workload.exact, policies.contexts, table)
        return ratio_from_waiting(workload.exact, waiting)

    @cache
    def gain(s, t):
        return as_printed([[int((a, b) == (s, t)) for b in range(size)] for a in range(size)]) - 1

    gains = overlaps.Gains(workload, policies)
    choices = [
        {frozenset(x.passes) for x in some} for some, _ in overlaps._in_turn(policies.contexts)
    ]

    @settings(max_examples=25)
    @given(st.randoms(use_true_random=True))
    def check(random):
        policy = cb.Policy([Fraction(random.randrange(20), 10) for _ in range(size)], window)
        made = {(s, t) for s, t in gains.weights if policy.table[s][t]}
        assert as_printed(policy.table) == 1 + sum(gain(*x) for x in made)
        gains.confirm(policy.table, sum(map(gains.weights.get, made)))
        assert all(made & frozenset().union(*some) in some for some in choices)
        passes_made.append(len(made))

    check()
    assert sum(count >= 5 for count in passes_made) >= 15


def test_a_wrong_gain_is_caught(monkeypatch):
    make = overlaps.Gains.__init__

    def doubled(self, *given):
        make(self, *given)
        self.weights = {only: 2 * weight for only, weight in self.weights.items()}

    monkeypatch.setattr(overlaps.Gains, "__init__", doubled)
    with pytest.raises(cb.Undecided, match="do not add up"):
        cb.exhaust(THREE, 1, 1)


def test_the_command_says_how_and_needs_no_checkpoint(tmp_path):
    line = "exhaust", "three-types", "--window=1", "--reach=1"
    done = run(*line, "--checkpoint", tmp_path / "new")
    assert "576,957,303,337 policies" in done.stdout and "not one by one" in done.stdout
    assert (done.returncode, list(tmp_path.iterdir())) == (0, [])
    assert json.loads(run(*line, "--json").stdout)["by_overlap"] is True
    assert "drop --graphml" in run(*line, "--graphml", tmp_path / "graph").stderr


@pytest.mark.parametrize(
    ("options", "advice"),
    [
        ({"at_most": {1: 1}}, "drop --at-most to"),
        ({"literal": True, "scheduler": "localhost:1"}, "drop --literal and --scheduler to"),
        ({"resume": SearchState(())}, "drop the checkpoint to"),
    ],
)
def test_where_the_policies_must_be_listed_the_refusal_says_what_to_drop(options, advice):
    with pytest.raises(cb.BadInput, match=advice):
        cb.exhaust(THREE, 1, 1, **options)


def test_four_types_with_window_1_are_refused():
    with pytest.raises(cb.BadInput, match=r"limit of 1·10\^11; --force"):
        cb.exhaust(cb.example("paper-example").workload, 1, 1)


def test_verify_covers_both_large_classes():
    covered = cb.verify(only="exhaustive")["exhaustive"].covered
    assert "(2, 2, 1)" in covered and "(3, 1, 1)" in covered
    assert cb.exhaust(TIE, 2, 1).contains_optimal and cb.exhaust(THREE, 1, 1).contains_optimal
