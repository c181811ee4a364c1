"""The separation bound, against the nearest misses of 0 that lattice reduction can find."""

from itertools import combinations, product
from math import prod

import pytest
import sympy
from flint import fmpq, fmpz_mat
from hypothesis import given, settings
from hypothesis import strategies as st
from sympy import Abs, CRootOf, I, Rational, cbrt, pi, sqrt

import counterboost as cb
from counterboost.exact.convert import real
from counterboost.exact.separation import separation

X = sympy.Symbol("x")


def modulus(z):
    return Abs(z, evaluate=False)


def kept(function, *arguments):
    return function(*arguments, evaluate=False)


COMPLEX = CRootOf(X**3 - X - 1, 1)
RULES = {
    "root": (cbrt(3), 3),
    "root of a sum": (sqrt(1 + sqrt(7)), 4),
    "inverse": (1 / (1 + cbrt(5)), 3),
    "modulus": (modulus(2 + 3 * I), 2),
    "root of a modulus": (sqrt(modulus(1 + 2 * I)), 4),
    "modulus of a modulus": (modulus(modulus(1 + I) + I * 3), 2),
    "real part": (kept(sympy.re, sqrt(1 + 4 * I)), 4),
    "imaginary part": (kept(sympy.im, sqrt(1 + 6 * I)), 4),
    "conjugate": (COMPLEX * kept(sympy.conjugate, COMPLEX), 3),
    "root of a polynomial": (CRootOf(X**3 - 5 * X + 1, 0), 3),
    "roots of unity": (sympy.root(-1, 7) - sympy.root(-1, 7) ** 6, 3),
    "cosine": (sympy.cos(pi / 9), 3),
    "secant": (sympy.sec(pi / 11), 5),
    "tangent": (sympy.tan(pi / 7) ** 2, 3),
    "exponential": (kept(sympy.exp, sympy.log(11) / 3), 3),
    "hyperbolic": (sympy.cosh(sympy.log(7) / 3), 3),
    "inverse cosine": (sympy.cos(sympy.acos(Rational(1, 3)) / 3), 3),
    "inverse tangent": (sympy.tan(sympy.atan(2) / 3), 3),
    "maximum": (kept(sympy.Max, cbrt(13), 1), 3),
}
"""A number for each rule of the bound, with its degree. Their fields are independent."""


def near_tie(generators, height):
    """A sum of products of powers, with coefficients of `height` bits, as near 0 as LLL finds."""
    powers = product(*([x**n for n in range(degree)] for x, degree in generators))
    basis = list(map(prod, powers))
    size, bits = len(basis), height * len(basis)
    scaled = [real(x).scaled(2**bits).near_integer() for x in basis]
    lattice = fmpz_mat([[int(i == j) for j in range(size)] + [scaled[i]] for i in range(size)])
    shortest = lattice.lll().tolist()[0]
    return sum(int(c) * x for c, x in zip(shortest, basis)), bits


def check_bound(generators, height):
    number, bits = near_tie(generators, height)
    ball = real(number).ball(3 * bits)
    assert fmpq(1, 2) ** separation(number)[0] < abs(ball) < fmpq(1, 2) ** (bits - 2 * height)
    assert cb.sign(number) == (1 if ball > 0 else -1)


def test_a_modulus_and_its_square_root_are_two_roots():
    check_bound([(sqrt(modulus(1 + I)), 4), (sqrt(modulus(1 + 2 * I)), 4)], 300)


@pytest.mark.parametrize("rule", RULES)
def test_each_rule_alone(rule):
    check_bound([RULES[rule]], 600)


@settings(max_examples=25)
@given(st.sampled_from(list(combinations(RULES, 2))), st.integers(100, 200))
def test_two_rules_together(rules, height):
    check_bound([RULES[rule] for rule in rules], height)


def test_a_degree_that_is_too_low_would_be_caught(monkeypatch):
    monkeypatch.setattr("counterboost.exact.separation.prod", lambda degrees: prod(degrees) // 2)
    with pytest.raises(AssertionError):
        check_bound([RULES["root of a sum"]], 600)
