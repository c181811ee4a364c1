"""The bootstrap, and the warnings about advice that should not be taken."""

import json
import re
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import counterboost as cb
from counterboost.practice.advice import halves, largest_sizes, reliability, sample_fit
from counterboost.practice.laws import float_sums
from counterboost.practice.logs.trace_reader import Trace, read_trace
from counterboost.views.advice import advice
from support import ROOT, case, run


def measured(sizes, load=0.8):
    return cb.RealQueue.from_samples(np.round(sizes, 3), buckets=2, load=load)


def test_the_intervals_cover_the_truth_about_as_often_as_they_say(monkeypatch):
    monkeypatch.setattr(reliability, "RESAMPLES", 100)
    truth = cb.RealQueue(0.7, [(0.5, cb.uniform(0, 1)), (0.5, cb.uniform(0, 5))])
    wanted = [float(x) for x in (truth.decay_rate, *cb.gamma_counterboost(truth).boosts)]
    hits = np.zeros(3)
    for seed in range(40):
        random = np.random.default_rng(seed)
        kinds = random.integers(0, 2, 500)
        sizes = np.round(random.uniform(0, 1 + 4 * kinds), 2)
        found = reliability.bootstrap(cb.RealQueue.from_samples(sizes, kinds, load=0.7), seed)
        intervals = found.decay_rate, *found.boosts
        hits += [low <= x <= high for x, (low, high) in zip(wanted, intervals)]
        assert all(high < 1.5 * low for low, high in intervals)
    assert hits.min() >= 33


def test_the_bootstrap_is_seeded_and_only_for_measurements():
    queue = case("requests").workload
    first, again, other = (cb.compare(queue, seed).bootstrap for seed in (1, 1, 2))
    assert first == again != other
    assert cb.compare(case("samples").workload).bootstrap is None


@pytest.mark.parametrize("load", [1e-9, 0.5, 1 - 1e-9])
def test_the_float_decay_rate_is_the_exact_one(load):
    sizes = np.array([1, 2, 500.0])
    exact = cb.RealQueue(load, [(1, cb.discrete(sizes, [900, 99, 1]))]).decay_rate
    found = sample_fit.decay_rate(sizes, np.array([900, 99, 1.0]), load)
    assert found == pytest.approx(float(exact), rel=1e-6)


def test_heavy_tailed_measurements_get_a_warning_and_light_tailed_ones_none():
    random = np.random.default_rng(0)
    for sizes in (random.pareto(1.5, 20_000), random.lognormal(0, 2, 20_000), [1, 2, 3]):
        assert re.search(
            "heavy-tailed|too few to", " ".join(reliability.warnings_for(measured(sizes)))
        )
    assert "heavy-tailed" in reliability.warnings_for(measured(random.pareto(1.5, 2000)))[0]
    for queue in (measured(random.exponential(1, 20_000)), case("requests").workload):
        assert reliability.warnings_for(queue) == ()


def test_a_limit_that_describes_only_absurdly_rare_events_gets_a_warning():
    assert "about 1e-38 or less" in cb.compare(case("faint-slow-phase").workload).warnings[0]
    # Here c_FCFS is not small, but the faint phase is only a little slower than the queue's decay.
    faint = cb.hyperexponential(rates=[1, 0.2], weights=["1 - 1e-8", "1e-8"])
    late = cb.RealQueue(0.8, [(0.5, cb.exponential(0.2)), (0.5, faint)])
    assert (float(late.fcfs_prefactor) > 1e-8, len(reliability.warnings_for(late))) == (True, 1)
    for name in ("bimodal", "rare-slow-type", "sixteen-types", "weibull", "hopeless-advice"):
        assert reliability.warnings_for(case(name).workload) == ()
    assert reliability.warnings_for(cb.example("setting-b").workload.at_load(0.01)) == ()


def two_types(jobs, seed=0, draw="exponential", **given):
    random = np.random.default_rng(seed)
    kinds = random.choice(2, jobs, p=[0.7, 0.3])
    shape = {"exponential": (), "weibull": (0.5,)}[draw]
    sizes = getattr(random, draw)(*shape, size=jobs) * np.where(kinds, 2, 0.5)
    return cb.RealQueue.from_samples(sizes.round(3), kinds, **given or {"load": 0.8})


def from_log(name, size="ms"):
    return read_trace(Trace(str(ROOT / "tests" / "cases" / "logs" / name), size, "route"), 0.8)


def doubts(queue):
    found = cb.compare(queue)
    return found.bootstrap and found.bootstrap.reliable, " ".join(found.warnings)


def test_a_steady_light_tailed_log_is_reliable():
    found = cb.compare(two_types(5000))
    (low, high), ratio = found.bootstrap.ratio, float(found.ratios["counterboost"])
    assert (found.bootstrap.reliable, found.warnings, low < ratio < high) == (True, (), True)
    assert found.held_out_ratio == pytest.approx(ratio, abs=0.03)


@pytest.mark.parametrize(
    ("queue", "cause"),
    [
        (lambda: two_types(5000, load=0.3), "too rare for a log of this length"),
        (lambda: two_types(10_000, draw="weibull", load=0.9), "look heavy-tailed"),
        (lambda: two_types(200, arrival_rate=0.9), "may be overloaded"),
        (lambda: cb.RealQueue.from_samples([2] * 50, buckets=1, load=0.8), "have no width"),
        (lambda: from_log("drift.csv"), "halves .* disagree.*mean size of 'report'"),
        (lambda: from_log("noise-types.csv"), "too few.*most of the gain is lost.*worse than FCFS"),
    ],
    ids=range(6),
)
def test_an_interval_that_may_not_cover_says_why(queue, cause):
    reliable, warnings = doubts(queue())
    assert (reliable, bool(re.search(cause, warnings))) == (False, True), warnings


def test_an_arrival_rate_brings_the_error_of_the_load_into_the_interval():
    by_rate = two_types(5000, arrival_rate=0.85)
    widths = [
        np.ptp(reliability.bootstrap(x).decay_rate) for x in (by_rate, by_rate.at_load(by_rate.rho))
    ]
    assert widths[0] > 1.7 * widths[1]


def test_nearly_constant_sizes_get_an_interval_of_the_right_width():
    sizes = np.random.default_rng(0).normal(1000, 0.01, 2500).round(5)
    low, high = reliability.bootstrap(
        cb.RealQueue.from_samples(sizes, buckets=1, load=0.8)
    ).decay_rate
    assert high / low - 1 == pytest.approx(2 * 1.96 * 1e-5 / 50, rel=0.2)


@pytest.mark.parametrize("shape", [-0.5, 0.001, 0.4])
def test_the_pareto_shape_is_estimated(shape):
    excesses = (np.random.default_rng(0).random(20_000) ** -shape - 1) / shape
    assert largest_sizes.pareto_shape(excesses) == pytest.approx(shape, abs=0.03)


def test_a_rare_large_type_is_no_heavy_tail():
    random = np.random.default_rng(0)
    kinds = random.random(20_000) < 0.02
    queue = cb.RealQueue.from_samples(random.exponential(1 + 29 * kinds).round(2), kinds, load=0.9)
    assert reliability.warnings_for(queue) == ()


@pytest.mark.parametrize("buckets", [2, 50])
def test_buckets_do_not_hide_a_heavy_tail(buckets):
    sizes = np.random.default_rng(1).lognormal(0, 1, 10_000).round(2)
    queue = cb.RealQueue.from_samples(sizes, buckets=buckets, load=0.9)
    assert "look heavy-tailed" in reliability.warnings_for(queue)[0]


def test_the_held_out_ratio_is_the_exact_one():
    """The type 'new' comes only in the second half, and gets the boost of a job of unknown type."""
    random = np.random.default_rng(1)
    kinds = [*random.choice(["a", "b"], 200), *random.choice(["a", "b", "new"], 200)]
    sizes = [random.integers(1, {"a": 5, "b": 40, "new": 15}[kind]) for kind in kinds]
    halves = slice(200), slice(200, None)
    first, second = (cb.RealQueue.from_samples(sizes[x], kinds[x], load=0.8) for x in halves)
    boosts = dict(zip(first.names, map(float, cb.gamma_counterboost(first).boosts)))
    mean = float(sum(p * s for p, s in zip(first.probabilities, first.transforms)))
    boosts["new"] = np.log(mean / (mean - 1)) / np.log(mean)
    exact = cb.ratio(second, cb.Policy([boosts[name] for name in second.names]))
    found = cb.compare(cb.RealQueue.from_samples(sizes, kinds, load=0.8)).held_out_ratio
    assert found == pytest.approx(float(exact), rel=1e-8)


def test_the_edges_of_buckets_come_from_the_first_half():
    """Every later size is above the first half's median, so all go to one bucket."""
    queue = cb.RealQueue.from_samples([1, 9] * 50 + [20, 300] * 50, buckets=2, load=0.8)
    assert cb.compare(queue).held_out_ratio == pytest.approx(1)


def test_where_the_boosts_cannot_be_tried_it_says_why():
    for queue, why in (
        (cb.RealQueue.from_samples([1, 5, 1], buckets=2, load=0.8), "fewer than 20 jobs"),
        (
            cb.RealQueue.from_samples([1] * 20 + [9] * 20, buckets=2, arrival_rate=0.15),
            "second half",
        ),
        (cb.example("setting-b").workload, "not measured"),
    ):
        found = cb.compare(queue)
        assert (found.held_out_ratio, why in found.not_held_out) == (None, True)


@pytest.mark.parametrize("as_released", [False, True])
def test_warnings_survive_saving(tmp_path, as_released):
    queue, path = two_types(4000, draw="weibull"), tmp_path / "saved.toml"
    cb.save_instance(cb.Instance(queue), path)
    if as_released:
        path.write_text(path.read_text().replace(", measured = true", ""))
    again = cb.load_instance(path).workload
    assert reliability.warnings_for(again) == reliability.warnings_for(queue) != ()
    assert reliability.Assessment(again).held_out.why_not == "the order of the rows is not known"


def test_warnings_survive_a_fitted_type():
    fitted = 0.5, cb.exponential(0.1)
    heavy = cb.RealQueue(0.8, [fitted, (0.5, two_types(30_000, draw="weibull").laws[1])])
    assert "look heavy-tailed" in doubts(heavy)[1]
    outliers = cb.discrete([1, 2, 500], [400, 400, 3], measured=True)
    assert (
        "5 largest of the 803 samples decide γ"
        in doubts(cb.RealQueue(0.8, [fitted, (0.5, outliers)]))[1]
    )
    assert doubts(cb.RealQueue(0.8, [fitted, (0.5, two_types(5000).laws[1])])) == (None, "")


@pytest.mark.parametrize("load", ["0.999999", "0.999999999999"])
def test_heavy_traffic_is_no_rare_event(load):
    assert reliability.warnings_for(cb.RealQueue(load, [(1, cb.erlang(1, phases=3))])) == ()
    assert reliability.warnings_for(case("weibull-near-1").workload) == ()


@given(st.lists(st.floats(0, 300), min_size=1, max_size=20), st.floats(0.001, 0.1))
def test_the_sum_by_fft_is_the_plain_sum(sizes, step):
    sizes, x = np.array(sizes), 0.01 - 1j * step * np.arange(50)
    found = float_sums._fourier_sum(sizes, np.full(len(sizes), 0.05), x, step)
    assert found == pytest.approx(0.05 * np.exp(np.outer(x, sizes)).sum(axis=1), abs=1e-10)


def test_the_answer_comes_first():
    line = "compare", ROOT / "notebooks" / "requests.csv", "--size", "service_ms", "--type", "route"
    said = " ".join(run(*line, "--load", 0.8).stdout.split("load  ")[0].split())
    for part in ("lowest number minus boost", "share of very late jobs", "about 12.87", "latency"):
        assert part in said
    data = json.loads(run(*line, "--load", 0.8, "--json").stdout)
    assert (data["time_saved"]["decimal"][:5], round(data["held_out_ratio"], 2)) == ("12.87", 0.71)
    assert [round(x, 2) for x in data["bootstrap"]["ratio"]] == [0.69, 0.74]
    tied = cb.compare(cb.RealQueue(0.5, [(0.5, cb.exponential(1)), (0.5, cb.exponential(1.1))]))
    assert (advice(tied)[0][:9], tied.time_saved) == ("Keep FCFS", 0)


def test_latency_is_not_service_time():
    ratios = [
        cb.optimal_ratio(from_log("latency-not-service.csv", x))
        for x in ("service_ms", "latency_ms")
    ]
    assert list(map(float, ratios)) == pytest.approx([0.7375, 0.997], abs=5e-4)


@pytest.mark.parametrize(
    ("ratio", "text"), [(1.003, "1.003"), (1.0000004, "1.0000004"), (0.9996, "0.9996")]
)
def test_a_held_out_ratio_is_never_rounded_to_1(ratio, text):
    queue = cb.RealQueue.from_samples([1, 1, 1, 1.03] * 100, list("aaab") * 100, load=0.99)
    found = replace(cb.compare(queue), held_out_ratio=ratio)
    assert 0.9996 < found.ratios["counterboost"] < 1
    said = " ".join(advice(found))
    assert (f"ratio of {text} on" in said, "did harm" in said, "FCFS is 1." in said) == (
        True,
        ratio > 1,
        False,
    )
    warning = halves._lost_gain(reliability.Assessment(queue).log, ratio) or ""
    assert (f"give {text} on the second half, which is worse" in warning) == (ratio > 1)
