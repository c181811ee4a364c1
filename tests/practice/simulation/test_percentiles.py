"""Percentiles of the response time, against queues whose percentiles are known."""

import json
from math import inf, log

import numpy as np
import pytest
from typer.testing import CliRunner

import counterboost as cb
from counterboost.cli.main import app
from counterboost.practice.simulation.percentiles import measure_percentiles
from counterboost.practice.simulation.sampling import counter_discipline
from support import ROOT


def measured(queue, jobs, seed=0):
    return measure_percentiles(queue, counter_discipline(cb.gamma_counterboost(queue)), jobs, seed)


def test_the_errors_cover_the_percentiles_of_an_m_m_1_queue():
    """Its response time is exponential, here with mean 10."""
    queue, hits = cb.RealQueue(0.7, [(1, cb.exponential(3))]), np.zeros(3)
    for seed in range(40):
        table, _ = measured(queue, 1_000_000 if seed < 1 else 400_000, seed)
        truths = (-10 * log(1 - float(level) / 100) for level in table)
        hits += [
            abs(x.fcfs.value - truth) <= x.fcfs.error for x, truth in zip(table.values(), truths)
        ]
        assert table["99"].policy.value == pytest.approx(table["99"].fcfs.value, rel=0.003)
        assert table["99"].fcfs.error < 0.15 * table["99"].fcfs.value
    assert hits.min() >= 35


def test_a_fixed_size_is_the_median_at_a_low_load():
    table, _ = measured(cb.RealQueue(0.1, [(1, cb.deterministic(7))]), 100_000)
    assert table["50"].policy.value == pytest.approx(7, rel=1e-4)


def test_too_few_jobs_give_no_error():
    rare = cb.RealQueue(0.5, [("0.999999999", cb.exponential(1)), ("1e-9", cb.exponential(1))])
    table, by_type = measured(rare, 3200)
    assert (table["99.9"].policy.error, table["50"].policy.error < 1) == (inf, True)
    assert np.isnan(by_type[1]["50"].policy.value)


def test_simulate_takes_a_log():
    """A separate simulation found these percentiles lower by 44%, 7.6% and 4.9%."""
    options = "--size service_ms --type route --load 0.8 --where route!=none --jobs 8000000 --json"
    done = CliRunner().invoke(
        app, ["simulate", str(ROOT / "notebooks/requests.csv"), *options.split()]
    )
    data = json.loads(done.stdout)

    def falls(table):
        return [1 - x["policy"]["value"] / x["fcfs"]["value"] for x in table.values()]

    assert list(data["percentiles"]) == ["50", "99", "99.9"]
    assert falls(data["percentiles"]) == pytest.approx([0.44, 0.076, 0.049], abs=0.01)
    search, _, export = map(falls, data["percentiles_by_type"])
    assert (min(search) > 0, max(export) < 0, data["log"]["jobs"]) == (True, True, 3000)
