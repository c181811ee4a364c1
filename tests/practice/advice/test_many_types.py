"""The ratios that have no number of types in them."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import counterboost as cb
from counterboost import strategies
from counterboost.practice.advice import many_types
from counterboost.practice.logs.trace_reader import Trace, read_trace
from support import ROOT


def labels(workload):
    excess = [transform - 1 for transform in workload.transforms]
    return np.array(workload.probabilities, float), np.array(excess, float)


@settings(max_examples=150)
@given(strategies.workloads())
def test_the_integral_is_theorem_1(workload):
    exact = cb.ratio(workload, cb.gamma_counterboost(workload), method="theorem-1")
    assert many_types.counterboost_ratio(*labels(workload)) == pytest.approx(
        float(exact), rel=1e-10
    )


@given(strategies.workloads(), st.data())
def test_theorem_1_in_logarithms_is_theorem_1(workload, data):
    boosts = np.array([data.draw(st.integers(0, 40)) / 4 for _ in range(workload.types)])
    exact = cb.ratio(workload, cb.Policy(boosts), method="theorem-1")
    found = many_types.ratio_of_boosts(*labels(workload), boosts)
    assert found == pytest.approx(float(exact), rel=1e-10)


@pytest.mark.parametrize("load", ["0.01", "0.8", "0.999999"])
def test_knowing_sizes_is_having_a_type_for_each(load):
    sizes = [1, 1, 1, 2.5, 40, 2.5]
    found = cb.compare(cb.RealQueue.from_samples(sizes, sizes, load=load))
    assert found.ratios_by_size == pytest.approx(
        {key: float(found.ratios[key]) for key in ("counterboost", "gamma_boost")}, rel=1e-7
    )


def test_a_size_of_0_is_the_limit_of_small_sizes():
    zero, tiny = (cb.RealQueue.from_samples([x, 1, 9], buckets=1, load=0.8) for x in (0, 1e-12))
    assert cb.compare(zero).ratios_by_size == pytest.approx(cb.compare(tiny).ratios_by_size)


@pytest.mark.parametrize(
    ("load", "counter", "clock"), [(0.5, 0.887397, 0.824361), (0.8, 0.750834, 0.721730)]
)
def test_an_m_m_1_queue_with_known_sizes(load, counter, clock):
    edges = np.linspace(0, 60, 600_001)
    chances, excess = -np.diff(np.exp(-edges)), np.expm1((1 - load) * (edges[1:] + edges[:-1]) / 2)
    assert many_types.counterboost_ratio(chances, excess) == pytest.approx(counter, abs=1e-6)
    assert many_types.gamma_boost_ratio(chances, excess) == pytest.approx(clock, abs=1e-6)


def test_a_log_has_the_two_ratios_and_a_fitted_queue_has_none():
    queue = read_trace(Trace(str(ROOT / "tests/cases/logs/plain.csv"), "ms", "route"), 0.8)
    wanted = {"counterboost": 0.633402, "gamma_boost": 0.609242}
    assert cb.compare(queue).ratios_by_size == pytest.approx(wanted, abs=5e-7)
    assert cb.compare(cb.example("setting-b").workload).ratios_by_size is None
