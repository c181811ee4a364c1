from itertools import pairwise, product

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from counterboost.outcomes import BadInput
from counterboost.paper.model.policy import Policy
from counterboost.paper.search.classes import PolicyClass
from counterboost.paper.search.realise import Contradiction, realise
from counterboost.paper.search.tree import Tree
from counterboost.strategies import instances
from support import REFERENCE

pytestmark = pytest.mark.usefixtures("shared_classes")
SMALL = [case for case in REFERENCE["class_sizes"] if case["policies"] < 60_000]


@pytest.mark.parametrize("case", SMALL)
def test_plain_enumeration_gives_each_policy_once(case):
    policies = PolicyClass(case["types"], case["window"], case["reach"])
    members = list(policies)
    assert len(members) == len(set(members)) == case["policies"]
    assert case["policies"] / 2 < Tree(policies).estimate() < case["policies"] * 2
    for member in members[:: 1 + len(members) // 100]:
        witness = policies.witness(member)
        assert (policies.member(witness.table), witness.reach <= policies.reach) == (member, True)


@given(instances(spread=2))
def test_real_boosts_fall_in_their_class(instance):
    policy = instance.policy
    policies = PolicyClass(policy.types, policy.window, policy.reach)
    assert policies.member(policy.table) in set(policies)


@given(instances(max_contexts=32))
def test_a_policys_table_is_realised(instance):
    policy = instance.policy
    wide = PolicyClass(policy.types, policy.window, 30)
    assert wide.member(realise(policy.table, policy.window).table) == wide.member(policy.table)


@settings(max_examples=150)
@given(st.sampled_from([(3, 0), (4, 0), (8, 1)]), st.data())
def test_boosts_or_a_cycle_that_forbids_them(shape, data):
    count, window = shape
    entry = st.sampled_from([0] * count + [1, 2, 3])
    table = [[data.draw(entry) for _ in range(count)] for _ in range(count)]
    answer = realise(table, window)
    if isinstance(answer, Policy):
        pairs = product(range(count), range(count), range(1, 12))
        for s, t, k in (pair for pair in pairs if answer.contexts.can_stand(*pair)):
            assert (answer.table[s][t] >= k) == (table[s][t] >= k)
        return
    edges = [(c.newer, c.older) if c.passes else (c.older, c.newer) for c in answer.cycle]
    assert all(a[1] == b[0] for a, b in pairwise([*edges, edges[0]]))
    slack = sum(-c.k if c.passes else c.k for c in answer.cycle)
    assert slack < 0 or (slack == 0 and not all(c.passes for c in answer.cycle))


def test_a_table_that_no_boosts_give():
    answer = realise([[0, 0, 2], [0, 0, 0], [0, 0, 0]])
    assert isinstance(answer, Contradiction)
    assert "b(1) − b(3) ≥ 2" in str(answer)
    with pytest.raises(BadInput, match="not in the class"):
        PolicyClass(2, 0, 1).witness(((0, 2), (0, 0)))
    with pytest.raises(BadInput, match="square"):
        realise([[0, 1], [0]])
