import pytest
from flint import fmpq
from hypothesis import given
from hypothesis import strategies as st
from sympy import log, pi

from counterboost.exact.convert import real
from counterboost.exact.surd import Surd
from counterboost.outcomes import BadInput, Refuted, Undecided
from counterboost.paper.model.policy import Policy
from counterboost.paper.proof.basis import Basis
from counterboost.paper.proof.perturb import (
    Perturbation,
    build_basis,
    check_perturbed,
    first_dependent,
    perturb,
)
from counterboost.paper.proof.prepare import prepare
from counterboost.paper.proof.rationalise import check_rationalised, least_digits, rationalise
from counterboost.strategies import instances, policies
from support import RUNNING


@given(instances(max_contexts=27))
def test_lemma_3_keeps_the_table_with_the_least_digits(instance):
    policy = instance.policy
    rounded, digits = rationalise(policy), least_digits(policy)
    assert rounded.literal_table() == policy.literal_table()
    assert all(boost.is_Rational for boost in rounded.boosts)
    room = 1 - max((a - b).fractional_part() for a in policy.values for b in policy.values)
    assert room > fmpq(1, 10**digits)
    assert digits == 1 or not room > fmpq(1, 10 ** (digits - 1))


def test_lemma_3_on_hard_inputs():
    assert rationalise(Policy([1.45, 0.45])).table == Policy([1, 0]).table
    assert least_digits(Policy([0.01, 0])) == 3
    assert least_digits(Policy(["1e-700", 0])) == 701
    policy = Policy([pi, pi - 2, log(2)])
    assert rationalise(policy).table == policy.table == ((0, 2, 2), (0, 0, 0), (0, 0, 0))
    with pytest.raises(BadInput, match="least valid is 3"):
        rationalise(Policy([0.01, 0]), digits=2)
    with pytest.raises(BadInput, match="limit"):
        rationalise(Policy([fmpq(1, 10**13000), 0]))


def test_truncation_in_lemma_3_is_caught():
    with pytest.raises(Refuted, match=r"rationalise fails: N\(1, 2\) was 1 and became 0"):
        check_rationalised(Policy([0.95, -0.05]), Policy([0.9, 0]))
    with pytest.raises(Refuted, match="not rational"):
        check_rationalised(Policy(["sqrt(2)", 0]), Policy(["sqrt(2)", 0]))


@given(instances(max_contexts=27), st.data())
def test_lemma_4(instance, data):
    start = rationalise(instance.policy)
    target = rationalise(data.draw(policies(start.types, start.window)))
    perturbed = build_basis(start, target)
    basis = perturbed.basis
    check_perturbed(start, target, basis)
    assert basis.start.literal_table() == start.table
    assert basis.target.literal_table() == target.table
    assert len({max(value.terms) for value in basis.values}) == len(basis.values)
    assert 0 < min(basis.target.values) - max(basis.start.values) < 1
    with pytest.raises(BadInput, match="too small"):
        build_basis(start, target, perturbed.shift - 1)


def test_the_papers_perturbation():
    basis = prepare(RUNNING).basis
    assert basis.values[1] == real("sqrt(23)")
    assert basis.values[2] == real("2.42 + 19/500*sqrt(3)")
    assert basis.values[9] == real("13.79 + sqrt(17)/125")


def test_equal_boosts_take_primes_in_order_of_context():
    assert build_basis(Policy([1, 0, 1]), Policy([0, 0, 0])).start.primes == (3, 2, 5)


@pytest.mark.parametrize(
    ("start", "target", "witness"),
    [
        (["1", "0"], ["5", "5"], r"b₀\(1\) = 1 is a rational combination"),
        (
            ["1+sqrt(3)/9", "sqrt(2)/9"],
            ["5+sqrt(5)/9", "5+sqrt(3)/8"],
            r"b\*\(2\) = .* combination",
        ),
        (["1+sqrt(2)/9", "sqrt(3)/9"], ["5+sqrt(5)/9", "5+sqrt(7)/9"], "was 1 and became 0"),
        (["1+sqrt(3)/9", "sqrt(2)/9"], ["7+sqrt(5)/9", "5+sqrt(7)/9"], "was 0 and became 1"),
        (["1+sqrt(3)/9", "sqrt(2)/9"], ["sqrt(5)/9", "sqrt(7)/9"], "does not start below"),
    ],
)
def test_each_conclusion_of_lemma_4_can_fail(start, target, witness):
    before = Policy([1, 0])
    basis = Basis(before.contexts, [*map(real, start)], [*map(real, target)], Surd.sqrt(11))
    with pytest.raises(Refuted, match=witness):
        check_perturbed(before, Policy([0, 0]), basis)


def test_independence_by_elimination():
    numbers = ["sqrt(2) + sqrt(3)", "2*sqrt(3) + sqrt(5)", "1", "sqrt(20) - 4*sqrt(2) + 7"]
    assert (first_dependent(numbers[:3]), first_dependent(numbers)) == (None, 3)
    with pytest.raises(Undecided):
        first_dependent([f"sqrt({2**61 - 1})"])


def test_lemma_4_on_its_own(monkeypatch):
    start, target = perturb(Policy([1, 0]), Policy([0, 2]), shift=7)
    assert start.values == (real("1 + sqrt(3)/3"), real("sqrt(2)/3"))
    assert target.values == (real("7 + sqrt(5)/3"), real("9 + sqrt(7)/3"))
    with pytest.raises(BadInput, match="same types"):
        perturb(Policy([1, 0]), Policy([0]))
    monkeypatch.setattr(Perturbation, "apply", lambda _, policy: list(policy.values))
    with pytest.raises(Refuted, match="perturb"):
        perturb(Policy([1, 0]), Policy([0, 2]))


def test_the_default_shift_and_the_divisor():
    perturbed = build_basis(Policy([0]), Policy([0]))  # primes 2 and 3, and ⌈√3⌉ = 2
    assert (perturbed.shift, perturbed.start.scale) == (0, fmpq(1, 2))
    assert build_basis(Policy([0] * 5), Policy([0] * 5)).start.scale == fmpq(1, 6)  # ⌈√29⌉
