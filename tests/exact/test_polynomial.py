import pytest
import sympy
from flint import fmpq

from counterboost.exact.convert import real
from counterboost.exact.polynomial import Polynomial, Quotient, algebraic_root, shares_root
from counterboost.exact.surd import Surd
from counterboost.practice.laws.dual import Dual

X = sympy.Symbol("x")


def polynomial(*coefficients):
    return Polynomial(map(real, coefficients))


def test_division_and_gcd():
    left, right = polynomial("-sqrt(2)", 1), polynomial(1, 0, 3)
    quotient, rest = divmod(left * right + polynomial(5), right)
    assert (quotient.coefficients, rest.coefficients) == (left.coefficients, [5])
    assert (left * right).gcd(left * polynomial(7, 2)).coefficients == left.coefficients
    assert not polynomial(0, 0)


def test_a_root_is_told_from_its_near_neighbour():
    near = polynomial("-sqrt(2) - 1e-200", 1)
    defining = polynomial(-2, 0, 1) * near
    assert shares_root(polynomial("-sqrt(2)", 1), defining, Surd.sqrt(2))
    assert shares_root(polynomial(), defining, Surd.sqrt(2))
    assert not shares_root(near, defining, Surd.sqrt(2))
    assert not shares_root(polynomial("sqrt(2)", 1), defining, Surd.sqrt(2))


@pytest.mark.parametrize("index", [0, 1, 2])
def test_the_right_real_root_is_named(index):
    root = sympy.CRootOf(X**3 - 3 * X + 1, index)
    assert algebraic_root(polynomial(1, -3, 0, 1) * polynomial("sqrt(5)", 1), real(root)) == root
    assert real(root).decimal(12) == str(root.evalf(12))


def test_quotients_follow_the_rationals():
    def formula(x):
        return (3 - x) ** -2 * (2 * x + 1) / (x - 5) + x**3

    at_seven = formula(Quotient.variable(polynomial(-7, 1)))
    assert at_seven.above.coefficients[0] / at_seven.below.coefficients[0] == formula(fmpq(7))
    x = Quotient.variable()
    reduced = (x * x - 1) / (x - 1)
    assert (reduced.above.coefficients, reduced.below.coefficients) == ([1, 1], [1])


def test_a_denominator_is_cleared_only_where_it_has_an_inverse():
    root = Quotient.variable(polynomial(-2, 0, 1))
    half = (1 / root).simplified()  # 1/√2 = √2/2
    assert (half.above.coefficients, half.below.coefficients) == ([0, fmpq(1, 2)], [1])
    for stuck in (1 / Quotient.variable(), 1 / (Quotient.variable(polynomial(-1, 0, 1)) - 1)):
        assert stuck.simplified() is stuck


def test_a_polynomial_at_a_point():
    assert sympy.expand(polynomial("1/2", 0, "sqrt(2)/3").at(X) * 6) == 3 + 2 * sympy.sqrt(2) * X**2


def test_dual_numbers_differentiate():
    def formula(x):
        return (1 - 2 * x) ** 3 / (x * x + 1) - 5

    dual = formula(Dual(sympy.Integer(3), 1))
    assert (dual.value, dual.slope) == (formula(X).subs(X, 3), formula(X).diff(X).subs(X, 3))
