import pytest
import sympy
from flint import fmpq
from hypothesis import given

from counterboost.exact.convert import sign
from counterboost.outcomes import BadInput, Refuted
from counterboost.paper.model import theorems
from counterboost.paper.model.contexts import Contexts
from counterboost.paper.model.optimal import n_star, swap_criterion
from counterboost.paper.model.policy import Policy
from counterboost.paper.model.prefactor import compare_ratios, ratio
from counterboost.paper.model.workload import Workload
from counterboost.paper.proof.single_swap import (
    Swap,
    check_criterion,
    literal_waiting_changes,
    swap_between,
    swap_change,
    waiting_changes,
)
from counterboost.paper.search.realise import Contradiction, realise
from counterboost.strategies import single_swaps
from support import RUNNING, TIE


@given(single_swaps(max_contexts=32))
def test_the_formulas_give_the_change_and_the_criterion_its_sign(instance):
    workload, before, after = instance.workload, instance.policy, instance.swapped
    swap, change = swap_between(before, after), ratio(workload, after) - ratio(workload, before)
    assert swap.added
    assert swap_change(workload, before, after) == change == -swap_change(workload, after, before)
    predicted = swap_criterion(workload, *swap.types(before.contexts), swap.k)
    assert sign(change) == predicted * before.contexts.can_stand(*swap[:3])


@given(single_swaps(spread=2))
def test_transfer_matrices_equal_the_sum_over_v(instance):
    policy = instance.policy
    arguments = instance.workload.exact, policy.contexts, policy.table
    swap = swap_between(policy, instance.swapped)
    assert waiting_changes(*arguments, swap) == literal_waiting_changes(*arguments, swap)


def test_a_tie_changes_nothing():
    assert swap_change(TIE, Policy([0, 0]), Policy([1, 0])) is sympy.S.Zero


def test_a_table_that_no_boosts_give_is_caught():
    table = [[0, 0, 1, 0], [0] * 4, [0] * 4, [0] * 4]
    with pytest.raises(Refuted, match="D_v,0 ≠ D_v,k"):
        literal_waiting_changes(RUNNING.workload.exact, Contexts(4, 0), table, Swap(0, 2, 2))


@pytest.mark.parametrize("swap", [Swap(0, 1, 2), Swap(0, 1, 1, added=False), Swap(1, 0, 1)])
def test_the_criterion_rejects(swap):
    with pytest.raises(Refuted, match="wrong way"):
        check_criterion(swap, Contexts(2, 0), [[0, 1], [0, 0]])
    check_criterion(swap._replace(added=not swap.added), Contexts(2, 0), [[0, 1], [0, 0]])


@pytest.mark.parametrize("after", [[0, 0, 0], [1, 0, 0], [0, 0]])
def test_only_single_swaps_are_accepted(after):
    with pytest.raises(BadInput):
        swap_between(Policy([0, 0, 0]), Policy(after))


def test_the_sum_over_v_where_third_jobs_pass_and_are_passed(monkeypatch):
    before, after = Policy([1.8, 0.7, 0]), Policy([2, 0.7, 0])
    exact, swap = Workload(["1/3"] * 3, [2, 3, 5]).exact, swap_between(before, after)
    monkeypatch.setattr(theorems, "MAX_TERMS", 3**7)
    for policy, move in ((before, swap), (after, swap_between(after, before))):
        arguments = exact, policy.contexts, policy.table, move
        assert literal_waiting_changes(*arguments) == waiting_changes(*arguments)
    assert swap.describe(before.contexts) == "N(1, 3) 1 → 2"
    assert swap_between(after, before).describe(before.contexts) == "N(1, 3) 2 → 1"
    with pytest.raises(BadInput, match="by 1"):
        swap_between(Policy([1, 0]), Policy([3, 0]))


def test_a_swap_between_contexts_by_hand():
    before, after = (Policy({"default": "1/2", "111": 0, "211": b}, 1, 2) for b in ("1/2", 1))
    arguments = TIE.exact, before.contexts, before.table, swap_between(before, after)
    assert waiting_changes(*arguments) == literal_waiting_changes(*arguments) == [fmpq(1, 36), 0]
    with pytest.raises(Refuted, match=r"N\*\(2, 1\) = 0"):
        check_criterion(Swap(1, 0, 1), Contexts(2, 0), [[0, 1], [0, 0]])


def test_the_sum_over_v_where_the_older_job_passes_others():
    before, after = Policy([2.4, 1.5, 0.2]), Policy([2.5, 1.5, 0.2])
    arguments = (
        Workload(["1/3"] * 3, [2, 3, 5]).exact,
        before.contexts,
        before.table,
        swap_between(before, after),
    )
    assert literal_waiting_changes(*arguments) == waiting_changes(*arguments)


def test_the_criterion_is_wrong_for_a_table_that_no_boosts_realise():
    workload = Workload(["1/3"] * 3, ["5/4", "7/4", "11/4"])
    before, after = (((0, 0, k), (0, 0, 0), (0, 0, 0)) for k in (1, 2))
    assert n_star(workload)[0][2] == 1
    assert compare_ratios(workload, (Contexts(3, 0), after), (Contexts(3, 0), before)) == -1
    assert isinstance(realise(before), Policy)
    assert isinstance(realise(after), Contradiction)
