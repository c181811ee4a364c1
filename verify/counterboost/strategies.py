"""Hypothesis strategies for testing your own conjectures.

They draw the workloads on which boosts matter: transforms near 1, skewed probabilities and rare
large types. They also draw the cases in which proofs break: equal types, exact ties in b*, equal
boosts, whole-number gaps, negative and irrational boosts.

Examples shrink toward few types, no context and small numbers.
"""

from fractions import Fraction
from functools import cache
from math import ceil

from hypothesis import strategies as st

from counterboost.exact.arguments import whole_number
from counterboost.exact.convert import real
from counterboost.exact.real import Real
from counterboost.exact.surd import Surd
from counterboost.paper.model.contexts import Contexts
from counterboost.paper.model.optimal import n_star
from counterboost.paper.model.policy import Policy
from counterboost.paper.model.workload import Workload
from counterboost.paper.proof.instance import Instance
from counterboost.practice.laws import named as laws
from counterboost.practice.laws.real_queue import RealQueue

__all__ = ["boosts", "instances", "policies", "real_queues", "shapes", "single_swaps", "workloads"]


def shapes(max_contexts: int = 8, min_types: int = 1) -> st.SearchStrategy[tuple[int, int]]:
    """Pairs (d, M) of a number of types and a window, with d ≤ 5 and M ≤ 2.

    Parameters
    ----------
    max_contexts : int, default 8
        The most contexts, d^(2M+1), that a pair may have.
    min_types : int, default 1
        The least d.

    Returns
    -------
    hypothesis strategy
        For `counterboost.Conjecture`, or for hypothesis's `given`.

    Examples
    --------
    >>> from hypothesis import find
    >>> from counterboost import strategies
    >>> find(strategies.shapes(), lambda shape: shape[1] > 0 and shape[0] > 1)
    (2, 1)
    """
    return st.sampled_from(
        [
            (types, window)
            for window in range(3)
            for types in (2, 3, 4, 5, 1)
            if types >= min_types and types ** (2 * window + 1) <= max_contexts
        ]
    )


_excess = st.builds(Fraction, st.integers(1, 12), st.sampled_from([1, 2, 4, 5]))
MAX_N_STAR = 400
"""By default. Exact prefactors and replays grow with N*."""


def _tie(draw: st.DrawFn, chances: list[Fraction]) -> tuple[list[Fraction], list[Fraction]]:
    """Choose S and S_2, and solve r_1 = r_2·S^k for S_1. Further types sit at S."""
    mean = 1 + draw(_excess)
    large = mean + draw(_excess)
    urgency = large / (large - 1) * mean ** draw(st.integers(1, 2))
    while (small := urgency / (urgency - 1)) >= mean:
        urgency *= mean
    both, first = chances[0] + chances[1], (large - mean) / (large - small)
    others = chances[2:]
    return [both * first, both * (1 - first), *others], [small, large, *[mean] * len(others)]


def _far_apart(draw: st.DrawFn, chances: list[Fraction], rare: bool) -> list[Fraction]:
    """Transforms as at a high load, where S_i − 1 is small and in proportion to the mean size."""
    sizes = [1]
    for _ in chances[1:]:
        sizes.append(sizes[-1] * draw(st.sampled_from([2, 3, 5])))
    if rare:
        sizes[-1] *= draw(st.sampled_from([2, 10, 50]))
    mean = sum(chance * size for chance, size in zip(chances, sizes))
    nearness = draw(st.sampled_from([5, 10, 30, 100]))
    return [1 + Fraction(size, ceil(mean) * nearness) for size in sizes]


@st.composite
def workloads(draw: st.DrawFn, types: int | None = None, max_n_star: int = MAX_N_STAR) -> Workload:
    """Workloads with rational probabilities and transforms.

    Most are ones on which boosts matter: with transforms near 1, as at a high load, or with a rare
    large type. Others have two equal types, or two optimal boosts exactly a whole number apart.

    Parameters
    ----------
    types : int, optional
        d. By default it is from 1 to 4.
    max_n_star : int, default 400
        A bound on the entries of N*. A replay or a search is quick only if they are small.

    Returns
    -------
    hypothesis strategy
        For `counterboost.Conjecture`, or for hypothesis's `given`.

    Raises
    ------
    BadInput
        When drawing, if `max_n_star` is not a whole number of at least 0.

    Examples
    --------
    >>> import counterboost as cb
    >>> from hypothesis import find
    >>> from counterboost import strategies
    >>> workload = find(strategies.workloads(types=2), lambda drawn: cb.n_star(drawn)[0][1] > 9)
    >>> cb.sign(cb.optimal_ratio(workload) - 1)
    -1
    """
    count = types or draw(st.integers(1, 4))
    shares = draw(st.lists(st.integers(1, 6), min_size=count, max_size=count))
    kind = draw(st.sampled_from(["free", "near 1", "rare", "tie", "equal", "near 1", "rare"]))
    if kind == "rare":
        rarity = draw(st.sampled_from([5, 20, 100]))
        shares[:-1] = (share * rarity for share in shares[:-1])
    chances = [Fraction(share, sum(shares)) for share in shares]
    if kind == "tie" and count > 1:
        chances, transforms = _tie(draw, chances)
    elif kind in ("near 1", "rare"):
        pairs = list(zip(chances, _far_apart(draw, chances, kind == "rare")))
        chances, transforms = map(list, zip(*draw(st.permutations(pairs))))
    else:
        transforms = [1 + draw(_excess) for _ in range(count)]
        transforms[-1] = transforms[0 if kind == "equal" else -1]
    max_n_star = whole_number(max_n_star, "max_n_star", 0, 10**8)
    while max(map(max, n_star(workload := Workload(chances, transforms)))) > max_n_star:
        transforms = [2 * transform - 1 for transform in transforms]  # as at a lower load
    return workload


def _laws(scale: Fraction) -> st.SearchStrategy[laws.Law]:
    """One of every kind, with a mean near `scale`."""
    small, tenths = st.integers(2, 9), st.integers(1, 9).map(lambda n: Fraction(n, 10))
    slow = 1 / scale
    return st.one_of(
        st.just(laws.exponential(scale)),
        st.just(laws.deterministic(scale)),
        small.map(lambda n: laws.erlang(scale, n)),
        tenths.map(lambda x: laws.uniform(x * scale, 2 * scale)),
        tenths.map(lambda x: laws.triangular(0, 2 * x * scale, 2 * scale)),
        small.map(lambda n: laws.discrete([0, scale / 2, 3 * scale], [1, n, 1])),
        tenths.map(lambda x: laws.gamma(3 * x, scale)),
        small.map(lambda n: laws.weibull(1 + Fraction(n, 4), scale)),
        st.builds(laws.hyperexponential, st.just(scale), small, tenths),
        tenths.map(lambda x: laws.hyper_erlang([x, 1 - x], [2, 30], [4 * slow, 20 * slow])),
        tenths.map(lambda x: laws.coxian([3 * slow, slow], [x, 1])),
        tenths.map(lambda x: laws.phase_type([1, 0], [[-3 * slow, 2 * slow], [x * slow, -slow]])),
    )


@st.composite
def real_queues(draw: st.DrawFn, types: int | None = None) -> RealQueue:
    """Real queues with every kind of size law, and loads from 0.1 to 0.99.

    Finding one queue's decay rate can take longer than the 200 ms that hypothesis allows an
    example. So under `given`, add `settings(deadline=None)`. `falsify` does that for you.

    Parameters
    ----------
    types : int, optional
        d. By default it is from 1 to 4.

    Returns
    -------
    hypothesis strategy
        For `counterboost.Conjecture`, or for hypothesis's `given`.

    Examples
    --------
    >>> import counterboost as cb
    >>> from hypothesis import find
    >>> from counterboost import strategies
    >>> find(strategies.real_queues(types=1), lambda queue: cb.floor(20 * queue.load) > 18).load
    99/100
    """
    count = types or draw(st.sampled_from([2, 3, 4, 1]))
    shares = [draw(st.sampled_from([1, 2, 5, 30])) for _ in range(count)]
    scales = st.sampled_from([Fraction(x) for x in ("1", "2", "1/3", "5", "1/10", "20")])
    sizes = [draw(_laws(draw(scales))) for _ in range(count)]
    load = draw(st.sampled_from(["0.5", "0.8", "0.9", "0.99", "0.95", "0.7", "0.3", "0.1"]))
    return RealQueue(load, zip((Fraction(share, sum(shares)) for share in shares), sizes))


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
    """Single boosts, as sympy numbers: whole, rational or with a square root, and of either sign.

    Parameters
    ----------
    spread : int, default 4
        Any two are less than this apart.

    Returns
    -------
    hypothesis strategy
        For `counterboost.Conjecture`, or for hypothesis's `given`.

    Examples
    --------
    >>> import counterboost as cb
    >>> from hypothesis import find
    >>> from counterboost import strategies
    >>> find(strategies.boosts(), lambda boost: cb.sign(boost) > 0 and boost.is_Integer)
    1
    """
    return _reals(spread).map(lambda number: number.to_sympy())


@st.composite
def policies(draw: st.DrawFn, types: int = 2, window: int = 0, spread: int = 4) -> Policy:
    """CCB policies, often with equal boosts or with boosts a whole number apart.

    With a window, about half of them give short contexts, whose newer jobs have not all arrived,
    boosts of their own.

    Parameters
    ----------
    types : int, default 2
        d.
    window : int, default 0
        M.
    spread : int, default 4
        Any two boosts are less than this apart, so it bounds U.

    Returns
    -------
    hypothesis strategy
        For `counterboost.Conjecture`, or for hypothesis's `given`.

    Raises
    ------
    BadInput
        When drawing, if there are more contexts than a policy may have.

    Examples
    --------
    >>> from hypothesis import find
    >>> from counterboost import strategies
    >>> find(strategies.policies(), lambda policy: policy.table[0][1] > 0).table
    ((0, 1), (0, 0))
    """
    contexts, short = Contexts(types, window), {}
    values = [draw(_reals(spread)) for _ in range(contexts.count)]
    if window and draw(st.booleans()):
        names = map(contexts.spell, contexts.short_and_full[: -contexts.count])
        named = st.sampled_from(["default", *names])
        short = draw(st.dictionaries(named, _reals(spread), min_size=1, max_size=4))
        if draw(st.booleans()):
            # Without boosts of their own, short contexts never pass from further back than full
            # ones.
            values = [value.fractional_part() for value in values]
    return Policy(values, window, short_boosts=short)


@st.composite
def instances(
    draw: st.DrawFn, max_contexts: int = 8, spread: int = 4, max_n_star: int = MAX_N_STAR
) -> Instance:
    """Instances: a workload from `workloads`, with a policy for it from `policies`.

    Parameters
    ----------
    max_contexts : int, default 8
        The most contexts that the policy may have.
    spread : int, default 4
        Any two boosts are less than this apart.
    max_n_star : int, default 400
        A bound on the entries of N*. A replay is quick only if they are small.

    Returns
    -------
    hypothesis strategy
        For `counterboost.Conjecture`, or for hypothesis's `given`.

    Raises
    ------
    BadInput
        When drawing, if `max_n_star` is not a whole number of at least 0.

    Examples
    --------
    >>> from hypothesis import find
    >>> from counterboost import strategies
    >>> find(strategies.instances(), lambda instance: instance.policy.reach > 0).policy.reach
    1
    """
    types, window = draw(shapes(max_contexts))
    return Instance(draw(workloads(types, max_n_star)), draw(policies(types, window, spread)))


@st.composite
def single_swaps(
    draw: st.DrawFn, max_contexts: int = 8, spread: int = 3, max_n_star: int = MAX_N_STAR
) -> Instance:
    """Instances whose `swapped` policy has one entry of N larger, by 1, than their `policy`.

    Parameters
    ----------
    max_contexts : int, default 8
        The most contexts that the policies may have.
    spread : int, default 3
        About how far apart the boosts may be.
    max_n_star : int, default 400
        A bound on the entries of N*.

    Returns
    -------
    hypothesis strategy
        For `counterboost.Conjecture`, or for hypothesis's `given`.

    Raises
    ------
    BadInput
        When drawing, if `max_n_star` is not a whole number of at least 0.

    Examples
    --------
    >>> from hypothesis import find
    >>> from counterboost import strategies
    >>> instance = find(strategies.single_swaps(), lambda instance: True)
    >>> sum(map(sum, instance.swapped.table)) - sum(map(sum, instance.policy.table))
    1
    """
    types, window = draw(shapes(max_contexts, min_types=2))
    count = Contexts(types, window).count
    places = draw(st.permutations(range(count)))
    values = [draw(st.integers(0, spread - 1)) + Fraction(x, count) for x in places]
    raised = draw(st.integers(0, count - 1))
    before = Policy(values, window)
    # Fractional parts are distinct and evenly spaced, so each move passes at most one of them.
    values[raised] += Fraction(1, 2 * count)
    while (after := Policy(values, window)).table == before.table:
        values[raised] += Fraction(1, count)
    low, high = sorted((before, after), key=lambda policy: sum(map(sum, policy.table)))
    return Instance(draw(workloads(types, max_n_star)), low, swapped=high)
