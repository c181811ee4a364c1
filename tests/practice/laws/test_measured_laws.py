"""The hyper-Erlang and Weibull laws, and the empirical law of measurements."""

import pickle
from fractions import Fraction

import mpmath
import numpy as np
import pytest
from flint import arb, arb_series, fmpq
from hypothesis import given
from hypothesis import strategies as st
from typer.testing import CliRunner

import counterboost as cb
from counterboost.cli.main import app
from counterboost.exact.precision import working_precision
from counterboost.practice.laws import samples
from counterboost.practice.laws.decay import to_ball
from counterboost.practice.laws.stages import Tilt
from support import ROOT, case

ANSWERS = {
    "hyper-erlang": (0.25775398, 8, 0.817082),
    "samples": (0.12853289, 13, 0.726497),
    "weibull": (0.4161517, 5, 0.870601),
    "requests": (0.012276381, 12, 0.568374),
}


@pytest.mark.parametrize("name", ANSWERS)
def test_the_independent_values(name):
    queue, (decay, passes, ratio) = case(name).workload, ANSWERS[name]
    assert float(queue.decay_rate) == pytest.approx(decay, rel=2e-7)
    assert cb.n_star(queue)[0][1] == passes
    assert float(cb.optimal_ratio(queue)) == pytest.approx(ratio, abs=6e-7)
    again = pickle.loads(pickle.dumps(queue))
    assert (again.decay_rate.evalf(30), again.names) == (queue.decay_rate.evalf(30), queue.names)


@pytest.mark.parametrize("name", ANSWERS)
def test_each_works_in_every_command(name, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr("counterboost.practice.advice.curves.PERCENTS", [1, 50, 99])
    queue = case(name).workload
    cb.save_instance(cb.Instance(queue, cb.Policy([2] + [0] * (queue.types - 1))), "saved.toml")
    assert cb.load_instance("saved.toml").workload.decay_rate.evalf(30) == queue.decay_rate.evalf(
        30
    )
    for line in (
        "compare",
        "prefactor",
        "replay --certificate c.json",
        "exhaust --window 0 --reach 2",
        "simulate --jobs 2000000",
        "simulate --jobs 2000000 --policy gamma-boost",
        "verify --only heavy-traffic",
        "falsify optimality --on",
        "figures --format png",
    ):
        done = CliRunner().invoke(app, [*line.split(), "saved.toml"])
        assert (done.exit_code, "built-in" in done.output) == (0, False), (line, done.output)
    assert CliRunner().invoke(app, ["check", "c.json"]).exit_code == 0


@pytest.mark.parametrize(
    ("shape", "x"), [("2", "1/2"), ("101/100", "9/10"), ("11/10", "3/2"), ("50", "7")]
)
def test_the_weibull_transform_is_its_integral(shape, x):
    law, k, point = cb.weibull(shape, 1), float(Fraction(shape)), float(Fraction(x))
    with working_precision(200):
        series = law.transform(arb_series([arb(fmpq(x)), 1], prec=2), to_ball)
        assert law.transform_at_least(arb(fmpq(x))) < series[0]
    for power in (0, 1):
        integral = mpmath.quad(
            lambda u, n=power: u ** (n / k) * mpmath.exp(point * u ** (1 / k) - u),
            [0, 1, 10, 100, 1e4],
        )
        assert (float(series[power]), series[power].rel_accuracy_bits() > 150) == (
            pytest.approx(float(integral), rel=1e-10),
            True,
        )
    for points in (np.array([point]), np.array([point + 0j, point + 9j])):
        assert law.float_transform(points)[0] == pytest.approx(float(series[0]), rel=1e-9)


def test_awkward_weibull_laws():
    assert cb.weibull(1, 2) == cb.exponential(2)
    with pytest.raises(cb.BadInput, match="heavy-tailed"):
        cb.weibull(0.9, 1)
    near = cb.RealQueue(0.05, [(0.5, cb.weibull(1.001, 1)), (0.5, cb.exponential(0.1))])
    plain = cb.RealQueue(0.05, [(0.5, cb.exponential(1)), (0.5, cb.exponential(0.1))])
    assert float(near.decay_rate) == pytest.approx(float(plain.decay_rate), rel=0.01)
    by_rate = cb.RealQueue(
        types=[(0.5, cb.weibull(2, 1)), (0.5, cb.weibull(3, 0.2))], arrival_rate=1
    )
    by_load = cb.compare(by_rate.at_load(float(by_rate.load))).ratios
    for key, ratio in cb.compare(by_rate).ratios.items():
        assert float(ratio) == pytest.approx(float(by_load[key]))


def test_hyper_erlang_is_its_phase_type_law():
    mixed = cb.hyper_erlang([0.25, 0.75, 0], [2, 1, 9], [3, 2, 1e-9])
    phases = cb.phase_type([0.25, 0, 0.75], [[-3, 3, 0], [0, -3, 0], [0, 0, -2]])
    first, second = (cb.RealQueue(0.5, [(1, law)]).decay_rate for law in (mixed, phases))
    assert cb.sign(first - second) == 0
    with pytest.raises(cb.BadInput, match="numbers of phases"):
        cb.hyper_erlang([1], [2, 3], [1])


@given(
    st.lists(st.fractions(0, 50, max_denominator=100), min_size=1, max_size=60).filter(any),
    st.fractions(-1, 1, max_denominator=50),
)
def test_the_empirical_transform_is_the_plain_sum(sizes, x):
    (law,) = cb.RealQueue.from_samples(sizes, buckets=1, load=0.5).laws
    assert law.moments() == law.literal().moments() == cb.discrete(sizes).moments()
    with working_precision(300):
        at = arb_series([arb(fmpq(x.numerator, x.denominator)), 1], prec=2)
        fast, plain = (each.transform(at, to_ball) for each in (law, law.literal()))
        assert [fast[n].overlaps(plain[n]) for n in (0, 1)] == [True, True]
        assert fast[0].rel_accuracy_bits() > 250
    points = float(x) + np.array([0, 0.3j, 40j])
    wanted = np.exp(np.outer(points, np.array(sizes, float))).mean(axis=1)
    assert law.float_transform(points) == pytest.approx(wanted, abs=1e-10 * abs(wanted[0]))


class Column:
    """As a data frame's column, which widens a float32 when it is iterated."""

    def __init__(self, values):
        self.to_numpy = lambda: values


@pytest.mark.parametrize("form", [list, iter, np.array, lambda x: Column(np.array(x, np.float32))])
def test_samples_in_any_form(form):
    sizes, kinds = [7.5, 0.1, float("nan"), 0.3, 2], ["put", "get", "get", "get", "put"]
    queue = cb.RealQueue.from_samples(form(sizes), np.array(kinds), load=0.8)
    wanted = cb.RealQueue(0.8, [(0.5, cb.discrete([0.1, 0.3])), (0.5, cb.discrete([2, 7.5]))])
    assert (queue.names, queue.notes) == (("get", "put"), ("1 row had no size, and was skipped",))
    assert queue.decay_rate.evalf(40) == wanted.decay_rate.evalf(40)


def test_buckets_keep_equal_sizes_together():
    queue = cb.RealQueue.from_samples(range(1, 9), buckets=4, load=0.5)
    assert (queue.bucket_edges, queue.names[-1]) == ((2, 4, 6), "7 to 8")
    lumpy = cb.RealQueue.from_samples([0, 0, 0, 1, 1, 1, 1, 9], buckets=4, load=0.5)
    assert (lumpy.names, "2 buckets, not 4" in lumpy.notes[0]) == (("0 to 1", "9"), True)


@pytest.mark.parametrize(
    ("sizes", "options", "cause"),
    [
        ([1, -2], {"buckets": 1}, "index 1: a size must not be negative"),
        ([1, "soon"], {"buckets": 1}, "index 1: cannot read"),
        ([1, float("inf")], {"buckets": 1}, "index 1"),
        ([1, 2], {}, "types and buckets"),
        ([1, 2], {"types": ["a"]}, "2 sizes but 1 types"),
        ([1, 2], {"types": ["a", None]}, "no type"),
        ([0, 0], {"types": ["a", "b"]}, "every size is 0"),
        ([], {"buckets": 2}, "no sizes"),
        ([1e-200, 1], {"buckets": 2}, "limit of 150 digits"),
        (range(1, 200), {"types": range(199)}, "limit of 100 types"),
        (range(1, 300), {"buckets": 2}, "limit of 250 distinct"),
    ],
)
def test_bad_samples(sizes, options, cause, monkeypatch):
    monkeypatch.setattr(samples, "MAX_DISTINCT", 250)
    with pytest.raises(cb.BadInput, match=cause):
        cb.RealQueue.from_samples(sizes, load=0.5, **options)


def test_many_values_without_weights_are_samples():
    assert cb.discrete(range(6001)).moments()[0] == 3000
    queue = cb.RealQueue(0.5, [(1, cb.discrete(range(6001)))])
    with pytest.raises(cb.BadInput, match="as a trace"):
        cb.save_instance(cb.Instance(queue), ROOT / "never-written.toml")


def test_counts_of_one_size_add_up():
    sizes, counts = cb.discrete([1, 2, "1.0"], [3, 5, 4], measured=True).measurements()
    assert (list(sizes), list(counts)) == ([1, 2], [7, 5])


@pytest.mark.parametrize(("weight", "counted"), [(3, True), (0, True), (0.5, False)])
def test_many_values_with_whole_weights_are_measurements(weight, counted):
    law = cb.discrete(range(1, 61), [weight] + [1] * 59)
    assert (law.measurements() is not None) == counted
    assert not counted or law.measurements()[1].sum() == weight + 59


@pytest.mark.parametrize(
    "law",
    [cb.uniform(1, 4), cb.triangular(1, 2, 5), cb.erlang(2, 1)],
    ids=lambda x: x.recipe["law"],
)
@pytest.mark.parametrize("x", [0.01, 0.3])
def test_floats_and_stages_give_the_exact_transform(law, x):
    exact = float(law.transform(arb(x), to_ball))
    assert law.float_transform(np.array([x]))[0] == pytest.approx(exact, rel=1e-12)
    stages = law.stages(Tilt(arb(x), arb(x), arb(1)))
    assert sum(stage.weight for stage in stages) == pytest.approx(exact, rel=1e-12)
