"""Hypothesis strategies for testing your own conjectures.

They reach for the cases in which proofs break: equal types, exact ties in b*, equal boosts,
whole-number gaps, negative and irrational boosts. Examples shrink toward few types, no context
and small numbers.
"""

from fractions import Fraction
from functools import cache

from hypothesis import strategies as st

from counterboost.exact.convert import real
from counterboost.exact.real import Real
from counterboost.exact.surd import Surd
from counterboost.model.contexts import Contexts
from counterboost.model.policy import Policy
from counterboost.model.workload import Workload
from counterboost.proof.instance import Instance

__all__ = ["boosts", "instances", "policies", "shapes", "single_swaps", "workloads"]


def shapes(max_contexts: int = 8, min_types: int = 1) -> st.SearchStrategy[tuple[int, int]]:
    """Pairs (d, M), with d ≤ 5 and M ≤ 2, that have at most so many contexts."""
    return st.sampled_from(
        [
            (types, window)
            for window in range(3)
            for types in (2, 3, 4, 5, 1)
            if types >= min_types and types ** (2 * window + 1) <= max_contexts
        ]
    )


_excess = st.builds(Fraction, st.integers(1, 12), st.sampled_from([1, 2, 4, 5]))


@st.composite
def workloads(draw: st.DrawFn, types: int | None = None) -> Workload:
    """Rational workloads; about one in four has b*_1 − b*_2 exactly a whole number."""
    count = types or draw(st.integers(1, 4))
    shares = draw(st.lists(st.integers(1, 6), min_size=count, max_size=count))
    probabilities = [Fraction(share, sum(shares)) for share in shares]
    kind = draw(st.sampled_from(["free", "free", "equal", "tie"]))
    transforms = [1 + draw(_excess) for _ in range(count)]
    if kind == "equal":
        transforms[-1] = transforms[0]
    if kind == "tie" and count > 1:
        # Choose S and S_2, and solve r_1 = r_2·S^k for S_1. Further types sit at S.
        mean, large = transforms[0], transforms[0] + transforms[1] - 1
        urgency = large / (large - 1) * mean ** draw(st.integers(1, 2))
        while (small := urgency / (urgency - 1)) >= mean:
            urgency *= mean
        both, first = sum(probabilities[:2], Fraction(0)), (large - mean) / (large - small)
        probabilities[:2] = both * first, both * (1 - first)
        transforms = [small, large, *[mean] * (count - 2)]
    return Workload(probabilities, transforms)


@cache
def _reals(spread: int) -> st.SearchStrategy[Real]:
    whole = st.integers(-(spread // 2), spread - spread // 2 - 1)
    parts = st.one_of(
        st.just(Surd()),
        st.sampled_from(["1/2", "1/3", "19/20", "1/20", "9/20"]).map(real),
        st.integers(0, 999).map(lambda n: real(Fraction(n, 1000))),
        st.sampled_from([2, 3, 6, 8]).map(lambda n: Surd.sqrt(n).fractional_part()),
    )
    return st.builds(lambda number, part: part.shifted(number), whole, parts)


def boosts(spread: int = 4) -> st.SearchStrategy[object]:
    """Sympy numbers, rational or with a square root, any two less than `spread` apart."""
    return _reals(spread).map(lambda number: number.to_sympy())


@st.composite
def policies(draw: st.DrawFn, types: int = 2, window: int = 0, spread: int = 4) -> Policy:
    """CCB policies whose reach is below `spread`, short contexts included.

    With a window, about half of them give short contexts boosts of their own.
    """
    contexts, short = Contexts(types, window), {}
    values = [draw(_reals(spread)) for _ in range(contexts.count)]
    if window and draw(st.booleans()):
        names = map(contexts.spell, contexts.short_and_full[: -contexts.count])
        named = st.sampled_from(["default", *names])
        short = draw(st.dictionaries(named, _reals(spread), min_size=1, max_size=4))
        if draw(st.booleans()):
            # Only so can a short context pass from further back than any full one.
            values = [value.fractional_part() for value in values]
    return Policy(values, window, short_boosts=short)


@st.composite
def instances(draw: st.DrawFn, max_contexts: int = 8, spread: int = 4) -> Instance:
    """A workload with a policy for it."""
    types, window = draw(shapes(max_contexts))
    return Instance(draw(workloads(types)), draw(policies(types, window, spread)))


@st.composite
def single_swaps(draw: st.DrawFn, max_contexts: int = 8, spread: int = 3) -> Instance:
    """An instance whose `swapped` policy has one entry of N larger, by 1, than its `policy`."""
    types, window = draw(shapes(max_contexts, min_types=2))
    count = Contexts(types, window).count
    places = draw(st.permutations(range(count)))
    values = [draw(st.integers(0, spread - 1)) + Fraction(x, count) for x in places]
    mover = draw(st.integers(0, count - 1))
    before = Policy(values, window)
    # Fractional parts are distinct and evenly spaced, so each move passes at most one of them.
    values[mover] += Fraction(1, 2 * count)
    while (after := Policy(values, window)).table == before.table:
        values[mover] += Fraction(1, count)
    low, high = sorted((before, after), key=lambda policy: sum(map(sum, policy.table)))
    return Instance(draw(workloads(types)), low, swapped=high)
