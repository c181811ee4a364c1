"""A number that prints with … works wherever EulerGamma does, and changes nothing else."""

import math
import pickle
import subprocess
import sys

import mpmath
import pytest
import sympy
from flint import arb
from sympy import EulerGamma, Rational, exp, oo

import counterboost as cb
from counterboost.exact.atom import Enclosure
from counterboost.exact.convert import real
from counterboost.exact.long_numbers import in_full
from counterboost.exact.real import Enclosed

QUEUE = cb.RealQueue("7/10", [("2/3", cb.uniform(0, 1)), ("1/3", cb.uniform(0, 4))])
G, T = QUEUE.decay_rate, sympy.Symbol("t")
FCFS, SMALL_FIRST = cb.fcfs(2), cb.Policy([1, 0])
CHANGE = cb.swap_change(QUEUE, FCFS, SMALL_FIRST)
EULER = Enclosed(lambda _: arb.const_euler()).to_sympy()
MINUS_EULER = Enclosed(lambda _: -arb.const_euler()).to_sympy()

USES = {
    **{
        f"lambdify for {name}": lambda g, name=name: sympy.lambdify(T, exp(-g * T), name)(2)
        for name in ("math", "numpy", "mpmath", "sympy", None)
    },
    "nsolve": lambda g: sympy.nsolve(exp(-g * T) - Rational(1, 2), T, 1),
    "integrate": lambda g: sympy.integrate(T * exp(-abs(g) * T), (T, 0, oo)),
    "laplace": lambda g: sympy.laplace_transform(exp(-g * T), T, 3, noconds=True),
    "limit": lambda g: sympy.limit((1 - exp(-g * T)) / T, T, 0),
    "series": lambda g: sympy.series(exp(g * T), T, 0, 3).removeO().subs(T, 2),
    "sum": lambda g: sympy.summation(g**T, (T, 0, oo)),
    "solve": lambda g: sympy.solve(g * T - 1, T)[0],
    "inequality": lambda g: sympy.solveset(g * T**2 / abs(g) < 2 * g, T, sympy.Reals).contains(1),
    "simplify": lambda g: sympy.simplify((g**2 - 1) / (g - 1)),
    "factor": lambda g: sympy.factor(g * T + g**2).subs(T, 1),
    "polynomial": lambda g: sympy.Poly(g * T**2 + 1, T).LC(),
    "matrix": lambda g: sympy.Matrix([[g, 1], [2, g]]).inv()[0, 0],
    "roots": lambda g: sympy.sqrt(g**2) + sympy.sqrt(g) + sympy.log(g),
    "extremes": lambda g: sympy.Max(g, Rational(1, 2)) + sympy.Min(g, 0, sympy.pi),
    "piecewise": lambda g: sympy.Piecewise((1, g > T), (2, True)).subs(T, 0),
    "interval": lambda g: sympy.Interval(0, 1).contains(g),
    "signs": lambda g: sympy.sign(g) + sympy.arg(g) + sympy.Heaviside(g),
    "ask": lambda g: sympy.ask(sympy.Q.positive(g)),
    "whole parts": lambda g: 7 * sympy.floor(g) + 3 * sympy.ceiling(g) + sympy.frac(g) + int(g),
    "math": lambda g: 7 * math.floor(g) + 3 * math.ceil(g) + math.trunc(g) + round(g, 3),
    "replaced": lambda g: (exp(g) + g).subs(g, 2),
    "a function with no bound": lambda g: g < sympy.elliptic_e(Rational(1, 3)) + 1,
    "infinity": lambda g: sympy.And(g < oo, -oo < g, ~sympy.Eq(g, oo), ~sympy.Eq(g, sympy.I)),
}


@pytest.mark.parametrize("use", USES)
@pytest.mark.parametrize(("ours", "theirs"), [(EULER, EulerGamma), (MINUS_EULER, -EulerGamma)])
def test_it_gives_what_euler_gamma_gives(use, ours, theirs):
    found, wanted = USES[use](ours), USES[use](theirs)
    if wanted in (True, False):
        assert found == wanted
    else:
        assert complex(found) == pytest.approx(complex(wanted), rel=1e-13)


def test_the_tail_of_a_queue():
    assert sympy.lambdify(T, exp(-G * T))(2) == pytest.approx(0.535724, abs=1e-6)
    assert sympy.integrate(exp(-G * T), (T, 0, oo)) == 1 / G
    _, heights = sympy.plot(exp(-G * T), (T, 0, 2), show=False)[0].get_points()
    assert heights[-1] == pytest.approx(0.535724, abs=1e-6)


@pytest.mark.parametrize("digits", [50, 300])
def test_mpmath_gets_all_the_digits_that_it_works_with(digits):
    found = sympy.nsolve(T - EULER, T, 1, prec=digits)
    assert abs(found - EulerGamma.evalf(digits + 9)) * 10**digits < 10


@pytest.mark.parametrize(
    "printer",
    [
        "pycode",
        "ccode",
        "cxxcode",
        "fcode",
        "rcode",
        "rust_code",
        "jscode",
        "glsl_code",
        "julia_code",
        "octave_code",
        "mathematica_code",
        "maple_code",
        "smtlib_code",
        "mathml",
        "pretty",
        "latex",
    ],
)
def test_every_printer_gives_the_value(printer):
    text = getattr(sympy, printer)(EULER * T)
    assert "0.57721566490153" in text
    assert printer == "pretty" or "…" not in text


def test_the_sign_is_sympys_to_hold():
    size = abs(CHANGE)
    assert isinstance(size, Enclosure) and size.is_positive and CHANGE.args == (-1, size)
    assert str(size).startswith("0.07") and str(CHANGE) == f"-{size}"
    assert sympy.latex(2 * CHANGE) == rf"- 2 \cdot {sympy.latex(size)}"
    assert "<mn>0.07" in sympy.mathml(CHANGE, printer="presentation")
    product = sympy.Mul(-1, size)
    assert {product: 1}[CHANGE] == {CHANGE: 1}[product] == 1
    assert (CHANGE + size, CHANGE + cb.swap_change(QUEUE, SMALL_FIRST, FCFS)) == (0, 0)


def test_a_negative_number_compares_as_a_positive_one_does():
    queue = cb.example("two-exponentials").workload
    change = cb.swap_change(queue, FCFS, SMALL_FIRST)
    for same in (change, pickle.loads(pickle.dumps(change))):
        assert same == cb.ratio(queue, SMALL_FIRST) - 1 and same != cb.ratio(queue, SMALL_FIRST)


@pytest.mark.parametrize("sign", [1, -1])
@pytest.mark.parametrize("near", [Rational(1, 3), sympy.S.One, sympy.sqrt(2), sympy.pi + 1])
def test_a_near_tie_is_ordered_from_either_side(near, sign):
    exact, near = real(sign * near), sign * near
    above = Enclosed(lambda bits: exact.enclose(bits) + arb(2) ** -900 * arb.pi()).to_sympy()
    assert near < above and above > near and sympy.Lt(near, above) and sympy.Ge(above, near)
    assert not (near >= above or above <= near or above == near or sympy.Eq(near, above))


def test_a_float_is_ordered_from_either_side():
    rough = G.evalf(5)
    assert (rough < G, rough < G, rough >= G, rough <= G) == (True, True, False, True)


@pytest.mark.parametrize(("sign", "wanted"), [(1, (0, 1, 0)), (-1, (-1, 0, 0))])
def test_whole_parts_just_short_of_one(sign, wanted):
    x = Enclosed(lambda _: sign * (1 - arb(2) ** -900 * arb.pi())).to_sympy()
    assert (math.floor(x), math.ceil(x), int(x)) == wanted
    assert (sympy.floor(abs(x)), sympy.ceiling(abs(x))) == (0, 1)


def test_numbers_that_are_equal_cancel():
    def best(unit, step):
        types = [("2/3", cb.erlang(f"{unit}/2", 2)), ("1/3", cb.erlang(2 * unit, 3))]
        return cb.optimal_ratio(cb.RealQueue("7/10", types[::step]))

    x = best(1, 1)
    assert [(x == y, x - y) for y in (best(1, -1), best(3, 1))] == [(True, 0)] * 2


UNTOUCHED = """
import sympy
from sympy.multipledispatch.core import global_namespace as tables
before = {name: dict(table.funcs) for name, table in tables.items()}
{}
import counterboost as cb
from counterboost.exact.atom import Compared
added = [x for name, table in tables.items() for x in table.funcs if x not in before.get(name, ())]
print(all(Compared in pair for pair in added), sympy.Eq(0, 2 * sympy.MatrixSymbol("A", 2, 2)))
print(cb.example("two-exponentials").workload.decay_rate > 0)
"""


@pytest.mark.parametrize("change", ["", "del tables['_eval_is_ge']"])
def test_sympy_is_as_it_was_without_our_numbers(change):
    script = UNTOUCHED.replace("{}", change)
    done = subprocess.run([sys.executable, "-W", "error", "-c", script], capture_output=True)
    assert (done.stdout.split(), done.stderr) == ([b"True", b"False", b"True"], b"")


def test_an_expression_prints_in_full():
    x, long = sympy.Symbol("x"), "1" + "0" * 5000
    assert in_full(10**5000 * x**2 - x / 10**5000) == f"{long}*x**2 - x/{long}"
    for short in (sympy.CRootOf(x**5 - 3 * x - 1, 0) / 7, 29 / sympy.S(30) - sympy.sqrt(481) / 30):
        assert in_full(short) == str(short)


@pytest.mark.parametrize("value", [1j, mpmath.mpc(1, 0), mpmath.mp.clone().mpc(1, 2)])
def test_a_complex_type_is_refused(value):
    with pytest.raises(cb.BadInput, match="complex type"):
        cb.sign(value)
