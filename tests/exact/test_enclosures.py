"""The bounds on which the recognition of ties rests."""

import pytest
import sympy
from flint import acb, arb, fmpq
from sympy import CRootOf, Rational, cbrt, log, pi, sqrt

from counterboost.exact import balls, convert, symbolic
from counterboost.exact.circle import Circle
from counterboost.exact.convert import difference, floor, real, sign
from counterboost.exact.polynomial import Polynomial
from counterboost.exact.real import Enclosed, Enclosure, precisions
from counterboost.exact.separation import conjugate_bounds, separation
from counterboost.exact.surd import Surd, generators, multiplicity
from counterboost.exact.symbolic import Symbolic
from counterboost.outcomes import BadInput, Undecided
from counterboost.practice.laws.quantity import Quantity

X = sympy.Symbol("x")
ROOT = CRootOf(40 * X**3 - 300 * X + 7, 2)
THIRD, MIRRORED = Rational(1, 3), sympy.conjugate(ROOT, evaluate=False)


@pytest.mark.parametrize(
    ("number", "above", "below", "degree"),
    [
        (Rational(100, 9), 7, 4, 1),
        (ROOT, 10, 6, 3),  # 40x is an algebraic integer below 40 + 300
        (sympy.Pow(Rational(1000, 3), Rational(2, 3), evaluate=False), 10, 4, 3),
        (ROOT**-2, 12, 20, 3),
        (sqrt(ROOT) * Rational(3, 5), 10, 9, 6),
        (ROOT + Rational(1, 5), 15, 9, 3),
        # Below, a root of unity counts with its order.
        (sympy.Pow(-1, THIRD), 0, 0, 6),
        (sympy.exp(log(3) / 2, evaluate=False), 2, 1, 2),
        (sympy.cos(pi / 7), 2, 1, 28),
        (sympy.sec(pi / 7), 1, 2, 28),
        (sympy.tan(pi / 7), 3, 3, 28),
        (sympy.cosh(log(3), evaluate=False), 6, 4, 4),
        (sympy.cos(sympy.acos(THIRD) / 3), 16, 14, 24),
        (sympy.cos(sympy.atan(THIRD) / 3), 18, 16, 24),
        (MIRRORED, 10, 6, 36),
        (sympy.Add(sqrt(2), MIRRORED, evaluate=False), 13, 7, 72),
        (sympy.re(ROOT, evaluate=False), 18, 13, 36),
        (sympy.Abs(ROOT, evaluate=False), 16, 12, 72),
    ],
)
def test_the_separation_bound_by_hand(number, above, below, degree):
    degrees = {}
    assert (conjugate_bounds(number, degrees), sympy.prod(degrees.values())) == (
        (above, below),
        degree,
    )


def test_each_further_root_of_one_polynomial_adds_a_degree_less():
    assert separation(sum(ROOT.poly.all_roots(radicals=False))) == (24 * (3 * 2 - 1) + 18, 24)
    assert separation(MIRRORED) == (10 * (2 * 3 * 2 - 1) + 6, 10)


@pytest.mark.parametrize("exponent", [Rational(1, 2), Rational(2, 3), Rational(3, 2)])
def test_a_root_of_a_ball_round_zero_holds_the_roots_of_its_ends(exponent):
    share, end = acb(fmpq(exponent.p, exponent.q)), fmpq(1, 64)
    ball = balls._power(acb(arb(0, end)), share, exponent)
    assert all(ball.overlaps(acb(x) ** share) for x in (end, -end, 0))
    assert abs(ball) < 1


def test_an_imaginary_part_that_may_not_be_zero_gives_no_enclosure():
    unknown = sympy.gamma(THIRD) * sympy.gamma(2 * THIRD) - 2 * pi / sqrt(3)  # it is 0
    for number in (pi + sympy.I * unknown, sympy.exp(pi + sympy.I * unknown)):
        with pytest.raises(Undecided):
            Symbolic(number).floor()


def test_a_root_where_newtons_method_stalls(monkeypatch):
    alone, crowded = acb(arb(2, 1)), acb(arb(2, 3))  # the slope vanishes in both
    monkeypatch.setattr(balls, "_isolated", lambda _: alone)
    assert abs(balls._root(ROOT, 40) - float(ROOT)) < 1e-9
    monkeypatch.setattr(balls, "_isolated", lambda _: crowded)
    assert balls._root(ROOT, 40) is crowded


def test_logarithms_of_fractions_cancel_only_when_they_should():
    for rest, zero in ((log(2) - log(3), True), (log(2) + log(3), False)):
        assert symbolic._cancels(log(2 * THIRD) ** 2 - rest**2) is zero


def test_only_a_ball_inside_the_separation_bound_is_zero(monkeypatch):
    def equals(ball):
        monkeypatch.setattr(symbolic, "_ball", lambda *_: ball)
        return symbolic.is_algebraic_zero(ROOT)

    bound = fmpq(1, 2) ** (10 * 2 + 6)
    assert equals(arb(0, bound * fmpq(9, 10))) is True
    assert equals(arb(bound)) is False
    assert equals(arb(0, bound * fmpq(11, 10))) is None


def test_a_near_miss_of_high_degree_is_not_zero():
    # Mignotte: this polynomial has a root within 10^−120 of 1/10^10.
    near = CRootOf(X**23 - 2 * (10**10 * X - 1) ** 2, 1) - Rational(1, 10**10)
    assert (Symbolic(near).equals(fmpq(0)), sign(near)) == (False, 1)


def test_too_high_a_degree_is_left_open():
    tower = sum(sympy.root(prime, 7) for prime in sympy.primerange(30))
    assert Symbolic(tower).equals(fmpq(0)) is None


@pytest.mark.parametrize(
    "number",
    [sympy.Function("gamma")(pi), sympy.mathieus(1, 1, 1), sympy.Integral(X**X, (X, 0, 1))],
)
def test_no_enclosure_no_floor(number):
    with pytest.raises(Undecided):
        floor(number)


def test_enclosures_of_signs_and_powers():
    assert floor(10 * sympy.Abs(1 - pi, evaluate=False)) == 21
    assert (floor((1 - pi) ** 3), floor(pi**pi), floor(100 * cbrt(2))) == (-10, 36, 125)
    assert (
        sign(log(6) ** 2 - (log(2) + log(3)) ** 2)
        == sign(log(Rational(2, 9)) + log(9) - log(2))
        == 0
    )
    assert (str(real(pi + 1)), str(real(pi + Rational(1, 10**5000)))) == (
        "1 + pi",
        "3.14159265358979",
    )


def test_a_ball_that_holds_zero_proves_nothing():
    square = Polynomial(map(Surd, (-2, 0, 1)))
    assert not square.is_proved_nonzero_at(Surd.sqrt(2), 64)
    assert square.is_proved_nonzero_at(Surd(1), 64)


def test_powers_of_many_roots_are_left_to_enclosures(monkeypatch):
    monkeypatch.setattr(convert, "MAX_ROOTS_IN_A_POWER", 2)
    two, three = 1 + sqrt(2) + sqrt(3), sqrt(2) + sqrt(3) + sqrt(5)
    kinds = [type(real(x)) for x in (1 / two, three, 1 / three, three**2)]
    assert kinds == [Surd, Surd, Symbolic, Symbolic]


def test_conjugates_flip_odd_powers_of_one_generator():
    large = 2**61 - 1
    number = Surd(1) + Surd.sqrt(3) + Surd.sqrt(large**3) + Surd.sqrt(5 * large**2)
    assert number.conjugate(large) == number - 2 * Surd.sqrt(large**3)
    assert generators([number]) == [3, 5, large]
    assert multiplicity(large, 7 * large**3) == 3
    assert (Surd() ** 0, Surd(2) ** 0, Surd(2) ** -1) == (1, 1, fmpq(1, 2))


def test_equal_scalings_subtract_without_sympy():
    class Opaque(Enclosed):
        def minus(self, other):
            return Surd(3)

    left, right = (Opaque(lambda _: arb(0, 99)) for _ in range(2))
    assert difference(left.scaled(2), right.scaled(2)).compare(6) == 0
    assert difference(left.shifted(2), right.shifted(7)).compare(-2) == 0
    assert left.scaled(2).minus(right.scaled(3)) is left.scaled(2).minus(right) is None
    assert real(pi).scaled(2).minus(real(pi).scaled(2)) is None


def test_unfactored_radicands_multiply_hash_and_conjugate_as_their_values():
    large = 2**61 - 1
    disguised = Surd.sqrt(9 * 5 * large)
    assert disguised * Surd.sqrt(large) == Surd.sqrt(5) * 3 * large
    assert len({disguised, Surd.sqrt(5 * large) * 3, -disguised, Surd(3), 3}) == 3
    assert generators([Surd.sqrt(large * 49), Surd.sqrt(7)]) == [7, large]
    assert generators([Surd.sqrt(large * 49), Surd.sqrt(large)]) == [large]
    assert (Surd.sqrt(2).scaled(0).terms, Surd().bit_length(), Surd(5).minus(Surd(2))) == ({}, 0, 3)
    assert Surd.sqrt(large**2).rational() == large
    assert multiplicity(3, 3**700 * 2) == 700


def test_patience_and_a_single_question_about_ties():
    asked = []
    number = Enclosed(lambda bits: arb(0, fmpq(1, 2) ** bits), asked.append)
    with pytest.raises(Undecided):
        number.sign()
    assert (asked, list(precisions(256))) == ([0], [64, 128, 256])


def test_a_rough_order_spares_exact_comparisons(monkeypatch):
    calls, compare = [], Circle._compare_places
    monkeypatch.setattr(Circle, "_compare_places", lambda *a: calls.append(a) or compare(*a))
    Circle([Surd.sqrt(n) for n in sympy.primerange(100)])
    assert len(calls) == 2 * 24


def test_logarithms_of_complex_numbers_are_not_merged():
    """The cube of this number is 1, yet three times its logarithm is 2πi."""
    turn = (-1 + sqrt(3) * sympy.I) / 2
    assert symbolic._logarithms_cancel(3 * log(turn, evaluate=False)) is None
    assert symbolic._logarithms_cancel(log(sqrt(2) + 1) + log(sqrt(2) - 1)) is True


def test_a_quantity_is_neither_below_nor_above_its_equal():
    half_factorial = Quantity(sympy.gamma(Rational(3, 2)))
    for other, order in (sqrt(pi) / 2, (False, False)), (1, (True, False)), (0, (False, True)):
        assert (half_factorial < other, half_factorial > other) == order


def test_a_zero_in_disguise_evaluates_to_zero():
    assert float(Enclosure(Symbolic(log(6) - log(2) - log(3))).evalf()) == 0


def test_an_arcsine_just_past_its_domain_is_not_real():
    assert sign(sympy.asin(Rational(999, 1000))) == 1
    with pytest.raises(BadInput, match="not a real number"):
        Symbolic(sympy.asin(Rational(1001, 1000))).sign()
