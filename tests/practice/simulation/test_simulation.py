import ciw
import numpy as np
import pytest
import sympy
from hypothesis import given
from hypothesis import strategies as st

from counterboost.examples import example
from counterboost.outcomes import BadInput
from counterboost.paper.model.policy import Policy, fcfs
from counterboost.practice.laws.gamma_boost import gamma_boost_times
from counterboost.practice.laws.named import (
    deterministic,
    discrete,
    erlang,
    exponential,
    phase_type,
    uniform,
)
from counterboost.practice.laws.real_queue import RealQueue
from counterboost.practice.simulation.compiled import SHORT_WAY, departure_times
from counterboost.practice.simulation.sampling import counter_discipline, gamma_boost_discipline
from counterboost.practice.simulation.simulation import simulate
from counterboost.strategies import policies, shapes
from support import REFERENCE, TIE

QUEUE, POLICY = example("contextual-queue").workload, example("contextual-queue").policy
PERVERSE = Policy(POLICY.values, 1, short_boosts={"default": -3, "22": 6})
JOBS = 3_000_000


FAR_REACHING = Policy([30, 0, 12, 3.5, 0, 21, 9, 30], 1)


@pytest.mark.parametrize(
    "policy",
    [fcfs(2), Policy([3, 0]), POLICY, PERVERSE, example("wide-window").policy, None, FAR_REACHING],
)
def test_the_same_order_of_service_as_ciw(policy):
    random, count, window = np.random.default_rng(5), 1500, policy.window if policy else 0
    types = (random.random(count + window) < 1 / 3).astype(int).tolist()
    gaps = random.exponential(1 / 0.85, count)
    arrivals, sizes = gaps.cumsum(), random.exponential([(0.5, 2)[t] for t in types[window:]])
    times = [float(boost) for boost in gamma_boost_times(QUEUE)]

    def choose(waiting, now):
        def key(job):
            n = job.id_number - 1
            if policy is None:
                return arrivals[n] - times[types[n]], -n
            newest = min(n + window, int(np.searchsorted(arrivals, now + 1e-9)) - 1)
            return n - policy.boost_of(tuple(types[n : newest + window + 1][::-1])).to_sympy(), -n

        return min(waiting, key=key)

    class Given(ciw.dists.Distribution):
        def sample(self, t=None, ind=None):
            return float(sizes[ind.id_number - 1])

    network = ciw.create_network(
        arrival_distributions=[ciw.dists.Sequential([*gaps.tolist(), float("inf")])],
        service_distributions=[Given()],
        number_of_servers=[1],
        service_disciplines=[choose],
    )
    theirs = ciw.Simulation(network)
    theirs.simulate_until_max_customers(count)
    records = sorted(theirs.get_all_records(), key=lambda record: record.exit_date)
    discipline = counter_discipline(policy) if policy else gamma_boost_discipline(QUEUE)
    ours = departure_times(arrivals, sizes, types, discipline)
    assert np.argsort(ours).tolist() == [record.id_number - 1 for record in records]
    assert np.sort(ours) == pytest.approx([record.exit_date for record in records])


@pytest.mark.parametrize(("spread", "least", "most"), [(4, 1, 12), (5 * SHORT_WAY, 30, 40)])
@given(st.data())
def test_the_compiled_queue_equals_service_order(spread, least, most, data):
    policy = data.draw(policies(*data.draw(shapes(32)), spread))
    jobs = data.draw(st.lists(st.integers(1, policy.types), min_size=least, max_size=most))
    jobs = [1] * policy.window + jobs  # so that the unknown past is of type 1 either way
    types, count = [0] * policy.window + [job - 1 for job in jobs], len(jobs)
    departures = departure_times([0] * count, [1] * count, types, counter_discipline(policy))
    assert np.argsort(departures).tolist() == policy.service_order(jobs)


@pytest.mark.parametrize("importance_sampling", [False, True])
def test_the_published_fcfs_tail(importance_sampling):
    queue = RealQueue(0.4, [(0.8, exponential(0.5)), (0.2, exponential(3))])
    published = REFERENCE["published_fcfs_tail"]["probability_response_exceeds"]
    options = {"times": list(published), "importance_sampling": importance_sampling}
    runs = [simulate(queue, fcfs(2), jobs=JOBS // 2, seed=seed, **options) for seed in range(4)]
    for *points, expected in zip(*(run.points for run in runs), published.values(), strict=True):
        value, error = np.mean([point.policy for point in points], axis=0) / [1, 2]
        assert abs(value - expected) < 1.6 * error < 0.1 * expected
        assert all(point.ratio == (1, 0) for point in points)


MIXED = RealQueue(
    0.6,
    [
        (0.3, deterministic(40)),
        (0.2, uniform(10, 300)),
        (0.2, phase_type([1, 0], [[-0.01, 0.005], [0.002, -0.006]])),
        (0.2, erlang(60, 3)),
        (0.1, discrete([0, 20, 400], [1, 2, 1])),
    ],
)
MANY_PHASES = RealQueue(0.6, [(0.5, erlang(1, 10_000)), (0.5, deterministic(3))])


@pytest.mark.parametrize(
    ("queue", "policy"),
    [
        (QUEUE, None),
        (QUEUE, "gamma-boost"),
        (QUEUE, POLICY),
        (MIXED, None),
        (MANY_PHASES, Policy([2, 0])),
    ],
)
def test_deep_in_the_tail_the_queue_has_the_exact_prefactors(queue, policy):
    run = simulate(queue, policy, jobs=JOBS)
    time, _, (value, error), _ = run.points[-1]
    assert (run.verdict, value < 1e-5) == ("holds", True)
    assert (
        abs(value - float(queue.fcfs_prefactor * sympy.exp(-queue.decay_rate * time))) < 2 * error
    )
    assert run.against(run.exact_ratio * sympy.Rational(21, 20)).verdict == "refuted"


def test_short_contexts_move_the_start_of_the_tail_but_not_its_limit():
    usual, perverse = (simulate(QUEUE, p, jobs=JOBS, times=[2, 400]) for p in (POLICY, PERVERSE))
    assert (usual.verdict, perverse.verdict) == ("holds", "holds")
    first, second = usual.points[0].ratio, perverse.points[0].ratio
    assert abs(first.value - second.value) > 2 * (first.error + second.error)


def test_the_intervals_cover_about_as_often_as_they_say():
    queue = RealQueue(0.8, [(1, exponential(1))])  # P[R > t] = e^(−t/5), and jobs are correlated
    runs = (
        simulate(queue, jobs=100_000, seed=s, times=[10], importance_sampling=False)
        for s in range(60)
    )
    covered = sum(
        abs(run.points[0].policy.value - np.exp(-2)) < run.points[0].policy.error for run in runs
    )
    assert 52 <= covered <= 60


def test_a_run_that_cannot_tell_says_so():
    assert simulate(QUEUE, jobs=64).verdict == "undecided"
    assert (
        simulate(QUEUE, jobs=100_000, times=[200], importance_sampling=False).verdict == "undecided"
    )
    assert simulate(QUEUE, jobs=1_000_000, times=[0.5]).verdict == "undecided"


def test_a_fast_loop_among_phases_is_refused():
    def looping(rate):  # 2·rate visits on average
        return RealQueue(0.5, [(1, phase_type([1, 0], [[-rate, rate], [rate - 1, -rate]]))])

    assert simulate(looping(20), jobs=1000).jobs >= 960
    # With a rate of 30, only the queue tilted by γ is past the limit.
    for rate in (30, 10**9):
        with pytest.raises(BadInput, match="visits over 100 phases"):
            simulate(looping(rate), jobs=1000)
    with pytest.raises(BadInput, match="may visit over 100 phases"):  # the balls cannot tell
        simulate(looping(10**100), jobs=1000)


def test_seeds():
    first, again, other = (
        simulate(QUEUE, jobs=100_000, seed=s, times=[5]).points for s in (1, 1, 2)
    )
    assert first == again != other


@pytest.mark.parametrize(
    ("workload", "options", "cause"),
    [
        (TIE, {}, "real queue"),
        (QUEUE.at_load("0.99999"), {}, "busy periods"),
        (QUEUE, {"times": [-1]}, "times"),
        (QUEUE, {"times": ["1e400"]}, "times"),
        (QUEUE, {"jobs": 0}, "jobs"),
        (QUEUE, {"policy": "boost"}, "gamma-boost"),
    ],
)
def test_refusals(workload, options, cause):
    with pytest.raises(BadInput, match=cause):
        simulate(workload, **options)
