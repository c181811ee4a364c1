"""Statements for `falsify` to attack: the paper's own, and some that only look true."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any

from flint import fmpq
from hypothesis import strategies as st

from counterboost import strategies
from counterboost.claims.contextless_prefactor import check_theorem_1
from counterboost.claims.contextual_prefactor import check_theorem_2
from counterboost.claims.graph import CLAIMS, MAIN_THEOREM, REPLAYED
from counterboost.exact.convert import sign
from counterboost.outcomes import BadInput, Refuted
from counterboost.paper.audit.replay import replay
from counterboost.paper.exchange.cost import check_one_more_job
from counterboost.paper.model.optimal import OptimalBoost, n_star
from counterboost.paper.model.policy import Policy, fcfs
from counterboost.paper.model.prefactor import optimal_ratio, ratio
from counterboost.paper.model.workload import Workload
from counterboost.paper.proof.instance import Instance
from counterboost.paper.proof.perturb import perturb
from counterboost.paper.proof.rationalise import least_digits, rationalise
from counterboost.paper.proof.single_swap import swap_between, swap_change


@dataclass(frozen=True)
class Conjecture:
    """A statement that `falsify` can test on random examples.

    Parameters
    ----------
    statement : str
        The statement in words.
    holds : function
        Says whether an example satisfies it, by a truth value, a `Verdict` or a result that has
        one. It may instead `assert`, or raise `Refuted`.
    instances : hypothesis strategy
        Draws the examples, which may be of any kind. `counterboost.strategies` has some.

    Examples
    --------
    >>> import counterboost as cb
    >>> from counterboost import strategies
    >>> def helps(workload):
    ...     return cb.sign(cb.optimal_ratio(workload) - 1) <= 0
    >>> never_worse = cb.Conjecture("It never loses to FCFS.", helps, strategies.workloads())
    >>> print(cb.falsify(never_worse, budget=20).verdict)
    holds
    """

    statement: str
    holds: Callable[[Any], object]
    instances: st.SearchStrategy[Any]


def _replays(instance: Instance) -> bool:
    if (failure := replay(instance).failure) is not None:
        raise failure
    return True


def _optimality(instance: Instance) -> bool:
    instance.require_workload()  # without one, a replay says nothing about prefactors
    return _replays(instance)


def _parts(instance: Instance) -> tuple[Workload, Policy]:
    return instance.require_workload(), instance.require_policy()


def _theorem_1(instance: Instance) -> bool:
    workload, policy = _parts(instance)
    if policy.window:
        raise BadInput("Theorem 1 covers only policies with window 0")
    check_theorem_1(workload, policy.table)
    return True


def _theorem_2(instance: Instance) -> bool:
    check_theorem_2(*_parts(instance))
    return True


def _one_more_job(instance: Instance) -> bool:
    check_one_more_job(*_parts(instance), ratio(*_parts(instance)))
    return True


def _swap_effect(instance: Instance) -> tuple[int, bool, bool]:
    """The sign of the change, whether k ≤ N*, and whether the two contexts can meet."""
    (workload, before), after = _parts(instance), instance.swapped
    if after is None or not (swap := swap_between(before, after)).added:
        raise BadInput("this conjecture needs [policy] swapped, with one entry of N larger by 1")
    change = ratio(workload, after) - ratio(workload, before)
    if sign(change - swap_change(workload, before, after)):
        raise Refuted("single-swap", "the formulas do not give the change")
    i, j = swap.types(before.contexts)
    return sign(change), swap.k <= n_star(workload)[i][j], before.contexts.can_stand(*swap[:3])


def _single_swap(instance: Instance) -> bool:
    change, allowed, _ = _swap_effect(instance)
    return change == 0 or (change < 0) == allowed


def _strictly_helps(instance: Instance) -> bool:
    change, allowed, can_meet = _swap_effect(instance)
    return change < 0 or not (allowed and can_meet)


def _last_allowed_swap(workload: Workload) -> Instance:
    k = max(n_star(workload)[0][1], 1)
    return Instance(workload, Policy([k - 1, 0]), swapped=Policy([k, 0]))


def _with_rounded_gap(workload: Workload) -> Instance:
    gap = OptimalBoost(workload, 0, 1)
    return Instance(workload, Policy([gap.round_half_up(0), 0]))


def _nearest_is_as_good(instance: Instance) -> bool:
    workload = instance.require_workload()
    if workload.types != 2:
        raise BadInput("this conjecture is about two types")
    return sign(ratio(*_parts(_with_rounded_gap(workload))) - optimal_ratio(workload)) == 0


def _truncation_keeps_n(instance: Instance) -> bool:
    policy = instance.require_policy()
    scale = 10 ** least_digits(policy)
    truncated = (
        fmpq(b.sign() * b.scaled(b.sign() * scale or 1).floor(), scale) for b in policy.values
    )
    return Policy(truncated, policy.window).table == policy.table


def _perturbing_keeps_floors(instance: Instance) -> bool:
    policy = rationalise(instance.require_policy())
    after, _ = perturb(policy, fcfs(policy.types).widened(policy.window))
    return bool((after.circle.floors() == policy.circle.floors()).all())


def _never_worse_than_fcfs(instance: Instance) -> bool:
    workload, policy = _parts(instance)
    s, types = workload.transforms, policy.contexts.job_types
    passing = ((i, j) for i, row in zip(types, policy.table) for j, n in zip(types, row) if n)
    return any(sign(s[i] - s[j]) >= 0 for i, j in passing) or sign(ratio(workload, policy) - 1) <= 0


def _with_whole_gap(instance: Instance, boost: int, gap: int) -> Instance:
    return replace(instance, policy=Policy([fmpq(boost, 100), fmpq(boost, 100) - gap]))


_small = strategies.instances(max_contexts=8, spread=3)
_replayable = strategies.instances(max_n_star=25)
_two_types = strategies.workloads(2)

PAPER = {
    claim: Conjecture(CLAIMS[claim].statement, holds, instances)
    for claim, holds, instances in (
        (
            "contextless-prefactor",
            _theorem_1,
            _small.filter(lambda x: x.require_policy().window == 0),
        ),
        ("contextual-prefactor", _theorem_2, _small),
        ("single-swap", _single_swap, strategies.single_swaps(27)),
        *(
            (claim, _optimality if claim == MAIN_THEOREM else _replays, _replayable)
            for claim in REPLAYED
        ),
    )
} | {
    "exchange": Conjecture(
        "In the proof by exchange, one more job adds c/c_FCFS to a policy's mean cost.",
        _one_more_job,
        strategies.instances(max_contexts=8, spread=2),
    )
}

PLAUSIBLE = {
    "nearest-is-as-good": Conjecture(
        "Rounding b*_1 − b*_2 to the nearest integer is as good as flooring it.",
        _nearest_is_as_good,
        _two_types.map(_with_rounded_gap),
    ),
    "every-swap-strictly-helps": Conjecture(
        "Every swap with k ≤ N*, between contexts that can meet, strictly lowers the prefactor.",
        _strictly_helps,
        _two_types.map(_last_allowed_swap) | strategies.single_swaps(),
    ),
    "never-worse-than-fcfs": Conjecture(
        "A policy in which jobs pass only types with a larger transform never loses to FCFS.",
        _never_worse_than_fcfs,
        _two_types.flatmap(lambda w: strategies.policies(2).map(lambda p: Instance(w, p))),
    ),
    "truncation-keeps-n": Conjecture(
        "Lemma 3 still holds if boosts are truncated toward zero instead of rounded.",
        _truncation_keeps_n,
        st.builds(
            _with_whole_gap, _two_types.map(Instance), st.integers(0, 300), st.integers(0, 3)
        ),
    ),
    "perturbing-keeps-floors": Conjecture(
        "Lemma 4 keeps every floor ⌊b(s) − b(s′)⌋, not only N.",
        _perturbing_keeps_floors,
        _small,
    ),
}

CONJECTURES = PAPER | PLAUSIBLE
