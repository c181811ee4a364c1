"""What is printed can be pasted back, or else does not look like code."""

import ast
from dataclasses import replace
from fractions import Fraction

import pytest
import sympy
from hypothesis import Phase, given, settings
from hypothesis import strategies as st

import counterboost as cb
from counterboost import strategies
from counterboost.exact.convert import real
from counterboost.examples import EXAMPLES
from support import TIE

NAMES = {name: getattr(cb, name) for name in cb.__all__}


def pasted(text):
    return eval(text, dict(NAMES))  # noqa: S307


def facts(value):
    """All that the value is, found without its repr."""
    if isinstance(value, cb.Instance):
        parts = map(facts, (value.workload, value.policy, value.swapped))
        numbers = value.digits, value.shift, value.q, *(value.target or ())
        return *parts, value.name, [x and real(x) for x in numbers]
    if isinstance(value, cb.RealQueue):
        return value.rho, value.given_by_rate, value.mix, value.names
    if isinstance(value, cb.Workload):
        return value.probabilities, value.transforms
    if isinstance(value, cb.Policy):
        return value.boosts, value.contexts, value.short_values
    return value


KINDS = {
    "workload": strategies.workloads(),
    "policy": strategies.shapes().flatmap(lambda shape: strategies.policies(*shape)),
    "law": strategies.real_queues(types=1).map(lambda queue: queue.laws[0]),
    "queue": strategies.real_queues(),
    "instance": strategies.instances() | strategies.single_swaps(),
    "named": st.builds(replace, strategies.instances(), name=st.text(), q=st.fractions(0, 1)),
    "best": strategies.workloads(2).map(lambda w: cb.gamma_counterboost(w).widened(1)),
}


@pytest.mark.parametrize("kind", KINDS)
@given(data=st.data())
def test_a_repr_rebuilds_its_value_exactly(kind, data):
    value = data.draw(KINDS[kind])
    assert facts(pasted(repr(value))) == facts(value)


@pytest.mark.parametrize(
    "value",
    [
        *map(cb.example, EXAMPLES),
        cb.Policy([Fraction(8, 3), Fraction(5, 3)]),
        cb.RealQueue(types=[(1, cb.weibull(2, "sqrt(2)"))], arrival_rate=0.1, names=["1/3"]),
        cb.Instance(None, cb.fcfs(2), target=[Fraction(1, 3), sympy.sqrt(2)], shift=2.5, digits=3),
    ],
    ids=lambda _: "",
)
def test_awkward_values_too(value):
    assert facts(pasted(repr(value))) == facts(value)


@pytest.mark.parametrize("kind", ["instance", "law", "queue"])
def test_the_case_that_hypothesis_prints_is_the_one_that_failed(kind):
    seen = []

    @settings(max_examples=5, phases=[Phase.generate])
    @given(st.composite(lambda draw: draw(KINDS[kind]))())
    def fails(value):
        seen.append(value)
        raise ValueError

    with pytest.raises(ValueError) as caught:
        fails()
    printed = caught.value.__notes__[0].partition("fails(")[2]
    assert facts(pasted(f"dict({printed}")["value"]) == facts(seen[-1])


MEASURED = cb.RealQueue.from_samples([1, 2, 7], ["a", "a", "b"], load=0.5)


@pytest.mark.parametrize(
    "value",
    [
        MEASURED,
        MEASURED.laws[0],
        cb.Instance(MEASURED, cb.gamma_counterboost(MEASURED)),
        cb.discrete(range(4000)),
        cb.Policy([Fraction(1, 3)] * 3125, window=2),
        cb.Policy([sympy.pi, 0]),
        cb.Policy(["1e5000", 0]),
        cb.Policy(cb.gamma_counterboost(TIE).values[:1]),
        cb.Workload(["1/2", "1/2"], [sympy.Symbol("s"), 3]),
        cb.Instance(TIE, q="no number"),
    ],
    ids=lambda _: "",
)
def test_what_cannot_be_rebuilt_does_not_look_like_code(value):
    assert repr(value).startswith("<") and len(repr(value)) < 1000
    with pytest.raises(SyntaxError):
        ast.parse(repr(value))
