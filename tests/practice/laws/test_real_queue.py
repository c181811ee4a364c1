from dataclasses import replace
from fractions import Fraction

import mpmath
import pytest
import sympy
from flint import fmpq
from hypothesis import given
from hypothesis import strategies as st

from counterboost.exact.convert import real, sign
from counterboost.outcomes import BadInput, Refuted, Undecided
from counterboost.paper.audit.prefactor_tracker import tracker_for
from counterboost.paper.audit.replay import replay
from counterboost.paper.model.optimal import n_star
from counterboost.paper.model.policy import Policy
from counterboost.paper.model.prefactor import optimal_ratio, ratio
from counterboost.paper.model.stand_in import stand_in
from counterboost.paper.proof.instance import Instance
from counterboost.practice.laws.named import (
    deterministic,
    discrete,
    erlang,
    exponential,
    hyperexponential,
    phase_type,
    uniform,
)
from counterboost.practice.laws.real_queue import RealQueue
from support import CONTEXTUAL, REFERENCE

Z = sympy.Symbol("z")
LAWS = [
    (exponential(2), 1 / (1 - 2 * Z)),
    (erlang(3, 4), (1 - 3 * Z / 4) ** -4),
    (deterministic("3/2"), sympy.exp(3 * Z / 2)),
    (uniform(1, 4), (sympy.exp(4 * Z) - sympy.exp(Z)) / (3 * Z)),
    (discrete([0, 2, 5], [1, 2, 1]), (1 + 2 * sympy.exp(2 * Z) + sympy.exp(5 * Z)) / 4),
    (
        phase_type(["1/4", "3/4", 0], [[-3, 1, 1], [1, -2, "1/2"], [2, 1, -4]]),
        (
            sympy.Matrix([[1, 3, 0]])
            * (
                sympy.Matrix([[3, -1, -1], [-1, 2, sympy.S(-1) / 2], [-2, -1, 4]])
                - Z * sympy.eye(3)
            ).inv()
            * sympy.Matrix([1, sympy.S(1) / 2, 1])
        )[0]
        / 4,
    ),
]


@pytest.mark.parametrize(("law", "transform"), LAWS)
def test_each_law_against_its_textbook_transform(law, transform):
    series = sympy.series(sympy.cancel(transform), Z, 0, 3).removeO()
    mean, second = law.moments()
    assert (mean, second) == (real(series.coeff(Z, 1)), real(2 * series.coeff(Z, 2)))
    queue = RealQueue("0.6", [(1, law)])
    gamma, rate = queue.decay_rate.evalf(60), sympy.Rational(3, 5) / mean.to_sympy()
    assert gamma > 0.01
    assert abs(rate * (transform.subs(Z, gamma) - 1) - gamma) < 1e-50
    assert abs(queue.transforms[0].evalf(60) - transform.subs(Z, gamma)) < 1e-50
    c_z = sympy.Rational(2, 5) / (rate * transform.diff(Z).subs(Z, gamma) - 1)
    assert abs(queue.workload_prefactor.evalf(60) - c_z) < 1e-50
    assert abs(queue.fcfs_prefactor.evalf(60) - c_z * transform.subs(Z, gamma)) < 1e-50


@given(st.integers(11, 200), st.integers(1, 9))
def test_hyperexponential_has_its_parameters_and_a_fast_first_phase(tenths, shape):
    law = hyperexponential(3, Fraction(tenths, 10), Fraction(shape, 10))
    fast, slow = (-1 / law.generator[n][n] for n in (0, 1))
    assert law.moments() == (3, 9 * (1 + fmpq(tenths, 10)))
    assert (sum(law.initial), law.initial[0] * fast / 3) == (1, fmpq(shape, 10))
    assert fast < slow


def test_degenerate_laws():
    assert hyperexponential(2, 1) == exponential(2)
    assert hyperexponential(2, 3) == hyperexponential(2, 3, 0.5)
    # The slow second phase cannot be reached, so it must not bound γ.
    law = phase_type([1, 0], [[-1, 0], [0, "-1/100"]])
    assert RealQueue("1/2", [(1, law)]).decay_rate == sympy.S.Half
    assert phase_type([1, 0], [[-1, 1], [0, -1]]).moments() == erlang(2, 2).moments()


@pytest.mark.parametrize("load", ["1e-12", "1/2", "0.9999", "1 - 1e-12"])
def test_m_m_1_is_exact(load):
    queue = RealQueue(load, [(1, exponential(1))])
    assert queue.decay_rate == 1 - queue.load
    assert queue.transforms == (1 / queue.load,)
    assert queue.fcfs_prefactor == 1


def test_the_bracket_holds_gamma_at_every_precision():
    queue = RealQueue(0.4, [(0.8, exponential(0.5)), (0.2, exponential(3))])
    exact = real(REFERENCE["published_fcfs_tail"]["decay_rate"])
    assert real(queue.algebraic_decay_rate()) == exact
    for bits in (64, 300, 2000):
        ball = queue.gamma.ball(bits)
        assert ball.contains(exact.ball(3 * bits))
        assert ball.rel_accuracy_bits() >= bits - 4


@pytest.mark.parametrize("unit", ["1e-60", "1/7", "3600", "sqrt(2)"])
def test_no_ratio_depends_on_the_unit_of_time(unit):
    def queue(scale):
        return RealQueue(
            0.8, [(0.5, uniform(0, scale)), (0.5, hyperexponential(f"3*{scale}", 4, 0.3))]
        )

    assert n_star(queue(unit)) == n_star(queue(1))
    assert real(optimal_ratio(queue(unit))).decimal() == real(optimal_ratio(queue(1))).decimal()


def test_a_rational_tie():
    queue = RealQueue("5/12", [("2/3", exponential("1/3")), ("1/3", exponential("2/3"))])
    assert queue.at_load("4/9").transforms == (sympy.Rational(3, 2), 3)
    assert n_star(queue.at_load("4/9")) == ((0, 1), (0, 0))
    assert n_star(queue) == ((0, 0), (0, 0))


def test_an_irrational_algebraic_tie():
    def queue(load):
        return RealQueue(load, [(0.5, exponential(1)), (0.5, exponential("(2 + sqrt(13))/3"))])

    # At load 1/2, S and r_1/r_2 are both (2 + √13)/3.
    tie = queue("1/2")
    assert (tie.exact, tie.algebraic_decay_rate().is_Rational) == (None, False)
    assert n_star(tie)[0][1] == n_star(stand_in(tie))[0][1] == 1
    assert [n_star(queue(f"1/2 {side} 1e-700"))[0][1] for side in "-+"] == [0, 1]
    assert replay(Instance(tie, Policy([0, 0]))).verdict == "holds"


def test_equal_laws_tie_even_when_gamma_is_transcendental():
    queue = RealQueue(0.7, [(0.3, uniform(0, 1)), (0.3, uniform(0, 1)), (0.4, deterministic(2))])
    assert n_star(queue)[0][2] == n_star(queue)[1][2] > 0
    result = replay(Instance(queue, Policy([0, 1, 0.5])))
    assert (result.verdict, n_star(result.stand_in)) == ("holds", n_star(queue))
    assert sign(result.ratio - result.optimal_ratio) > 0


def test_a_transcendental_near_tie_is_undecided_and_names_the_pair():
    with mpmath.workdps(900):

        def mean(x):
            return (mpmath.exp(x) + mpmath.exp(2 * x)) / 2

        gamma = mpmath.findroot(
            lambda x: mean(x) - (1 - mpmath.exp(-2 * x)) / (1 - mpmath.exp(-x)), 0.3
        )
        load = mpmath.nstr(gamma / (mean(gamma) - 1) * 3 / 2, 880)
    with pytest.raises(Undecided, match=r"N\*\(1, 2\): types 1 and 2 may be at an exact tie"):
        n_star(RealQueue(load, [(0.5, deterministic(1)), (0.5, deterministic(2))]))


def test_a_replay_reports_the_real_queues_own_ratios():
    queue = RealQueue(0.7, [("2/3", exponential(0.5)), ("1/3", exponential(2))])
    result = replay(Instance(queue, CONTEXTUAL.policy))
    step = result.steps[40]
    assert real(step.ratio).decimal() == real(ratio(queue, step.after.policy())).decimal()
    assert real(result.optimal_ratio).decimal() == real(optimal_ratio(queue)).decimal()
    assert result.stand_in is stand_in(queue)
    wide = replay(Instance(queue, Policy([1, 0]).widened(2)))
    assert [event.ratio is not None for event in wide.events].count(True) == 1
    assert wide.ratio is not None


@pytest.mark.parametrize(
    ("make", "cause"),
    [
        (lambda: RealQueue(1, [(1, exponential(1))]), "strictly between 0 and 1"),
        (lambda: RealQueue(0, [(1, exponential(1))]), "strictly between 0 and 1"),
        (lambda: RealQueue("1e-13", [(1, exponential(1))]), "limit"),
        (lambda: RealQueue("1 - 1e-13", [(1, exponential(1))]), "limit"),
        (lambda: RealQueue(0.5, [(0.5, exponential(1))]), "add up to 1"),
        (lambda: RealQueue(0.5, [(1, 2)]), "size law"),
        (lambda: RealQueue(0.5, [(1, uniform(0, 1))]).algebraic_decay_rate(), "phase type"),
        (lambda: exponential(0), "mean must be positive"),
        (lambda: erlang(1, 0), "phases"),
        (lambda: hyperexponential(1, 0.99), "at least 1"),
        (lambda: hyperexponential(1, 2, 1), "strictly between"),
        (lambda: hyperexponential(1, 2, 0), "strictly between"),
        (lambda: uniform(1, 1), "below high"),
        (lambda: uniform(-1, 1), "not be negative"),
        (lambda: deterministic(0), "value must be positive"),
        (lambda: discrete([0], [1]), "some value"),
        (lambda: discrete([1, 2], [1]), "2 values but 1"),
        (lambda: discrete([1, 2], [1, -1]), "weight must not be negative"),
        (lambda: phase_type([1], [[-1, 0]]), "1 by 1"),
        (lambda: phase_type([1], [[-1], [0]]), "1 by 1"),
        (lambda: phase_type([0.5], [[-1]]), "add up to 1"),
        (lambda: phase_type([1, 0], [[-1, -1], [0, -1]]), "row 1 .* negative rate"),
        (lambda: phase_type([1, 0], [[-1, 0], [2, -1]]), "row 2 .* more than 0"),
        (lambda: phase_type([1, 0], [[-2, 1], [0, 0]]), "phase 2 never ends"),
    ],
)
def test_refusals_say_why(make, cause):
    with pytest.raises(BadInput, match=cause):
        make()


def test_a_reach_too_long_for_a_stand_in_is_replayed_by_enclosures():
    queue = RealQueue("1 - 1e-7", [(0.5, exponential(1)), (0.5, uniform(0, 9))])
    best = n_star(queue)[0][1]
    result = replay(Instance(queue, Policy([best + 3, 0])))
    assert (result.verdict, result.prefactors, result.stand_in) == ("holds", "ends", None)
    assert [event.ratio is None for event in result.events] == [True] * 4 + [False]
    assert sign(result.ratio - result.optimal_ratio) > 0
    assert real(result.optimal_ratio).decimal() == real(optimal_ratio(queue)).decimal()
    assert replay(Instance(queue, Policy([best, 0])), prefactors="ends").verdict == "holds"
    with pytest.raises(Refuted, match="optimality fails: the first policy"):
        tracker_for(replace(result.setup, n_star=((0, 0), (0, 0))), None).finish()
    with pytest.raises(BadInput, match="digits"):
        replay(result.instance, prefactors="every-step")


def test_derived_queues_and_recipes():
    queue = RealQueue(0.5, [(0.25, uniform(0, 4)), (0.75, erlang(phases=2, mean=3))])
    assert queue.with_exponential_sizes().laws == (exponential(2), exponential(3))
    assert queue.with_exponential_sizes().probabilities == (sympy.S(1) / 4, sympy.S(3) / 4)
    assert (queue.mean_size, queue.second_moment) == (fmpq(11, 4), fmpq(4, 3) + fmpq(81, 8))
    assert queue.laws[1].recipe == {"law": "erlang", "mean": 3, "phases": 2}
    assert repr(queue).startswith("RealQueue(load='1/2', types=[(")
