"""The rule that notices departures: its formula, its simulation, and its place among the others."""

import json
from fractions import Fraction

import numpy as np
import pytest
import sympy
from hypothesis import given, settings
from hypothesis import strategies as st
from typer.testing import CliRunner

import counterboost as cb
from counterboost.cli.main import app
from counterboost.exact.convert import real
from counterboost.paper.model.workload import Scalars
from counterboost.practice.laws.gamma_boost import gamma_boost_ratio
from counterboost.practice.simulation.compiled import departure_times
from counterboost.practice.simulation.departure_aware import formula
from counterboost.practice.simulation.sampling import departure_aware_discipline


def queue_of(rate, share):
    types = [(share, cb.exponential(rate=3)), (1 - share, cb.exponential(rate=1.5))]
    return cb.RealQueue(types=types, arrival_rate=rate)


AT_THE_TIE, AWAY = queue_of(1, Fraction(2, 3)), queue_of(0.8, Fraction(1, 2))


def test_the_formula_derived_in_symbols():
    """Deep in the tail, the job in service arrived while sizes were tilted by e^(γx)."""
    gamma, x, gap, nu, nu_1, nu_2, rate, w = sympy.symbols("γ x g ν ν1 ν2 λ w", positive=True)

    def integral(f, variable, start=0):
        return sympy.integrate(sympy.powsimp(sympy.expand(f)), (variable, start, sympy.oo))

    tilted = (nu + gamma) * sympy.exp(-(nu + gamma) * x) * sympy.exp(gamma * x)
    # A type's share of the server's time with more than `gap` of its work left.
    outlasts = integral(integral(tilted, x, gap), gap, x).subs(x, gap)
    quiet = sympy.factor(outlasts) * rate * sympy.exp(-rate * gap)
    # The passed job waits for one more. The passer spares one, whose work the gap had drained.
    terms = [
        outlasts.subs(gap, 0),
        integral(quiet, gap),
        integral(quiet * sympy.exp(-gamma * gap), gap),
    ]

    field = sympy.QQ.frac_field(gamma, nu_1, nu_2, w)
    p, nus = [w / (1 + w), 1 / (1 + w)], [nu_1, nu_2]
    S1, S2 = (integral(tilted, x).subs(nu, value) for value in nus)
    S = p[0] * S1 + p[1] * S2
    busy, lost, gained = (
        sum(c * term.subs({nu: value, rate: gamma / (S - 1)}) for c, value in zip(p, nus))
        for term in terms
    )
    derived = 1 + p[0] * p[1] * (S2 * (S1 - 1) * lost - S1 * (S2 - 1) * gained) / busy / S
    assert field(derived) == field(formula(Scalars(p, [S1, S2])))


def test_the_two_known_values():
    assert cb.departure_aware_ratio(AT_THE_TIE) == sympy.Rational(293, 300)
    assert real(cb.departure_aware_ratio(AWAY)).fixed(4) == "0.9856"
    assert (cb.optimal_ratio(AT_THE_TIE), cb.optimal_ratio(AWAY)) == (1, 1)
    assert cb.departure_aware_ratio(cb.RealQueue("4/9", AT_THE_TIE.mix[::-1])) * 300 == 293


@pytest.mark.parametrize("queue", [AT_THE_TIE, AWAY])
def test_the_simulation_tells_the_rule_from_gamma_counterboost(queue):
    run = cb.simulate(queue, "departure-aware", jobs=4_000_000)
    assert (run.verdict, run.against(1).verdict) == ("holds", "refuted")
    assert run.resolution < 1 - run.exact_ratio


def literal_departures(arrivals, sizes, means):
    """Event by event. A departure comes before an arrival at the same time."""
    waiting, left, passers, serving, ends = [], {}, set(), None, 0
    for job, time in enumerate([*arrivals, float("inf")]):
        while serving is not None and ends <= time:
            left[serving], serving = ends, waiting.pop(0) if waiting else None
            ends += 0 if serving is None else sizes[serving]
        if job == len(arrivals):
            break
        quiet = not any(arrivals[job - 1] < gone <= time for gone in left.values())
        if serving is None:
            serving, ends = job, time + sizes[job]
        elif job - 1 in set(waiting) - passers and quiet and means[job] < means[job - 1]:
            waiting.insert(-1, job)
            passers.add(job)
        else:
            waiting.append(job)
    return [left[job] for job in range(len(arrivals))]


THREE = cb.RealQueue(0.5, [("1/3", cb.uniform(0, high)) for high in (4, 2, 6)])


@settings(max_examples=150)
@given(st.lists(st.tuples(st.integers(0, 2), st.integers(0, 4), st.integers(1, 6)), min_size=1))
def test_the_compiled_rule_equals_the_literal_one(jobs):
    types, gaps, sizes = zip(*jobs)
    arrivals, means = np.cumsum(gaps).tolist(), [(2, 1, 3)[job] for job in types]
    compiled = departure_times(arrivals, sizes, types, departure_aware_discipline(THREE))
    assert compiled.tolist() == literal_departures(arrivals, sizes, means)


@given(*(st.integers(1, 99).map(lambda n: Fraction(n, 100)) for _ in range(3)))
def test_it_never_beats_gamma_boost(load, share, size):
    queue = cb.RealQueue(load, [(share, cb.exponential(size)), (1 - share, cb.exponential(1))])
    assert cb.sign(cb.departure_aware_ratio(queue) - gamma_boost_ratio(queue).to_sympy()) > 0


def test_on_the_command_line_with_and_without_a_formula(tmp_path, shared_runs):
    def simulate(name, *options):
        line = ["simulate", name, "--policy", "departure-aware", "--jobs", "500000", *options]
        return CliRunner().invoke(app, line)

    cb.save_instance(cb.Instance(AT_THE_TIE), tmp_path / "w.toml")
    assert (
        json.loads(simulate(str(tmp_path / "w.toml"), "--json").stdout)["exact_ratio"]["exact"]
        == "293/300"
    )
    other = simulate("setting-a", "--plot", str(tmp_path / "tail.png"))
    assert (other.exit_code, "there is no formula" in other.stdout) == (3, True)
    assert json.loads(simulate("setting-a", "--json").stdout)["exact_ratio"] is None
    assert simulate("setting-a", "--expect", "0.5").exit_code == 3
    with pytest.raises(cb.BadInput, match="no formula"):
        cb.departure_aware_ratio(THREE)
