"""`evalf` and `float` of the numbers that we return, where sympy alone would get them wrong."""

import mpmath
import pytest
import sympy
from flint import fmpq, fmpq_mat
from hypothesis import given
from hypothesis import strategies as st

import counterboost as cb
from counterboost.exact.convert import real
from counterboost.practice.advice.rivals import heavy_policy
from counterboost.practice.laws import determinants

HALVES = ["1/2", "1/2"]


def boosts(*transforms):
    return cb.gamma_counterboost(cb.Workload(HALVES, transforms)).boosts


def assert_is(number, value):
    for found in (float(number), float(number.evalf(3)), float(number.evalf(40))):
        assert found == pytest.approx(float(value), rel=2e-3, abs=0)
    assert float(number) == pytest.approx(float(value), rel=1e-14, abs=0)


def test_logarithms_near_0():
    assert float(boosts(2, "10^30")[1]) == pytest.approx(1.46232e-32, rel=1e-5, abs=0)
    assert float(boosts("1+1/10^25", "1+3/10^25")[0]) == pytest.approx(2.87823e26, rel=1e-5)
    assert boosts("3/2", "5/2")[0] == sympy.log(3) / sympy.log(2)


@given(st.integers(-60, 60), st.integers(-60, 60), st.sampled_from([10, 2]))
def test_boosts_of_every_size(first, second, base):
    with mpmath.workdps(300):
        s = [1 + mpmath.mpf(base) ** n for n in (first, second)]
        wanted = [mpmath.log(x / (x - 1)) / mpmath.log(sum(s) / 2) for x in s]
    for boost, value in zip(boosts(*(f"1+{base}^({n})" for n in (first, second))), wanted):
        assert_is(boost, value)


@pytest.mark.parametrize("power", [11, 101, 301, 701])
def test_sums_that_cancel(power):
    with mpmath.workdps(50):
        small = (mpmath.sqrt(2) - 1) ** power
    part = cb.fractional_part(f"(1 + sqrt(2))^{power}")
    assert_is(part, small)
    assert_is(cb.Policy([f"(sqrt(2) - 1)^{power}"]).boosts[0], small)
    assert cb.sign(part - (sympy.sqrt(2) - 1) ** power) == 0


def test_other_numbers_that_pass_through_us():
    tiny = sympy.Rational(1, 10**200)
    assert_is(cb.Policy([sympy.log(1 + tiny)]).boosts[0], 1e-200)
    assert_is(cb.Policy([sympy.acos(1 - tiny / 2)]).boosts[0], 1e-100)
    assert_is(cb.fractional_part(sympy.log(8 + 8 * tiny) / sympy.log(2)), 1e-200 / mpmath.log(2))
    assert cb.fractional_part(sympy.log(8) / sympy.log(2)) == 0
    queue = cb.RealQueue(0.5, [(0.5, cb.exponential(1)), (0.5, cb.exponential(1 + 2 * tiny))])
    assert_is(heavy_policy(queue).boosts[0], 2e-200)


def test_a_boost_that_is_shown_by_its_digits_keeps_its_ties():
    # r_1/r_2 = S exactly, and S is within 1e-20 of 1.
    e = sympy.Rational(1, 10**20)
    mean, large = 1 + e, 1 + e + e**2 / 2
    urgency = large / (large - 1) * mean
    small = urgency / (urgency - 1)
    first = (large - mean) / (large - small)
    high, low = cb.gamma_counterboost(cb.Workload([first, 1 - first], [small, large])).boosts
    assert cb.sign(high - low - 1) == 0


@pytest.mark.parametrize(
    "exponent", [1 / 30000, sympy.Rational(1, 2**64), sympy.Rational(7, 3**50)]
)
def test_a_root_of_any_order(exponent):
    assert (cb.floor(sympy.pi**exponent), cb.floor(sympy.pi**-exponent)) == (1, 0)


def test_a_power_past_a_machine_word():
    power = sympy.Pow(sympy.cos(sympy.Rational(1, 2**40)), 2**81)
    assert real(power).fixed(6) == "0.367879"


@given(st.data())
def test_rows_with_their_own_denominators(data):
    size = data.draw(st.integers(3, 7))
    row = st.lists(st.integers(-(10**30), 10**30), min_size=size, max_size=size)
    scales = [2**62 - 57, *(10**12 + n for n in range(1, size))]  # the first is our first prime
    rows = [data.draw(row) for _ in scales]
    matrix = fmpq_mat([[fmpq(x, scale) for x in row] for row, scale in zip(rows, scales)])
    assert determinants._by_rows(rows, scales) == matrix.charpoly().coeffs()
    assert determinants.characteristic_polynomial(matrix) == matrix.charpoly().coeffs()
