import pytest
from flint import arb, fmpq

from counterboost.exact.convert import real
from counterboost.exact.surd import Surd
from counterboost.outcomes import Undecided
from counterboost.practice.laws import decay
from counterboost.practice.laws.decay import Decay
from counterboost.practice.laws.named import discrete, exponential, phase_type
from counterboost.practice.laws.real_queue import RealQueue

HALF = fmpq(1, 2)


def m_m_1(rate=HALF):
    """γ = 1 − rate, and the transform has its pole at 1."""
    return Decay(Surd(rate), [(fmpq(1), exponential(1))])


@pytest.mark.parametrize(
    ("point", "below"),
    [(fmpq(1, 3), True), (HALF, None), (fmpq(9, 16), False), (fmpq(1), False), (fmpq(3), False)],
)
def test_which_side_of_gamma(point, below):
    assert m_m_1()._is_below(point, 64) is below


def test_a_point_that_may_be_past_the_pole_is_not_called_below():
    near_pole = Decay(Surd(1), [(fmpq(1), exponential("1/3"))])
    assert near_pole._is_below(3 + fmpq(1, 10**200), 64) is None


@pytest.mark.parametrize("rate", [HALF, fmpq(1, 1000), fmpq(999, 1000)])
def test_newton_doubles_the_digits(monkeypatch, rate):
    solver, tries, test = m_m_1(rate), [], Decay._is_below
    monkeypatch.setattr(Decay, "_is_below", lambda *a: tries.append(a) or test(*a))
    ball = solver.ball(3000)
    assert ball.contains(Surd(1 - rate).ball(9000))
    assert 2998 < ball.rel_accuracy_bits() < 3020
    assert len(tries) < 110


@pytest.mark.parametrize("rate", [10**25, 10**100])
def test_a_pivot_lost_in_coarse_balls_is_refined(rate):
    # So fast a loop is all but exponential, and an M/M/1 queue has c_Z = load.
    queue = RealQueue(HALF, [(1, phase_type([1, 0], [[-rate, rate], [rate - 1, -rate]]))])
    assert real(queue.workload_prefactor).fixed(20) == "0.50000000000000000000"


def test_balls_that_never_tell_end_in_undecided(monkeypatch):
    solver = m_m_1()
    monkeypatch.setattr(decay, "MAX_GUARD_BITS", 200)
    monkeypatch.setattr(Decay, "excess", lambda *_: arb(0, 1))
    with pytest.raises(Undecided, match="decay rate"):
        solver.ball(64)


def test_a_fraction_very_near_gamma_is_not_taken_for_it():
    queue = RealQueue("1/2 + 1e-200", [(1, exponential(1))])
    assert (queue.exact, queue.gamma.ball(2000).contains(arb(HALF))) == (None, False)
    assert queue.evaluate(lambda w: w.mean * (HALF + fmpq(1, 10**200))).compare(1) == 0
    # Both 0 and a point past the pole also solve f(x) = 0.
    two = RealQueue("4/9", [("2/3", exponential("1/3")), ("1/3", exponential("2/3"))])
    assert [two._is_decay_rate(Surd(x)) for x in (0, HALF, 1, fmpq(5, 2))] == [
        False,
        False,
        True,
        False,
    ]


def test_weights_are_scaled():
    assert discrete([1, 5], [3, 1]).moments() == (2, 7)


def test_elimination_that_fills_in_an_entry():
    # Phase 2 leads to 1 and 1 to 3, each for a time of mean 1; a job ends from 3.
    law = phase_type([0, 1, 0], [[-1, 0, 1], [1, -1, 0], [0, 0, -1]])
    assert law.moments() == (3, 12)
