"""The simulation never refutes a true formula, and never passes one that it did not test."""

import re
from math import exp, isfinite

import numpy as np
import pytest

import counterboost as cb
from counterboost.practice.simulation.agreement import Measurement
from counterboost.practice.simulation.allowances import Allowances, Lookaround
from counterboost.views.advice import simulation_facts
from support import case

QUEUE = cb.example("two-exponentials").workload


def run_case(name, **options):
    return cb.simulate(case(name).workload, case(name).policy, **options)


def test_a_rare_slow_type_is_waited_for():
    result = cb.verify(case("rare-slow-type"), only="queue-reduction")
    assert (result.verdict, result.claims[0].evidence) == ("holds", "simulated")
    early = run_case("rare-slow-type", jobs=4_000_000, times=[50])
    assert early.measurement.ratio < float(early.exact_ratio) * (1 - 3 * early.measurement.noise)
    assert early.verdict == "undecided"


def test_agreement_before_the_tail_has_settled_is_no_evidence():
    early = cb.simulate(QUEUE, times=[0.01], jobs=1_000_000).against(1)
    assert (early.verdict, "default times" in early.advice) == ("undecided", True)


@pytest.mark.parametrize("seed", range(5))
def test_an_error_above_the_resolution_shows(seed, shared_runs):
    run = cb.simulate(QUEUE, jobs=2_000_000, seed=seed)
    exact = float(run.exact_ratio)
    assert (run.verdict, run.advice, run.resolution < 0.01) == ("holds", None, True)
    for side in (-1, 1):
        assert run.against(exact * (1 + side * run.resolution)).verdict != "holds"
        assert run.against(exact * (1 + side * 0.02)).verdict == "refuted"


@pytest.mark.parametrize("jobs", [64, 20_000])
def test_the_advised_number_of_jobs_gives_a_verdict(jobs, shared_runs):
    short = cb.simulate(QUEUE, jobs=jobs)
    assert short.verdict == "undecided"
    advised = int(re.search(r"--jobs (\d+)", short.advice)[1])
    assert cb.simulate(QUEUE, jobs=advised).verdict == "holds"


def test_other_advice():
    assert "--plain" in cb.simulate(QUEUE, jobs=100_000, importance_sampling=False).advice
    hopeless = run_case("rare-huge-type", jobs=100_000)
    assert (hopeless.jobs_needed, hopeless.advice[:16]) == (None, "no run will tell")
    result = cb.verify(case("rare-huge-type"), only="queue-reduction")
    assert (result.verdict, result.claims[0].evidence) == ("undecided", "assumed")


def test_a_job_too_rare_to_be_seen_may_hold_much_of_the_tail():
    queue = cb.RealQueue(
        0.5, [("1 - 1e-9", cb.deterministic(1)), ("1e-9", cb.deterministic("1/2"))]
    )
    run = cb.simulate(queue, cb.Policy([17, 0]), jobs=1_000_000)
    assert float(run.exact_ratio) > 1.5 > 1.01 > run.measurement.ratio
    assert run.verdict == "undecided"


def test_large_jobs_that_pass_at_low_load_are_sampled():
    run = cb.simulate(QUEUE.at_load(0.3), cb.Policy([0, 2]), jobs=5_000_000)
    assert (run.verdict, float(run.exact_ratio) > 2) == ("holds", True)


def test_the_inverted_workload_tail_is_the_known_one():
    # Gerber's example: P[Z > x] = 24/35·e^(−x) + 1/35·e^(−6x), and E[S] = 5/21.
    queue = cb.RealQueue("5/7", [(0.5, cb.exponential("1/3")), (0.5, cb.exponential("1/7"))])
    x, excess = Allowances(queue, Lookaround((1, 0)), 1)._workload_excess()
    at = np.searchsorted(x * 5 / 21, 1.5)
    smoothing = exp((5 * 0.15) ** 2 / 2)
    assert excess[at] == pytest.approx(exp(-5 * x[at] * 5 / 21) / 35 * smoothing, rel=1e-3)


def test_a_tail_that_goes_on_oscillating_settles_late():
    def depth(chance):
        sizes = [(f"1 - {chance}", cb.deterministic(1)), (chance, cb.deterministic(100))]
        queue = cb.RealQueue(0.1, sizes)
        return Allowances(queue, Lookaround((1, 0)), 1).settling_time * float(queue.decay_rate)

    assert depth("1e-6") > 3 * depth("1e-1")


def test_the_allowances_are_granted_before_a_refutation():
    sharp = Measurement(0, 1, ratio=1.0, noise=0.001)
    assert [sharp.verdict(x) for x in (1.002, 1.005, 1.02)] == ["holds", "undecided", "refuted"]
    for allowance in ("bias", "unseen"):
        assert sharp._replace(**{allowance: 0.02}).verdict(1.02) == "holds"
        assert sharp._replace(**{allowance: 0.03}).verdict(1.0) == "undecided"


@pytest.mark.parametrize(
    ("queue", "policy"),
    [
        (cb.example("setting-a").workload, cb.fcfs(cb.example("setting-a").workload.types)),
        (case("fcfs-in-disguise").workload, case("fcfs-in-disguise").policy),
        (cb.RealQueue(0.5, [(0.5, cb.deterministic(1)), (0.5, cb.uniform(1, 1.1))]), None),
        (cb.RealQueue(0.5, [(1, cb.exponential(1))]), "gamma-boost"),
    ],
    ids=["FCFS", "in disguise", "N* is 0", "one type"],
)
def test_when_no_job_passes_the_tail_is_held_against_c_fcfs(queue, policy):
    run = cb.simulate(queue, policy, jobs=4_000_000)
    assert run.fcfs_limit.prefactor == pytest.approx(float(queue.fcfs_prefactor))
    assert (run.verdict, 1e-4 < run.resolution < 0.05) == ("holds", True)
    assert "No job ever passes another" in dict(simulation_facts(run))["compared"]


def test_a_wrong_c_fcfs_is_refuted(monkeypatch):
    wrong = QUEUE.fcfs_prefactor * 51 / 50
    monkeypatch.setattr(cb.RealQueue, "fcfs_prefactor", wrong)
    assert cb.simulate(QUEUE, cb.fcfs(2), jobs=4_000_000).verdict == "refuted"


def test_the_walk_for_fcfs_has_the_tail_of_the_queue_itself():
    times = [0.5, 3, 10]  # well before the tail has settled
    walked, queued = (
        cb.simulate(QUEUE, cb.fcfs(2), jobs=2_000_000, times=times, importance_sampling=tilted)
        for tilted in (True, False)
    )
    for ours, theirs in zip(walked.points, queued.points):
        assert abs(ours.policy.value - theirs.policy.value) < 2 * theirs.policy.error
        assert theirs.policy.error < 0.03 * theirs.policy.value


def test_the_first_advice_knows_how_long_the_run_must_be():
    assert 5e11 <= run_case("hopeless-advice", jobs=1_000_000).jobs_needed <= 1e12


@pytest.mark.filterwarnings("error")
def test_a_pole_within_a_float_of_gamma_raises_no_warning():
    run = run_case("faint-slow-phase", jobs=100_000)
    assert (run.verdict, isfinite(run.measurement.unseen)) == ("undecided", True)
