from decimal import Decimal
from fractions import Fraction

import pytest
import sympy
from flint import fmpq
from hypothesis import given, settings

import counterboost as cb
from counterboost import strategies
from counterboost.exact.convert import difference, real, sign
from counterboost.examples import example
from counterboost.outcomes import BadInput, Refuted, Undecided
from counterboost.paper.model.optimal import n_star
from counterboost.paper.model.policy import Policy
from counterboost.paper.model.prefactor import least_ratio, ratio
from counterboost.practice.advice.curves import PERCENTS, curves, remarks
from counterboost.practice.advice.heavy_traffic import (
    check_approach,
    check_limit,
    heavy_traffic_limit,
    symbolic_limits,
)
from counterboost.practice.advice.rivals import compare
from counterboost.practice.laws.gamma_boost import gamma_boost_ratio
from counterboost.practice.laws.named import deterministic, exponential, uniform
from counterboost.practice.laws.real_queue import RealQueue
from support import REFERENCE, TIE, case

A, B = (example(f"setting-{s}").workload for s in "ab")


@pytest.mark.parametrize("case", REFERENCE["workloads"])
def test_reference_workloads(case):
    queue = {"a": A, "b": B}.get(case["setting"], example("two-exponentials").workload)
    result = compare(queue.at_load(case["load"]))
    assert [list(row) for row in result.n_star] == case["n_star"]
    values = result.ratios | {
        "decay_rate": result.queue.decay_rate,
        "fcfs_prefactor": result.queue.fcfs_prefactor,
    }
    for key in case.keys() - {"setting", "load", "n_star"}:
        assert Decimal(real(values[key]).decimal(15)) == Decimal(case[key]), key


def test_scaled_boosts_are_what_they_say():
    result = compare(B)
    for key, factor in {"minus_50": 5, "minus_30": 7, "plus_30": 13, "plus_50": 15}.items():
        policy = Policy([real(b).round_half_up(20) * factor / 10 for b in result.boosts])
        assert real(result.ratios[f"scaled_{key}"]).decimal() == real(ratio(B, policy)).decimal()


@pytest.mark.parametrize(("types", "mergings"), [(1, 0), (2, 1), (4, 7), (6, 31), (12, 11)])
def test_mergings_are_bounded_and_none_wins(types, mergings):
    queue = RealQueue(0.8, [(Fraction(1, types), uniform(0, n + 1)) for n in range(types)])
    ratios = compare(queue).ratios
    nudges = [x for key, x in ratios.items() if key.startswith("nudge_m")]
    assert len(nudges) == mergings
    assert all(sign(x - ratios["counterboost"] + sympy.Rational(1, 10**30)) > 0 for x in nudges)


def test_equal_laws_and_equal_means():
    queue = RealQueue(
        0.5, [(0.25, deterministic(1)), (0.25, deterministic(1)), (0.5, exponential(1))]
    )
    assert compare(queue).ratios["heavy"] == 1
    with pytest.raises(BadInput, match="real queue"):
        compare(TIE)


def test_heavy_traffic():
    for what, limit, needed in symbolic_limits():
        check_limit(what, limit, needed)
        with pytest.raises(Refuted):
            check_limit(what, limit, 1 / needed)
    limit = heavy_traffic_limit(example("two-exponentials").workload)
    assert limit == sympy.Pow(2, sympy.Rational(-1, 3))
    check_approach(B, heavy_traffic_limit(B))
    with pytest.raises(Undecided, match="off its limit"):
        check_approach(B, heavy_traffic_limit(B) * sympy.Rational(101, 100))


def test_what_the_text_says_of_its_figures():
    a, b = curves(A), curves(B)
    assert all(remark.borne_out for remark in remarks(a, b))
    (almost,) = (x for x in remarks(a, b) if x.exceptions and not x.most_suffice)
    assert (almost.figure, almost.exceptions) == ("1b", [1, 2, 3, 4])
    assert almost.finding.endswith("which the paper may not show")
    # No remark is true of every picture.
    rows = [
        {key: fmpq(1, 2) + fmpq(n * step, 100) for n, key in enumerate(a[1])} for step in (-3, 0, 3)
    ]
    rows.append(dict.fromkeys(a[1], fmpq(1)) | {"counterboost": fmpq(1, 2), "gamma_boost": fmpq(0)})
    wrong = [dict.fromkeys(PERCENTS, row) for row in rows]
    outcomes = zip(*([remark.borne_out for remark in remarks(data, data)] for data in wrong))
    assert not any(all(outcome) for outcome in outcomes)


def test_a_rare_huge_type_does_not_widen_the_tolerance():
    queue = case("rare-huge-type").workload
    limit = heavy_traffic_limit(queue)
    check_approach(queue, limit)
    for wrong in (2 * limit, sympy.S.One, limit * sympy.Rational(1001, 1000)):
        with pytest.raises(Undecided, match="off its limit"):
            check_approach(queue, wrong)
    beyond = RealQueue(0.5, [("1 - 1e-30", exponential(1)), ("1e-30", exponential("1e12"))])
    with pytest.raises(Undecided, match="no load"):
        check_approach(beyond, heavy_traffic_limit(beyond))


@pytest.mark.parametrize("types", [2, 3, 5, 8])
def test_gamma_boost_is_never_worse_than_gamma_counterboost(types):
    """With a clock one can only do better; docs/beyond.md has the argument."""
    passing = []

    @settings(max_examples=30)
    @given(strategies.real_queues(types) | strategies.workloads(types))
    def check(workload):
        passing.append(any(map(any, n_star(workload))))
        if len(set(getattr(workload, "laws", workload.transforms))) > 1:  # else both are FCFS
            assert difference(least_ratio(workload), gamma_boost_ratio(workload)).sign() > 0

    check()
    assert sum(passing) >= 8


def test_the_heavy_traffic_limit_needs_size_laws():
    with pytest.raises(BadInput, match="needs a real queue"):
        heavy_traffic_limit(example("exact-tie").workload)


def test_each_types_own_tail_shows_who_pays():
    """Type 1 passes the last five arrivals. So type 2 waits for those of type 1 among the next."""
    queue = cb.RealQueue(0.7, [("2/3", cb.exponential(0.5)), ("1/3", cb.exponential(2))])
    result, (small, large) = cb.compare(queue), map(float, queue.transforms)
    gains, pays = map(float, result.ratios_by_type)
    assert pays == pytest.approx((1 + 2 / 3 * (small - 1)) ** 5)
    whole = (2 * small * gains + large * pays) / (2 * small + large)
    assert gains < whole == pytest.approx(float(result.ratios["counterboost"]))
    alike = cb.RealQueue(0.5, [("1/2", cb.exponential(1))] * 2)
    assert cb.compare(alike).ratios_by_type == (1, 1)
