"""The numbers that we return compare rightly with no help from `falsify`."""

import gc
import pickle
import weakref
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context

import pytest
import sympy
from flint import arb, fmpq
from sympy.core.cache import clear_cache

import counterboost as cb
from counterboost.exact import identities
from counterboost.exact.real import Enclosed
from support import case

POLICY = cb.Policy([1, 0])


def queue(law=cb.exponential, unit=1, load="0.7"):
    return cb.RealQueue(load, [("2/3", law(f"{unit}/2")), ("1/3", law(2 * unit))])


def assert_one_number(a, b):
    assert a == b and b == a and not a != b  # noqa: SIM202
    assert (len({a, b}), a - b, sympy.Eq(a, b), cb.sign(a - b)) == (1, 0, True, 0)
    assert a >= b and a <= b and not a < b and not a > b
    assert sympy.Matrix([a, 2 * a + 1]) == sympy.Matrix([b, 2 * b + 1])


def numbers_of(q):
    found = cb.compare(q)
    return [
        *(q.decay_rate, q.fcfs_prefactor, q.workload_prefactor, *q.transforms, found.time_saved),
        *(*found.boosts, *found.ratios.values(), *cb.waiting_prefactors(q, POLICY)),
        cb.fractional_part(found.boosts[0]),
    ]


@pytest.mark.parametrize("law", [cb.exponential, cb.deterministic])
def test_queues_that_were_built_alike_give_the_same_numbers(law):
    for a, b in zip(numbers_of(queue(law)), numbers_of(queue(law))):
        assert_one_number(a, b)
        assert_one_number(a, pickle.loads(pickle.dumps(b)))
    for method in ("transfer", "theorem-1", "theorem-2"):
        assert_one_number(cb.ratio(queue(law), POLICY), cb.ratio(queue(law), POLICY, method))


def test_a_ratio_with_too_many_terms_to_expand_still_equals_itself():
    first, second = (cb.optimal_ratio(case("sixteen-types").workload) for _ in "ab")
    assert_one_number(first, second)


def test_the_unit_of_time_does_not_change_a_ratio():
    assert_one_number(cb.ratio(queue(), POLICY), cb.ratio(queue(unit=3), POLICY))


def test_a_workload_of_irrational_transforms():
    workload = cb.Workload(["2/3", "1/3"], [sympy.pi / 3, sympy.E])
    best = cb.gamma_counterboost(workload)
    assert_one_number(cb.optimal_ratio(workload), cb.ratio(workload, best, "theorem-1"))


def test_what_is_proved_rational_is_a_rational():
    same_laws = cb.RealQueue(0.7, [("2/3", cb.deterministic(1)), ("1/3", cb.deterministic(1))])
    ones = cb.ratio(queue(), cb.fcfs(2)), cb.rule_ratio(queue(), lambda *_: False, 2)
    assert all(x is sympy.S.One for x in (*ones, cb.compare(same_laws).ratios["gamma_boost"]))
    assert cb.gamma_counterboost(cb.Workload(["1/2", "1/2"], ["4/3", "8/3"])).boosts[0] == 2


def test_numbers_that_differ_far_out_are_told_apart():
    low, high = (cb.ratio(queue(load=x), POLICY) for x in ("0.7", "0.7 + 10^-150"))
    assert hash(low) == hash(high)
    assert low != high and low < high and not sympy.Eq(low, high) and len({low, high}) == 2
    assert cb.sign(high - low) == 1
    third = sympy.Rational(1, 3)
    above = Enclosed(lambda _: arb(1) / 3 + arb(2) ** -900 * arb.pi()).to_sympy()
    assert third < above and above > third and above != third
    assert low != 0.5 and low > 0.5 and low != "text" and low != sympy.Symbol("x")


def test_a_tie_that_cannot_be_proved_is_undecided():
    a, b = (Enclosed(lambda _: arb.pi()).to_sympy() for _ in "ab")
    for ask in (lambda: a == b, lambda: a != b, lambda: a >= b, lambda: sympy.Eq(a, b)):
        with pytest.raises(cb.Undecided):
            ask()
    assert float(a + b) == pytest.approx(6.283185307)


def test_a_worker_knows_the_number_again():
    ratio = cb.ratio(queue(), POLICY)
    task = "n in {__import__('counterboost').ratio(q, policy, 'theorem-2')}, n"
    with ProcessPoolExecutor(1, get_context("spawn")) as pool:
        known, back = pool.submit(eval, task, {"n": ratio, "q": queue(), "policy": POLICY}).result()
    assert known
    assert_one_number(ratio, back)


def test_nothing_keeps_a_number_alive():
    gone = weakref.ref(q := queue(load="0.61"))
    assert len({cb.ratio(q, POLICY), q.decay_rate}) == 2
    del q
    clear_cache()
    gc.collect()
    assert gone() is None


def test_an_identity_is_told_from_a_near_miss():
    def square(x):
        return (x[0] + x[1]) ** 2 / (x[0] - 1)

    def expanded(x, cross=2):
        return (x[0] ** 2 + cross * x[0] * x[1] + x[1] ** 2) * (1 - x[0]) ** -1 * -1

    assert identities.is_always_zero(lambda x: square(x) - expanded(x), [0, 1])
    assert not identities.is_always_zero(lambda x: square(x) - expanded(x, 3), [0, 1])
    assert identities.is_always_zero(lambda x: square(x) - expanded(x, 3), [0, fmpq(0)])
    assert identities.same_computation(square, square, 2)
    assert not identities.same_computation(square, lambda x: square(x[::-1]), 2)
    assert not identities.is_always_zero(lambda x: sum(x) ** 500 - sum(x) ** 500, range(16))
