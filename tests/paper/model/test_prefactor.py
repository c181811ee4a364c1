import pytest
import sympy
from flint import arb
from hypothesis import given
from hypothesis import strategies as st

from counterboost.exact.convert import real, sign
from counterboost.outcomes import BadInput
from counterboost.paper.model import theorems, transfer
from counterboost.paper.model.contexts import Contexts
from counterboost.paper.model.optimal import n_star
from counterboost.paper.model.policy import Policy, fcfs
from counterboost.paper.model.prefactor import (
    compare_ratios,
    optimal_ratio,
    policy_ratio,
    ratio,
    waiting_prefactors,
)
from counterboost.paper.model.stand_in import stand_in
from counterboost.paper.model.theorems import term_count
from counterboost.paper.model.transfer import answer_bits, check_affordable, work_per_context
from counterboost.paper.model.workload import Scalars, Workload
from counterboost.strategies import instances, policies, workloads
from support import CONTEXTUAL, REFERENCE, TIE, reference_instance


@pytest.mark.parametrize("case", [REFERENCE["running_example"], *REFERENCE["prefactors"]])
def test_reference_values(case):
    instance = reference_instance(case)
    for method in ("transfer", "theorem-2"):
        assert ratio(instance.workload, instance.policy, method) == sympy.Rational(case["ratio"])
    assert optimal_ratio(instance.workload) == sympy.Rational(case["optimal_ratio"])
    assert [list(row) for row in n_star(instance.workload)] == case["n_star"]


@given(workloads(), st.data())
def test_theorem_1_is_theorem_2_without_context(workload, data):
    policy = data.draw(policies(workload.types, 0, spread=3))
    first = waiting_prefactors(workload, policy, "theorem-1")
    assert first == waiting_prefactors(workload, policy, "theorem-2")
    assert first == waiting_prefactors(workload, policy)


@given(instances(max_contexts=32, spread=3))
def test_transfer_matrices_equal_the_printed_sum(instance):
    workload, policy = instance.workload, instance.policy
    assert waiting_prefactors(workload, policy) == waiting_prefactors(workload, policy, "theorem-2")


@given(instances(max_contexts=4, spread=9))
def test_a_wider_window_changes_nothing(instance):
    workload, policy = instance.workload, instance.policy
    assert ratio(workload, policy.widened(policy.window + 1)) == ratio(workload, policy)
    assert ratio(workload, fcfs(workload.types)) == 1


@pytest.mark.parametrize("method", ["transfer", "theorem-1", "theorem-2"])
def test_symbols(method):
    p, other, s1, s2 = sympy.symbols("p other S1 S2")
    for second in (1 - p, other):
        formula = ratio(Workload([p, second], [s1, s2]), Policy([0, 2]), method)
        values = {p: sympy.Rational(2, 3), s1: sympy.Rational(3, 2), s2: 3}
        assert formula.subs(values) == ratio(TIE, Policy([0, 2]))
    with pytest.raises(BadInput, match="not symbols"):
        n_star(Workload([p, 1 - p], [s1, s2]))


@pytest.mark.parametrize("first", [sympy.sqrt(2), sympy.pi / 3])
def test_irrational_transforms(first):
    s = sympy.Symbol("s")
    formula = ratio(Workload(["1/2", "1/2"], [s, 3]), CONTEXTUAL.policy)
    workload = Workload(["1/2", "1/2"], [first, 3])
    assert sign(ratio(workload, CONTEXTUAL.policy) - formula.subs(s, first)) == 0
    assert n_star(stand_in(workload)) == n_star(workload)


def test_answers_of_many_thousand_digits():
    policy = Policy([5000, 0])
    answer = ratio(CONTEXTUAL.workload, policy)
    assert answer == ratio(CONTEXTUAL.workload, policy, "theorem-1")
    assert len(str(real(answer))) > 10_000


@pytest.mark.parametrize(
    ("policy", "method", "cause"),
    [
        (Policy([10**7, 0]), "transfer", "digits"),
        (Policy({"default": 0, "1" * 11: 5000}, 5, 2), "transfer", "products"),
        (Policy([40, 0]), "theorem-2", "terms"),
        (CONTEXTUAL.policy, "theorem-1", "window 0"),
        (fcfs(3), "transfer", "3 types"),
        (fcfs(2), "theorem2", "did you mean"),
    ],
)
def test_refusals(policy, method, cause):
    with pytest.raises(BadInput, match=cause):
        ratio(TIE, policy, method)


def test_comparing_two_policies():
    first, second, third = (
        (p.contexts, p.table) for p in (fcfs(2), Policy([1, 0]), Policy([2, 0]))
    )
    assert [compare_ratios(TIE, second, other) for other in (first, second, third)] == [0, 0, -1]
    assert compare_ratios(TIE, third, first) == 1
    assert policy_ratio(TIE, Policy([2, 0])) == real("10/9")
    with pytest.raises(BadInput, match="3 types"):
        policy_ratio(TIE, fcfs(3))


def test_a_tie_among_transcendental_transforms():
    workload = Workload(["1/2", "1/2"], [sympy.pi, sympy.pi])
    assert workload.evaluate(lambda w: w.urgency(0) / w.urgency(1)).compare(1) == 0


def test_the_printed_sums_have_their_size_and_their_limit(monkeypatch):
    assert (term_count(Contexts(2, 1), 2), term_count(Contexts(2, 1), 10**8) > 2_000_000) == (
        128,
        True,
    )
    monkeypatch.setattr(theorems, "MAX_TERMS", 32)
    assert ratio(TIE, Policy([1, 0]).widened(1), "theorem-2") == 1
    with pytest.raises(BadInput, match="terms"):
        ratio(TIE, Policy([3, 0]), "theorem-2")


def test_three_symbolic_probabilities_add_up_to_one():
    a, b, c = sympy.symbols("a b c")
    assert Workload([a, b, c], [2, 3, 4]).probabilities == (a, b, 1 - a - b)
    assert Workload([0.5, 0.5], [2, "sqrt(2)"]).exact.transforms[0].terms == {1: 2}


def test_the_cost_model_behind_limits_and_schedules(monkeypatch):
    rational, surds = TIE.exact, Workload([0.5, 0.5], [2, "sqrt(2)"]).exact
    assert [answer_bits(w, 1000) for w in (rational, surds, Scalars([arb(1)], [arb(2)]))] == [
        10_005,
        32_016,
        0,
    ]
    for workload, shape, reach, cost in (
        (rational, (2, 0), 1000, 20 * (2 + 9)),
        (rational, (5, 0), 2, 30 * 5),
        (surds, (2, 0), 1000, 20 * (2 + 72) * 30),
        (rational, (3, 2), 2, 13),
        (rational, (2, 1), 1000, (7 + 998 * 28) * 6),
        (surds, (2, 1), 3, (7 + 28) * 30),
    ):
        assert work_per_context(workload, Contexts(*shape), reach) == cost
    monkeypatch.setattr(transfer, "MAX_ANSWER_DIGITS", 3001)
    monkeypatch.setattr(transfer, "MAX_WORK", 440)
    check_affordable(rational, Contexts(2, 0), 1000)
    with pytest.raises(BadInput, match="digits"):
        check_affordable(rational, Contexts(2, 0), 1001)
