"""The bootstrap, and the warnings about advice that should not be taken."""

import numpy as np
import pytest

import counterboost as cb
from counterboost.queue import reliability
from support import case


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
    found = reliability._decay_rate(sizes, np.array([900, 99, 1.0]), load)
    assert found == pytest.approx(float(exact), rel=1e-6)


def test_heavy_tailed_measurements_get_a_warning_and_light_tailed_ones_none():
    random = np.random.default_rng(0)
    for sizes in (random.pareto(1.5, 20_000), random.lognormal(0, 2, 20_000), [1, 2, 3]):
        assert len(reliability.warnings_for(measured(sizes))) == 1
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
