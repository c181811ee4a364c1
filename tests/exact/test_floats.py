"""A binary float means the shortest decimal that gives it back."""

from fractions import Fraction

import mpmath
import numpy as np
import pytest
import sympy
from hypothesis import example, given
from hypothesis import strategies as st

import counterboost as cb
from counterboost.exact.convert import real


def test_a_float_is_not_rounded_to_fifteen_digits():
    assert (cb.floor(sympy.Float(1 - 2**-53)), cb.floor(sympy.Float(4.35) * 100)) == (0, 434)
    assert cb.sign(sympy.Float(1 - 2**-53) * sympy.pi - sympy.pi) == -1


@given(st.floats(allow_nan=False, allow_infinity=False, allow_subnormal=False))
@example(2.0**-44)
@example(5e22)
@example(1e23)
@example(-0.0)
def test_every_library_agrees_with_python(x):
    for twin in (x, np.float64(x), mpmath.mpf(x), sympy.Float(x), np.array(x)):
        assert real(twin) == real(Fraction(repr(x)))


@given(st.floats(2.0**-100, 2.0**100, width=32))
def test_at_its_own_precision(x):
    assert real(np.float32(x)) == real(sympy.Float(x, precision=24)) == real(str(np.float32(x)))


def test_other_precisions():
    with mpmath.workdps(50):
        tenths = [mpmath.mpf("0.1"), np.float16(0.1), np.longdouble("0.1"), sympy.Float("0.1", 3)]
        assert [real(x) for x in tenths] == [real("1/10")] * 4
    assert real(sympy.Float("0.1", 9000)) == real("1/10")


@pytest.mark.parametrize(
    ("value", "cause"),
    [
        (float("nan"), "nan"),
        (np.float32("-inf"), "infinite"),
        (mpmath.inf, "infinite"),
        (mpmath.mpf("1e1000000000"), "limit"),
        (1j, "complex"),
        (np.array([1.0]), "one number"),
        (sympy.ImmutableMatrix([1]), "one number"),
        (True, "bool"),
    ],
)
def test_refusals(value, cause):
    with pytest.raises(cb.BadInput, match=cause):
        cb.sign(value)
