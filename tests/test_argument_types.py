"""Each argument of the API, in each of Python's usual types, gives the same result."""

import warnings
from decimal import Decimal
from fractions import Fraction

import mpmath
import numpy as np
import pytest
import sympy
from hypothesis import given, settings
from hypothesis import strategies as st

import counterboost as cb
from counterboost.formats.instance_writer import instance_text
from support import TIE

FLOATS = [float, np.float16, np.float32, np.float64, np.longdouble, mpmath.mpf, sympy.Float]
SCALARS = [*FLOATS, Fraction, Decimal, str, sympy.Rational, np.array]
INTEGERS = [int, np.int8, np.uint8, np.int32, np.int64, np.uint64, sympy.Integer]
QUEUE = cb.example("two-exponentials").workload


def as_matrix(rows):
    with warnings.catch_warnings(action="ignore"):
        return np.matrix(rows)


CONTAINERS = [np.array, lambda x: np.array(x, np.float32), as_matrix, sympy.Matrix, tuple, iter]


def retyped(value):
    """The same small number, list or matrix, in some other type."""
    if not isinstance(value, list):
        kinds = SCALARS + INTEGERS * (value == int(value) and value >= 0)
        return st.sampled_from(kinds).map(lambda kind: kind(value))
    itemwise = st.tuples(*map(retyped, value)).map(list)
    return itemwise | st.sampled_from(CONTAINERS).map(lambda kind: kind(value))


def policy(*arguments):
    return cb.Policy(*arguments).boosts


def saved(*arguments, **keys):
    return instance_text(cb.Instance(*arguments, **keys))


def law(make, *keys):
    def build(*values):
        made = make(**dict(zip(keys, values))) if keys else make(*values)
        return saved(cb.RealQueue(0.5, [(1, made)]))

    return build


def replayed(digits, shift, target):
    instance = cb.Instance(None, cb.Policy([0, 2]), digits=digits, shift=shift, target=target)
    return cb.replay(instance).events, instance_text(instance)


CALLS = {
    "numbers": (lambda x: (cb.sign(x), cb.floor(x), cb.fractional_part(x)), -2.25),
    "algebraic_number": (cb.algebraic_number, 2.25),
    "Workload": (lambda p, s: saved(cb.Workload(p, s)), [0.25, 0.75], [1.5, 3]),
    "Policy": (policy, [0, 1, 2, 3, 0.5, 1, 0, 1], 1, 2),
    "by name": (lambda b, m, d: policy({"default": b}, m, d, {"11": b}), 0.5, 1, 2),
    "widened": (lambda m, d: cb.fcfs(d).widened(m).table, 1, 2),
    "service_order": (cb.Policy([1, 0]).service_order, [2, 2, 1]),
    "rationalise": (lambda n: cb.rationalise(cb.Policy(["1/3", 0]), n).boosts, 3),
    "perturb": (lambda c: cb.perturb(cb.fcfs(2), cb.fcfs(2), c)[1].boosts, 2.5),
    "Instance": (replayed, 2, 7, [1.5, 0]),
    "order_cost": (lambda a, b: cb.order_cost(TIE, a, b), [2, 1], [1, 0]),
    "expected_cost": (lambda n: cb.expected_cost(TIE, cb.fcfs(2), n), 3),
    "rule_ratio": (lambda u, m: cb.rule_ratio(TIE, lambda t, k: t[0] < t[k], u, m), 2, 0),
    "PolicyClass": (lambda *shape: list(cb.PolicyClass(*shape)), 3, 0, 1),
    "realise": (lambda *x: cb.realise(*x).boosts, [[0, 2], [0, 0]], 0, 2),
    "exhaust": (lambda m, u, n: cb.exhaust(TIE, m, u, workers=n).contains_optimal is True, 0, 2, 1),
    "swap_graph": (lambda m, u: list(cb.swap_graph(TIE, m, u).graph), 0, 2),
    "falsify": (lambda s, n: cb.falsify("i3", seed=s, budget=n).verdict, 1, 1),
    "exponential": (law(cb.exponential, "rate"), 2),
    "erlang": (law(cb.erlang), 1.5, 3),
    "gamma": (law(cb.gamma, "shape", "scale"), 0.5, 2),
    "hyperexponential": (law(cb.hyperexponential), 2, 3, 0.5),
    "by rates": (law(cb.hyperexponential, "rates", "weights"), [1, 2], [0.25, 0.75]),
    "coxian": (law(cb.coxian), [1, 2], [0.5, 1]),
    "phase_type": (law(cb.phase_type), [0.5, 0.5], [[-2, 1], [0.5, -1]]),
    "discrete": (law(cb.discrete), [1, 2.5], [3, 1]),
    "deterministic": (law(cb.deterministic), 1.5),
    "uniform": (law(cb.uniform), 0, 1.5),
    "triangular": (law(cb.triangular), 0, 1, 1.5),
    "RealQueue": (lambda r, p: saved(cb.RealQueue(r, [(p, cb.exponential(1))]).at_load(r)), 0.5, 1),
    "simulate": (
        lambda n, s, t: cb.simulate(QUEUE, jobs=n, seed=s, times=t).points[0].fcfs.value,
        64,
        1,
        [1, 2],
    ),
}


@pytest.mark.parametrize("name", CALLS)
@settings(max_examples=25)
@given(st.data())
def test_the_type_of_an_argument_does_not_matter(name, data):
    call, *arguments = CALLS[name]
    assert call(*(data.draw(retyped(argument)) for argument in arguments)) == call(*arguments)


def test_types_as_a_dict_and_jobs_as_a_float():
    small, large = cb.exponential(1), cb.exponential(2)
    for types in (
        {0.25: small, 0.75: large},
        {small: 0.25, large: 0.75},
        {"small": (0.25, small), "large": (0.75, large)},
    ):
        assert cb.RealQueue(0.5, types).mix == cb.RealQueue(0.5, [(0.25, small), (0.75, large)]).mix
    assert cb.simulate(QUEUE, jobs=1e4).jobs == cb.simulate(QUEUE, jobs=10_000).jobs


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: cb.Workload(1, 2), "probabilities must be a list, not int"),
        (lambda: cb.Workload({"a": 1}, [2]), "must be a list, not dict"),
        (lambda: cb.Policy(np.eye(2)), "one row or one column"),
        (lambda: cb.Policy([0, 1], 0.5), "window must be a whole number"),
        (lambda: cb.Policy([0, 1], short_boosts=[1]), "must be a dict"),
        (lambda: cb.RealQueue(0.5, {"small": cb.exponential(1)}), "cannot read 'small'"),
        (lambda: cb.RealQueue(0.5, [cb.exponential(1)]), "each row of types must be a list"),
        (lambda: cb.phase_type([1, 0], [-1, 1, 0, -1]), "each row of generator must be a list"),
        (lambda: cb.phase_type([1, 0], sympy.eye(3)), "2 by 2"),
        (lambda: cb.Instance(TIE, [0, 1]), "must be a Policy"),
        (lambda: cb.ratio(TIE, [0, 1]), "must be a Policy"),
        (lambda: cb.simulate(QUEUE, np.array([0, 1])), "must be a Policy"),
        (lambda: cb.simulate(QUEUE, times=5), "times must be a list"),
    ],
)
def test_what_cannot_be_meant_gets_a_true_message(call, cause):
    with pytest.raises(cb.BadInput, match=cause):
        call()
