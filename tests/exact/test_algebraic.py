"""Every real algebraic number gets a sign and a floor, however sympy writes it."""

import pytest
import sympy
from sympy import (
    Abs,
    CRootOf,
    I,
    Rational,
    acos,
    atan,
    cbrt,
    cos,
    exp,
    log,
    pi,
    sec,
    sin,
    sqrt,
    tan,
)

import counterboost as cb
from counterboost.exact.convert import real
from counterboost.exact.separation import separation
from support import case

X, TINY = sympy.Symbol("x"), Rational(1, 10**400)
T = sympy.TribonacciConstant
CARDANO = sympy.solve(X**3 - 3 * X + 1)
VIETE = list(sympy.roots(X**3 - 4 * X + 1, trig=True))
COMPLEX = CRootOf(X**3 - X - 1, 1)

WHOLE = [
    (2 * (cos(pi / 7) - cos(2 * pi / 7) + cos(3 * pi / 7)), 1),
    (tan(pi / 7) * tan(2 * pi / 7) * tan(3 * pi / 7) * sqrt(7), 7),
    (sec(pi / 9) * sec(2 * pi / 9) * sec(4 * pi / 9), 8),
    (4 * sum(sin(k * pi / 101) ** 2 for k in range(1, 51)), 101),
    (tan(3 * pi / 11) + 4 * sin(2 * pi / 11) - sqrt(11), 0),
    (cbrt(2 + sqrt(5)) - cbrt(sqrt(5) - 2), 1),
    (cbrt(cbrt(2) - 1) * cbrt(9) + cbrt(2) - cbrt(4), 1),
    (sqrt(sqrt(3 + 2 * sqrt(2)) - sqrt(2) - 1), 0),
    (cbrt(2 + 11 * I) + cbrt(2 - 11 * I), 4),
    *((root**3 - 3 * root, -1) for root in CARDANO),
    *((root**3 - 4 * root, -1) for root in VIETE),
    (sqrt(-CARDANO[2]) - sqrt(2 * cos(pi / 9)), 0),
    (4 * cos(atan(2) / 3) ** 3 - 3 * cos(atan(2) / 3) - 1 / sqrt(5), 0),
    (exp(2 * pi * I / 7) + exp(-2 * pi * I / 7) - 2 * cos(2 * pi / 7), 0),
    (sympy.root(-1, 7) - sympy.root(-1, 7) ** 6 - 2 * cos(pi / 7), 0),
    (T**3 - T**2 - T, 1),
    (sum(CRootOf(X**5 - X - 1, n) ** 4 for n in range(5)), 4),
    (Abs(COMPLEX, evaluate=False) ** 2 * CRootOf(X**3 - X - 1, 0), 1),
    (2 * sympy.re(COMPLEX) + CRootOf(X**3 - X - 1, 0), 0),
    (log(3 + 2 * sqrt(2)) / log(1 + sqrt(2)), 2),
    (6 * log(1 + sqrt(2)) / log(7 + 5 * sqrt(2)), 2),
    (log(T**2 + T + 1) / log(T), 3),
    (log(2 * cos(pi / 5) - 1) / log(sympy.GoldenRatio), -1),
    (log(2 + 2 * cos(2 * pi / 7)) / log(2 * cos(pi / 7)), 2),
]


@pytest.mark.parametrize(("number", "value"), WHOLE, ids=range(len(WHOLE)))
def test_a_tie_and_its_two_near_misses(number, value):
    assert (cb.floor(number), cb.sign(number - value)) == (value, 0)
    assert (cb.floor(number - TINY), cb.sign(number + TINY - value)) == (value - 1, 1)


@pytest.mark.parametrize(
    "number", [cos(pi / 7), tan(pi / 9) - 1, cos(acos(Rational(1, 3)) / 3), Abs(1 + I * cbrt(2))]
)
def test_the_separation_bound_holds_at_the_best_fractions(number):
    for digits in (3, 10, 40):
        near = Rational(str(number.evalf(120))).limit_denominator(10**digits)
        assert real(number).equals(real(near).rational()) is False
        assert abs(number - near).evalf(30) > Rational(1, 2 ** separation(number - near)[0])


def test_past_the_limit_of_degree_a_tie_is_undecided():
    angles = [pi / prime for prime in (101, 103, 107)]
    with pytest.raises(cb.Undecided):
        cb.sign(sum(2 * cos(x) ** 2 - cos(2 * x) - 1 for x in angles))


@pytest.mark.parametrize(
    "number",
    [cbrt(-8), COMPLEX, 1 + I * TINY, log(1 - pi), acos(2), sqrt(3 - pi), cbrt(CARDANO[2])],
    ids=range(7),
)
def test_what_is_not_real_is_bad_input(number):
    with pytest.raises(cb.BadInput, match="not a real number"):
        cb.floor(number)


ONE_ARGUMENT = (
    "sec csc cot sinc coth sech csch acot asech acsch erfi erfinv erfcinv li loggamma Ei Si Ci Shi "
    "Chi fresnels fresnelc airyai airybi LambertW digamma trigamma factorial elliptic_k zeta"
)
TWO_ARGUMENTS = (
    "besselj bessely besseli besselk lowergamma uppergamma polylog expint legendre hermite atan2 "
    "binomial beta zeta Max Min"
)


@pytest.mark.parametrize(
    "number",
    [
        *(getattr(sympy, name)(Rational(2, 7)) for name in ONE_ARGUMENT.split()),
        *(getattr(sympy, name)(pi, sqrt(2) / 5, evaluate=False) for name in TWO_ARGUMENTS.split()),
        *(function(pi) for function in (sympy.asec, sympy.acsc, sympy.acoth)),
        sympy.acot(-pi, evaluate=False),
        sympy.LambertW(Rational(-1, 5), -1),
    ],
    ids=str,
)
def test_other_functions_are_enclosed(number):
    assert abs(real(number).ball(200) - real(number.evalf(40)).ball(200)) < 1e-35


def test_our_own_numbers_are_algebraic_too():
    rates = case("rates").workload
    assert (rates.decay_rate, rates.workload_prefactor) == (1, Rational(24, 35))
    two = cb.example("two-exponentials").workload
    cubic = cb.RealQueue(0.6, [(0.5, cb.erlang(1, 2)), (0.5, cb.exponential(2))])
    for queue in (two, cubic, cb.example("setting-b").workload):
        mean = sum(p * s for p, s in zip(queue.probabilities, queue.transforms))
        gamma, rate = queue.decay_rate, queue.arrival_rate.to_sympy()
        for zero in (
            gamma - queue.algebraic_decay_rate(),
            mean - 1 - gamma / rate,
            queue.fcfs_prefactor - mean * queue.workload_prefactor,
        ):
            assert (cb.sign(zero), cb.sign(zero + TINY**2)) == (0, 1)
    best = cb.gamma_counterboost(cubic)
    assert cb.sign(cb.optimal_ratio(cubic) - cb.ratio(cubic, best, "theorem-1")) == 0
    disguised = cb.RealQueue(0.5, [(0.5, cb.exponential(1)), (0.5, cb.coxian([2, 1], [0.5, 1]))])
    assert disguised.fcfs_prefactor == 1
