"""The basis's shortcuts, each held against plain sums of vectors and exact values."""

from itertools import permutations

from hypothesis import given
from hypothesis import strategies as st

from counterboost.paper.proof.basis import Basis
from counterboost.paper.proof.prepare import prepare
from counterboost.strategies import instances


@st.composite
def bases(draw):
    """Some are so coarse that their fixed-point bounds decide nothing."""
    fine = prepare(draw(instances(max_contexts=5, max_n_star=6))).basis
    bits = draw(st.sampled_from([1, 3, None]))
    return Basis(fine.contexts, fine.start.values, fine.target.values, fine.values[1], bits)


@given(bases(), st.data())
def test_a_gaps_floors_from_its_bounds(basis, data):
    terms = st.tuples(st.integers(-2, 2), st.integers(0, len(basis.values) - 1))
    lift = sum((basis.multiple(*term) for term in data.draw(st.lists(terms))), basis.zero)
    for rising, fixed in permutations(range(basis.contexts.count), 2):
        for shift in (lift, basis.meeting(rising, fixed, 2)):
            gap = (basis.starts[rising] + shift - basis.targets[fixed]).value()
            assert basis.floors(rising, fixed, shift) == (gap.floor(), (-gap).floor())


@given(bases(), st.data())
def test_arcs_go_once_round_the_circle(basis, data):
    subsets = st.sets(st.integers(0, basis.contexts.count - 1), min_size=1)
    for ring, numbers in zip(basis.rings, (basis.starts, basis.targets)):
        for members in (data.draw(subsets), data.draw(subsets)):  # the second meets known arcs
            order = ring.in_order(members)
            places = [(number - numbers[0]).value().fractional_part() for number in numbers]
            assert order == sorted(members, key=places.__getitem__)
            assert [place.value() for place in ring.places] == places
            arcs = ring.arcs(order)
            assert sum(arcs, basis.zero) == basis.multiple(1)
            for behind, ahead, arc in zip(order, order[1:], arcs):
                assert arc == (numbers[ahead] - numbers[behind]).fractional_part()
