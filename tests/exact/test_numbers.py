from decimal import Context, Decimal, localcontext
from fractions import Fraction
from math import isqrt

import pytest
import sympy
from flint import arb, fmpq
from hypothesis import given
from hypothesis import strategies as st
from sympy import CRootOf, Rational, cbrt, cos, log, pi, sin, sqrt

from counterboost.exact.circle import Circle
from counterboost.exact.convert import (
    difference,
    floor,
    fractional_part,
    rational,
    real,
    sign,
    surd,
)
from counterboost.exact.polynomial import algebraic_number
from counterboost.exact.real import Enclosed
from counterboost.exact.surd import Surd, coprime_base
from counterboost.outcomes import BadInput, Undecided
from counterboost.strategies import boosts
from support import REFERENCE

P, Q = sympy.nextprime(10**60), sympy.nextprime(10**70)
X = sympy.Symbol("x")
TINY = Rational(1, 10**400)

surds = st.lists(
    st.tuples(
        st.sampled_from([1, 2, 3, 6, 8, 15, 2 * P**2, P * Q]),
        st.fractions(-5, 5, max_denominator=9),
    ),
    max_size=4,
).map(lambda terms: sum((Surd.sqrt(n) * real(c) for n, c in terms), Surd()))


@pytest.mark.parametrize("case", REFERENCE["hard_floors"])
def test_floors_that_sympy_gets_wrong(case):
    assert floor(case["number"]) == case["floor"]
    assert floor(sympy.sympify(case["number"])) == case["floor"]


@pytest.mark.parametrize("power", [10, 11, 500, 5001])
def test_floor_however_near_an_integer(power):
    # (1 + √2)^n + (1 − √2)^n is an integer, and the second term is tiny.
    whole = 2 * int(((1 + Surd.sqrt(2)) ** power).terms[1].p)
    assert floor(f"(1 + sqrt(2))^{power}") == whole - (power % 2 == 0)


@pytest.mark.parametrize(
    ("number", "value"),
    [
        (f"sqrt({P**2 * Q}) - {P}*sqrt({Q}) + 7", 7),
        (f"sqrt({2 * P**2})*sqrt(2)/{P}", 2),
        (f"sqrt({P * Q})*sqrt({2 * P})/sqrt({2 * Q})", P),
        (f"sqrt({P**2})", P),
        ("1/(sqrt(3) - sqrt(2)) - sqrt(3) - sqrt(8)/2", 0),
        (sqrt(3 + 2 * sqrt(2)) - sqrt(2), 1),
        (cbrt(2 + sqrt(5)) - cbrt(sqrt(5) - 2), 1),
        (1 / (cbrt(2) - 1) - cbrt(4) - cbrt(2), 1),
        (CRootOf(X**5 - X - 1, 0) ** 5 - CRootOf(X**5 - X - 1, 0), 1),
        (log(3) / log(2) - log(Rational(3, 2)) / log(2), 1),
        (log(36) / log(6), 2),
        ((pi + 1) ** 2 - pi**2 - 2 * pi, 1),
    ],
)
def test_integers_in_disguise(number, value):
    exact = real(number).to_sympy()
    assert (floor(number), sign(exact - value)) == (value, 0)
    assert (floor(exact - TINY), floor(exact + TINY)) == (value - 1, value)


def test_what_cannot_be_decided_is_undecided():
    with pytest.raises(Undecided):
        floor(sin(1) ** 2 + cos(1) ** 2)
    with pytest.raises(Undecided):
        sign(sympy.mathieus(1, 1, 1))
    with pytest.raises(Undecided):
        Enclosed(lambda bits: arb(0, fmpq(1, 2) ** bits)).sign()
    with pytest.raises(BadInput):
        floor(sqrt(1 - pi))


@pytest.mark.parametrize(
    "value", [sympy.I, sympy.oo, -sympy.oo, sympy.nan, X, None, True, float("nan"), [1]]
)
def test_only_real_numbers_are_accepted(value):
    with pytest.raises(BadInput):
        real(value)


def test_narrower_kinds_are_enforced():
    with pytest.raises(BadInput, match="q must be rational"):
        rational("sqrt(2)", "q")
    with pytest.raises(BadInput, match="square roots"):
        surd(pi, "x")


def test_transcendental_numbers():
    assert (floor(pi * 10**20), floor(-log(2)), sign(sympy.E - pi)) == (
        314159265358979323846,
        -1,
        -1,
    )
    assert fractional_part(-pi) == 4 - pi
    assert floor(sympy.Abs(sin(4) + cos(7)) * 1000) == 2


def test_a_decimal_means_what_is_written():
    assert (
        real(0.1) == real("0.1") == real(Decimal("0.1")) == real(sympy.Float("0.1")) == fmpq(1, 10)
    )


@given(surds, surds, surds)
def test_field_laws(a, b, c):
    assert a * (b + c) == a * b + a * c
    assert hash(a * (b + c)) == hash(b * a + c * a)
    assert (a - b).sign() == -(b - a).sign() == (a > b) - (a < b)
    if b != 0:
        assert a / b * b == a
        assert b**-2 * b**3 == b == 1 / (1 / b)


@given(surds)
def test_floor_agrees_with_integer_square_roots(a):
    scale = 10**200
    estimate = sum(Fraction(int(c.p), int(c.q)) * isqrt(n * scale**2) for n, c in a.terms.items())
    assert a.floor() == estimate // scale
    assert real(a.to_sympy()) == real(str(a)) == a


def test_algebraic_numbers_both_ways():
    value = sum((Surd.sqrt(prime) for prime in (2, 3, 5, 7, 11, 13)), Surd())
    number = algebraic_number(value)
    assert number.minpoly.degree() == 64
    assert real(number) == value
    assert real(sympy.AlgebraicNumber(sqrt(2), [3, 1])) == real("3*sqrt(2) + 1")
    assert real(sympy.GoldenRatio) == real("(1 + sqrt(5))/2")


@given(st.fractions().filter(bool), st.integers(-40, 40))
def test_decimals_have_thirty_correct_digits(fraction, power):
    value = fraction * Fraction(10) ** power
    with localcontext(prec=30, rounding="ROUND_HALF_UP"):
        expected = Decimal(value.numerator) / Decimal(value.denominator)
    text = real(value).decimal()
    assert Decimal(text) == expected or Decimal(text).next_toward(expected, Context(30)) == expected
    assert len(Decimal(text).as_tuple().digits) == 30


def test_rounding():
    assert real("0.9999999").decimal(3) == "1.00"
    assert real(pi).decimal() == "3.14159265358979323846264338328"
    assert [real(x).fixed(1) for x in ("1.45", "0.45", "-0.05", "-0.26")] == [
        "1.5",
        "0.5",
        "0.0",
        "-0.3",
    ]


@given(st.lists(st.integers(1, 10**6), max_size=6))
def test_coprime_base(numbers):
    base = coprime_base(numbers)
    assert all(sympy.gcd(a, b) == 1 for a in base for b in base if a != b)
    for number in numbers:
        assert sympy.prod(b ** sympy.multiplicity(b, number) for b in base) == number


@given(st.lists(boosts() | st.sampled_from([pi, pi + 2, log(2), 1 + TINY]), min_size=1, max_size=6))
def test_circle_equals_one_floor_at_a_time(values):
    numbers = [real(value) for value in values]
    circle = Circle(numbers)
    floors = [[difference(a, b).floor() for b in numbers] for a in numbers]
    assert circle.floors().tolist() == floors
    assert circle.spread() == max(map(max, floors))
    assert sign(sum(arc.to_sympy() for arc in circle.arcs()) - 1) == 0
    assert all(arc.sign() > 0 for arc in circle.arcs())


def test_an_undecided_gap_names_its_pair():
    with pytest.raises(Undecided, match="between 1 and 0"):
        Circle([real(0), real(sin(1) ** 2 + cos(1) ** 2)])


def test_shifting_and_scaling_keep_ties():
    number = real(log(8) / log(2)).scaled(fmpq(2, 3)).shifted(5)
    assert [number.compare(x) for x in (6, 7, 8)] == [1, 0, -1]
    assert (float(number), sign(number.to_sympy() - 7)) == (7.0, 0)


def test_an_enclosure_is_a_sympy_number():
    value = Enclosed(lambda _: arb.pi())
    face = value.to_sympy()
    assert (real(face) is value, face == value.to_sympy(), face.is_number) == (True, True, True)
    assert face != Enclosed(lambda _: arb(3)).to_sympy()
    assert (str(face), sympy.latex(face)) == ("3.14159265358979…", r"3.14159265358979\ldots")
    assert str((2 * face).evalf(40)) == str((2 * pi).evalf(40))
    assert (floor(100 * face), sign((face + 1) ** 2 - face**2 - 2 * face - 1)) == (314, 0)
    assert repr(Surd.sqrt(8) * -1 + 1) == "Surd(1 - 2*sqrt(2))"
