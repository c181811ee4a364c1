"""Laws in the field's own terms, and numbers as fitting tools print them."""

import re
from random import Random

import mpmath
import numpy as np
import pytest
from flint import arb
from numba import njit

import counterboost as cb
from counterboost.exact.convert import real
from counterboost.exact.precision import working_precision
from counterboost.formats.instance_reader import parse_instance
from counterboost.formats.instance_writer import instance_text
from counterboost.practice.laws.decay import to_ball
from counterboost.practice.laws.phase_type import DensePhaseType, PhaseType
from counterboost.practice.simulation.compiled import _draw_job
from counterboost.practice.simulation.sampling import sampler
from support import ROOT, case

STATED = ["absorbing-state", "coxian", "gamma", "hyperexponential", "triangular", "row-vector"]
STATED += ["printed-phase-type", "bimodal"]


@pytest.mark.parametrize("name", [*STATED, "rates", "thirds"])
def test_a_case_has_its_stated_values_however_it_is_saved(name):
    text = (ROOT / "tests" / "cases" / f"{name}.toml").read_text("utf-8")
    queue, comment = case(name).workload, text.partition("\n")[0]
    found = re.findall(r"(γ =|ratio|N\*\(1,2\) =) ([\d.]*\d)", comment)
    assert found or name == "thirds"
    for what, stated in found:
        ours = {"γ": queue.decay_rate, "r": cb.optimal_ratio(queue), "N": cb.n_star(queue)[0][1]}
        assert real(ours[what[0]]).round_half_up(len(stated.partition(".")[2])) == real(stated)
    written = instance_text(case(name))
    for data in (text.upper().replace("\n", "\r\n").encode("utf-16"), written.encode()):
        assert instance_text(parse_instance(data)) == written


def phase_density(initial, generator):
    matrix = mpmath.matrix(generator)
    return lambda t: -sum(mpmath.matrix([initial]) * mpmath.expm(matrix * t) * matrix)


def triangle(a, c, b):
    return lambda t: 2 / (b - a) * ((t - a) / (c - a) if t < c else (b - t) / (b - c))


SHAPE = mpmath.mpf(3) / 5
DENSITIES = [
    (
        cb.gamma(0.6, rate=2),
        lambda t: 2 * (2 * t) ** (SHAPE - 1) / mpmath.exp(2 * t) / mpmath.gamma(SHAPE),
        [0, 1e-9, 1, 90],
    ),
    (cb.erlang(rate=2, phases=3), lambda t: 4 * t**2 / mpmath.exp(2 * t), [0, 5, 90]),
    (cb.coxian([4, 2], [0.25, 1]), phase_density([1, 0], [[-4, 3], [0, -2]]), [0, 3, 60]),
    (
        cb.hyperexponential(rates=[4, 2], weights=[0.25, 0.75]),
        lambda t: mpmath.exp(-4 * t) + 1.5 * mpmath.exp(-2 * t),
        [0, 5, 90],
    ),
    (cb.triangular(1, 2, 5), triangle(1, 2, 5), [1, 2, 5]),
    (cb.triangular(0, 0, 2), triangle(0, 0, 2), [0, 2]),
    (cb.triangular(1, 3, 3), triangle(1, 3, 3), [1, 3]),
]


@pytest.mark.parametrize(("law", "density", "cuts"), DENSITIES, ids=range(len(DENSITIES)))
def test_the_transform_and_the_moments_against_integration(law, density, cuts):
    def mean_of(f):
        return pytest.approx(float(mpmath.quad(lambda t: f(t) * density(t), cuts)), rel=1e-9)

    expected = mean_of(lambda t: mpmath.exp(t / 2))
    with working_precision(100):
        assert float(law.transform(arb(0.5), to_ball)) == expected
    assert law.float_transform(np.array([0.5]))[0] == expected
    assert list(map(float, law.moments())) == [mean_of(lambda t: t), mean_of(lambda t: t * t)]


def random_generator(phases):
    random = Random(phases)
    rates = [[random.randint(0, 9) for _ in range(phases)] for _ in range(phases)]
    for i, row in enumerate(rates):
        row[i] = -sum(row) - random.randint(phases, 9 * phases)
    return [f"1/{phases}"] * phases, rates


DENSE = cb.phase_type(*random_generator(24))
WITH_ATOM = cb.phase_type([0.75, 0.25], [[-1, 1], [0, 0]])


@njit
def draw_sizes(random, arrays, tilt, decay, sizes):
    for n in range(len(sizes)):
        sizes[n] = _draw_job(random, arrays, tilt, decay)[1]
    return sizes


@pytest.mark.parametrize("law", [*(law for law, *_ in DENSITIES), DENSE, WITH_ATOM])
def test_the_sampler_against_the_moments(law):
    queue, random = cb.RealQueue(0.7, [(1, law)]), np.random.default_rng(1)
    arrays, unit = tuple(sampler(queue)), float(queue.mean_size)
    decay = float(queue.gamma) * unit
    plain, tilted = (draw_sizes(random, arrays, tilt, decay, np.empty(20_000)) for tilt in (0, 1))
    for sample, mean in (
        (plain, 1),
        (plain**2, float(queue.second_moment) / unit**2),
        (np.exp(-decay * tilted), 1 / float(queue.transforms[0])),
    ):
        assert abs(sample.mean() - mean) < 4 * sample.std() / len(sample) ** 0.5


@pytest.mark.parametrize("name", STATED[:5])
def test_each_law_is_simulated_and_replayed(name):
    instance = cb.Instance(case(name).workload, cb.Policy([0, 2]))
    assert cb.simulate(instance.workload, jobs=2_000_000).verdict == "holds"
    assert cb.verify(instance, only=["optimality", "heavy-traffic"]).verdict == "holds"


@pytest.mark.parametrize("phases", [1, 2, 3, 7])
def test_determinants_equal_elimination(phases):
    literal = cb.phase_type(*random_generator(phases))
    fast = DensePhaseType(literal.initial, literal.generator)
    assert (type(literal), type(DENSE)) == (PhaseType, DensePhaseType)
    assert fast.moments() == literal.moments()
    for x in (real(f"{n} + 1/7") for n in range(-2, 100, 3)):
        finite = all(margin > 0 for margin in literal.margins(x, real))
        assert fast.transform(x, real) == literal.transform(x, real)
        assert all(margin > 0 for margin in fast.margins(x, real)) == finite
        assert all(margin > 0 for margin in fast.margins(x.ball(99), to_ball)) == finite
        floats = [law.float_transform(np.array([float(x)]))[0] for law in (fast, literal)]
        assert floats[0] == pytest.approx(floats[1])


@pytest.mark.parametrize(("stiffness", "eigenvalues_do"), [(1, True), (10**12, False)])
def test_a_dense_transform_off_the_real_line(stiffness, eigenvalues_do):
    initial, rates = random_generator(24)
    rates[::2] = ([stiffness * rate for rate in row] for row in rates[::2])
    law, points = cb.phase_type(initial, rates), 3 - 0.5j * np.arange(200)
    literal = PhaseType(law.initial, law.generator).float_transform(points)
    assert law.float_transform(points) == pytest.approx(literal, rel=1e-11)
    assert (law._by_eigenvalues(points) == pytest.approx(literal, rel=1e-11)) == eigenvalues_do


def test_two_hundred_phases():
    chain = cb.coxian([200] * 200, [0] * 199 + [1])
    ours, erlang = (
        cb.RealQueue(0.8, [(0.5, law), (0.5, cb.exponential(3))])
        for law in (chain, cb.erlang(1, 200))
    )
    assert cb.optimal_ratio(ours).evalf(30) == cb.optimal_ratio(erlang).evalf(30)
    assert cb.simulate(ours, jobs=400_000).verdict == "holds"
    with pytest.raises(cb.BadInput, match="limit of 200"):
        cb.phase_type([1] + [0] * 200, -np.eye(201))


def test_other_ways_to_say_the_same():
    assert cb.exponential(rate=4) == cb.exponential(0.25, rate=4) == cb.gamma(1, rate=4)
    assert cb.exponential(1 / 3, rate=3) == cb.exponential("1/3")
    assert cb.erlang(rate=2, phases=3) == cb.gamma(3, scale=0.5) == cb.erlang(1.5, 3)
    assert cb.discrete([1, 99], [1, 0]) == cb.deterministic(1)
    assert WITH_ATOM.moments() == (real("3/4"), real("3/2"))
    types = [(1, cb.exponential(2))]
    assert cb.RealQueue(0.5, types, arrival_rate=0.25).load == cb.RealQueue(0.5, types).load


@pytest.mark.parametrize("first", [1, 1.0])
def test_tiny_entries(first):
    law = cb.phase_type([first, 1e-102], [[-2, 1e-102], [1e-102, -3]])
    queue = cb.RealQueue(0.5, [(0.5, law), (0.5, cb.exponential(0.5))])
    assert real(queue.decay_rate).fixed(50) == real(1).fixed(50)
    assert "1 + 1e-102" in queue.notes[0]


@pytest.mark.parametrize(
    "weights",
    [[2 / 3, 1 / 3], ["0.333"] * 3, ["0.167"] * 6, [0.667, "1/3"], np.full(3, 1 / 3, np.float32)],
    ids=str,
)
def test_rounded_weights_are_scaled_with_a_note(weights):
    workload = cb.Workload(weights, [2] * len(weights))
    assert (sum(workload.probabilities), len(workload.notes)) == (1, 1)


def test_weights_that_a_program_has_normalised():
    random = np.random.default_rng(0)
    for kind in (np.float32, np.float64) * 50:
        weights = random.random(5).astype(kind)
        assert sum(cb.Workload(weights / weights.sum(), [2] * 5).probabilities) == 1


def test_notes_stay_with_the_numbers():
    assert case("thirds").workload.probabilities == cb.Workload(["1/3"] * 3, [2] * 3).probabilities
    assert "1 − 0.001" in case("thirds").notes[0]
    assert cb.Workload([0.25, 0.75], [2, 3]).notes == ()
    assert case("printed-phase-type").workload.at_load(0.5).notes[0].startswith("type 1: ")
    law = cb.phase_type([1, 0, 0], [[-1.0, 0.3334, 0.6667], [0, -1, 0], [0, 0, -2]])
    assert (law.exits[0], len(law.notes)) == (0, 1)
    result = cb.replay(case("thirds"))
    assert '["1/3", "1/3", "1/3"]' in cb.certificate_text(result)
    assert all(text in cb.report_html(result) for text in ("1 − 0.001", "1/3"))


@pytest.mark.parametrize(
    ("make", "cause"),
    [
        (lambda: cb.Workload([0.5, 0.4], [2, 2]), "not 0.9"),
        (lambda: cb.Workload(["333/1000"] * 3, [2] * 3), "not 0.999"),
        (lambda: cb.Workload(["0.3330"] * 3, [2] * 3), "not 0.999"),
        (lambda: cb.Workload([0.33] * 3, [2] * 3), "not 0.99"),
        (lambda: cb.Workload(["1/3", "1/2"], [2, 2]), "not 5/6"),
        (lambda: cb.phase_type([1, 0], [[-1.0, 1.01], [0, -1]]), "more than 0: 0.01"),
        (lambda: cb.phase_type([1, 0], [[-1000, 1001], [0, -1]]), "more than 0: 1"),
        (lambda: cb.phase_type([0, 1], [[-1, 1], [0, 0]]), "none has a size"),
        (lambda: cb.exponential(2, rate=2), "mean and rate disagree"),
        (lambda: cb.exponential(), "give mean or rate"),
        (lambda: cb.gamma(2, scale=1, rate=2), "scale and rate disagree"),
        (lambda: cb.RealQueue(0.5, [(1, cb.exponential(1))], arrival_rate=0.6), "disagree"),
        (
            lambda: cb.RealQueue(types=[(1, cb.exponential(1))], arrival_rate=2),
            "arrival_rate.*not 2",
        ),
        (lambda: cb.hyperexponential(1, rates=[1], weights=[1]), "or else"),
        (lambda: cb.hyperexponential(rates=[1, 2], weights=[0.5, 0.4]), "not 0.9"),
        (lambda: cb.coxian([1, 2], [0.5, 0.5]), "last is 1"),
        (lambda: cb.coxian([1, 2], [1]), "2 rates but 1"),
        (lambda: cb.triangular(1, 4, 3), "mode"),
        *(
            (lambda name=name: parse_instance(QUEUE % name), "not light-tailed")
            for name in (b"Log-Normal", b"lnorm", b"pareto2", b"log_logistic")
        ),
    ],
)
def test_refusals(make, cause):
    with pytest.raises(cb.BadInput, match=cause):
        make()


QUEUE = b'[workload]\nload = 0.5\ntypes = [{ probability = 1, size = { law = "%s", mu = 1 } }]'
