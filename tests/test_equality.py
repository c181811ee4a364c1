"""Our values are equal when they hold the same numbers, and they print as what they are."""

import pickle
from dataclasses import replace
from fractions import Fraction
from math import trunc

import pytest
import sympy
from hypothesis import given, settings
from hypothesis import strategies as st

import counterboost as cb
from counterboost import strategies
from counterboost.examples import EXAMPLES
from support import TIE

PUBLIC = {name: getattr(cb, name) for name in cb.__all__}


def first_boost(start, target=9):
    return cb.Procedure(cb.Policy([start]), cb.Policy([target])).state.boost(0)


def test_vectors_of_two_runs_compare_by_value():
    low, high, same = first_boost("1/3"), first_boost("7/3"), first_boost("1/3", 5)
    assert (low == high, low < high, high < low, low > high, low <= same) == (0, 1, 0, 0, 1)
    assert len({low, high, same, low + 2}) == 2 and hash(low) == hash(Fraction(1, 3))
    for combine in (lambda: low - high, lambda: low + high):
        with pytest.raises(cb.BadInput, match="different bases"):
            combine()
    assert low - first_boost("1/3") == 0  # another run, but the same basis


def test_vectors_that_are_written_differently_are_equal_if_their_values_are():
    state = cb.Procedure(cb.Policy(["sqrt(2)", "1 + sqrt(2)"]), cb.Policy([5, 7])).state
    first, second = state.boosts
    assert first + 1 == second and hash(first + 1) == hash(second)
    assert first + 1 + Fraction(1, 10**80) != second


def test_a_vector_is_formatted_and_rounded_as_sympys_numbers_are():
    vector = cb.replay(cb.example()).steps[1].after.boost(0)
    assert (f"{vector:.3f}", f"{vector}") == ("12.310", str(vector))
    for convert in (round, lambda x: round(x, 2), int, trunc, lambda x: int(-x)):
        assert convert(vector) == convert(vector.to_sympy())


def copies(value):
    yield pickle.loads(pickle.dumps(value))
    if not repr(value).startswith("<"):
        yield eval(repr(value), dict(PUBLIC))  # noqa: S307


def check_copies(value):
    for twin in copies(value):
        assert twin is not value and twin == value and hash(twin) == hash(value)


@settings(max_examples=60)
@given(st.one_of(strategies.single_swaps(), strategies.real_queues(), strategies.policies(2, 1)))
def test_a_drawn_value_equals_its_copies(value):
    check_copies(value)


@pytest.mark.parametrize("name", EXAMPLES)
def test_an_example_equals_its_copies_and_no_other(name):
    instance = cb.example(name)
    for value in (instance, instance.workload, cb.gamma_counterboost(instance.workload)):
        check_copies(value)
    assert [other for other in EXAMPLES if replace(cb.example(other), name=name) == instance] == [
        name
    ]


def test_what_makes_two_values_differ():
    def queue(load=0.5, mean=1, names=None):
        return cb.RealQueue(load, [(1, cb.exponential(mean))], names=names)

    plain, short = cb.fcfs(2).widened(1), cb.Policy([0] * 8, 1, short_boosts={"11": 1})
    values = [
        *(cb.Policy(x) for x in ([1, 0], [2, 1], [sympy.pi, 0], [0] * 8)),
        *(plain, short, cb.Policy([0] * 8, 1, short_boosts={"default": 1})),
        *(TIE, cb.Workload(["2/3", "1/3"], [1.5, "3 + 1e-90"]), cb.Workload([1], [2])),
        *(queue(), queue(load=0.6), queue(mean=2), queue(names=["a"])),
        cb.RealQueue.from_samples([1, 2], buckets=1, load=0.5),
        *(cb.Instance(None, plain, target=x) for x in ([1, 0], [2, 0])),
        *(cb.Instance(TIE, plain, **{key: 1}) for key in ("digits", "shift", "q")),
    ]
    assert [values.index(value) for value in values] == list(range(len(values)))
    for value in values:
        check_copies(value)
    assert cb.Policy([0.5, 1]) == cb.Policy(["1/2", 1.0]) != [0.5, 1]
    assert cb.Instance(TIE, q=0.001) == cb.Instance(TIE, q="1/1000")


def test_an_equal_workload_is_no_stand_in():
    for _ in range(2):
        assert cb.replay(cb.Instance(cb.Workload([1], [2]), cb.fcfs(1))).stand_in is None


@pytest.mark.parametrize("text", ["1 + sqrt(2)", "sqrt(2) - sqrt(3)", "-sqrt(2)/3", "-1/2"])
def test_an_algebraic_number_keeps_its_brackets(text):
    a, x = cb.algebraic_number(text), sympy.Symbol("x")
    theirs = sympy.AlgebraicNumber(sympy.sympify(text))
    assert isinstance(a, sympy.AlgebraicNumber) and pickle.loads(pickle.dumps(a)) == a
    assert (a == theirs, theirs == a, hash(a), a - theirs) == (True, True, hash(theirs), 0)
    assert a != cb.algebraic_number("sqrt(5)")
    for form in (2 * a, -a, a**2, 1 / a, 3 - a, x * a, x / a):
        assert sympy.simplify(sympy.sympify(str(form)) - form.subs(a, a.as_expr())) == 0
        if a.as_expr().is_Add and not sympy.denom(form).has(a):
            assert r"\left(" in sympy.latex(form) and "(" in sympy.pretty(form)
    assert "(" in sympy.pretty(a**2) or "⎛" in sympy.pretty(a**2)


def test_a_small_decay_rate_has_a_power_of_ten():
    queue = cb.RealQueue(0.8, [(1, cb.deterministic(10000))])
    assert sympy.latex(queue.decay_rate) == r"4.30842209784259\ldots \cdot 10^{-5}"
    assert sympy.latex(queue.decay_rate**2).endswith(r"10^{-5}\right)^{2}")
    assert repr(queue.gamma) == "4.30842209784259e-5…"


def test_a_verification_prints_on_one_line():
    assert repr(cb.verify(only=["i4", "i5"])) == "<Verification of 2 claims: holds>"
    bare = cb.Instance(None, cb.Policy([0, 2]), target=[1.5, 0])
    assert repr(cb.verify(bare, only="optimality")).endswith("not shown to hold: optimality>")
