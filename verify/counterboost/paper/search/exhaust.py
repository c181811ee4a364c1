"""Compare every policy of a class with a champion, without appeal to the theorem."""

from collections.abc import Callable
from dataclasses import dataclass, field
from decimal import Decimal
from typing import Any

import sympy

from counterboost.exact.arguments import whole_number
from counterboost.exact.convert import difference, real
from counterboost.machine import core_count
from counterboost.outcomes import BadInput, HasVerdict, Progress, Verdict
from counterboost.paper.model.contexts import Contexts
from counterboost.paper.model.optimal import n_star
from counterboost.paper.model.policy import Policy, Table
from counterboost.paper.model.prefactor import (
    compare_ratios,
    least_ratio,
    policy_ratio,
    table_ratio,
)
from counterboost.paper.model.workload import Workload
from counterboost.paper.search.classes import PolicyClass
from counterboost.paper.search.float_filter import FloatFilter
from counterboost.paper.search.overlaps import rank_by_overlap, splits_by_overlap
from counterboost.paper.search.question import Caps, Question
from counterboost.paper.search.ranking import Podium, exact_order, within_caps
from counterboost.paper.search.sweep import Problem, SearchState, StateOfProblem, Sweep
from counterboost.paper.search.tree import MAX_CLASS_CONTEXTS, Tree

HOPELESS = 10**11
PLAIN_BELOW = 3000
"""Smaller classes are done before numba has loaded."""
ONE_CORE_BELOW = 2_000_000


@dataclass(frozen=True)
class Exhaustion(HasVerdict):
    """The outcome of `exhaust`.

    Attributes
    ----------
    verdict : Verdict
        It holds if no policy of the class has a smaller ratio than `champion_ratio`. With caps,
        this and the ranking below are of the policies that meet them. If none does, the verdict is
        `undecided`, `best` and `worst` are None, and `ties` is 0.
    policies : int
        How many policies were compared: the whole class, whatever the caps.
    best, worst : Policy
        Policies with the least and the greatest ratio, `best_ratio` and `worst_ratio`.
    ties : int
        How many policies have the best ratio.
    runner_up_gap : sympy.Expr or None
        How far behind the next larger ratio is.
    champion_ratio : sympy.Expr
        The ratio to beat: that of `against`, or else γ-CounterBoost's `optimal_ratio`.
    contains_optimal : bool
        Whether γ-CounterBoost is in the class.
    top : tuple of Policy
        The best policies, best first, with their `top_ratios`. Those that tie each take a place.
    at_most : tuple
        Each cap, as a type's name and the most that its waiting prefactor may be.
    without_contexts : Exhaustion or None
        If the window is not 0, the same search with window 0.
    contexts_help : bool
        Whether the best policy beats every one with window 0.
    by_overlap : bool
        Whether the policies were counted and ranked without being listed, as they can be at reach
        1. `docs/search.md` explains how.

    Examples
    --------
    >>> import counterboost as cb
    >>> workload = cb.Workload(["2/3", "1/3"], ["3/2", 3])
    >>> found = cb.exhaust(workload, window=0, reach=2)
    >>> found.policies, found.best_ratio, found.ties
    (5, 1, 2)
    """

    verdict: Verdict
    policy_class: PolicyClass
    policies: int
    best: Policy | None
    best_ratio: sympy.Expr | None
    ties: int
    runner_up_ratio: sympy.Expr | None
    worst: Policy | None
    worst_ratio: sympy.Expr | None
    against: Policy | None
    champion_ratio: sympy.Expr
    optimal_ratio: sympy.Expr
    contains_optimal: bool
    top: tuple[Policy, ...] = ()
    top_ratios: tuple[sympy.Expr, ...] = ()
    at_most: tuple[tuple[str, sympy.Expr], ...] = ()
    without_contexts: "Exhaustion | None" = None
    by_overlap: bool = field(default=False, compare=False)

    @property
    def runner_up_gap(self) -> sympy.Expr | None:
        if self.runner_up_ratio is None:
            return None
        return difference(real(self.runner_up_ratio), real(self.best_ratio)).to_sympy()

    @property
    def contexts_help(self) -> bool:
        if self.without_contexts is None or self.best_ratio is None:
            return False
        theirs = self.without_contexts.best_ratio
        return theirs is None or difference(real(self.best_ratio), real(theirs)).sign() < 0


def _roughly(size: int) -> str:
    return f"{size:,}" if size < 10**6 else f"{Decimal(size):.0e}".replace("e+", "·10^")


def checked_estimate(tree: Tree, most: int | None, advice: str) -> int:
    """The estimated size of a class that is within the limits."""
    estimate, policies = tree.estimate(), tree.policies
    if policies.contexts.count > MAX_CLASS_CONTEXTS:
        raise BadInput(
            f"the class {policies} has an estimated {_roughly(estimate)} policies or more, and "
            f"{policies.contexts.count:,} contexts; not even --force lifts the limit of "
            f"{MAX_CLASS_CONTEXTS} contexts"
        )
    if most is not None and estimate > most:
        raise BadInput(
            f"the class {policies} has an estimated {_roughly(estimate)} policies, past the limit "
            f"of {_roughly(most)}; {advice}"
        )
    return estimate


def _rank_plainly(
    policies: PolicyClass,
    order: Callable[[Table], Any],
    is_allowed: Callable[[Table], bool],
    podium: Podium[Table],
    report: Callable[[int], None],
) -> tuple[int, Podium[Table]]:
    count = 0
    for count, table in enumerate(policies, start=1):
        if is_allowed(table):
            podium.add(order(table), table)
        if count % 256 == 0:
            report(count)
    return count, podium


def _check_resumable(state: object, problem: Problem) -> None:
    if not isinstance(state, SearchState):
        raise BadInput(
            f"resume takes a state that on_state was given, not a {type(state).__name__}; to go on "
            "from a file, use the command's --checkpoint"
        )
    if isinstance(state, StateOfProblem) and state.problem is not None:
        problem.require_same(state.problem, "resume is a state")


def exhaust(
    workload: Workload,
    window: int,
    reach: int,
    *,
    against: Policy | None = None,
    at_most: Caps | None = None,
    top: int | None = None,
    literal: bool = False,
    workers: int | None = None,
    scheduler: str | None = None,
    force: bool = False,
    resume: SearchState | None = None,
    on_state: Callable[[SearchState], None] | None = None,
    progress: Progress | None = None,
) -> Exhaustion:
    """Compare every policy of a class with γ-CounterBoost, or with a policy of your own.

    Parameters
    ----------
    workload : Workload
        The types' probabilities and transforms. A `RealQueue` will do.
    window, reach : int
        M and U: the class holds the policies with that window and ⌊max b − min b⌋ ≤ U.
    against : Policy, optional
        The policy that none should beat. The default is γ-CounterBoost.
    at_most : dict, optional
        Caps, by a type's number from 1 or by its name. With {2: "1.08"}, only the policies count
        under which type 2's entry of `waiting_prefactors` is at most 1.08.
    top : int, optional
        How many of the best policies to give, up to 1,000. The default is 1.
    literal : bool, default False
        Compute every prefactor exactly, in plain Python. This is slow, and is kept as a
        cross-check.
    workers : int, optional
        Local processes. The default is all cores, or one for a small class.
    scheduler : str, optional
        The address of a Dask scheduler on which to run.
    force : bool, default False
        Start although the class is estimated to have over 10¹¹ policies.
    resume : optional
        A state to go on from, which a search with the same class, workload, caps and `top` gave to
        `on_state`. Any other is refused.
    on_state : function, optional
        Given the state of the search now and then. A large class of reach 1 is ranked at once, and
        has no states.
    progress : function, optional
        Told (done, total) now and then.

    Returns
    -------
    Exhaustion
        The verdict, with the best and the worst policy.

    Raises
    ------
    BadInput
        If the class is past a limit, or `against` or a cap does not fit the workload.
    Undecided
        If the search cannot finish. An unfinished search gives no verdict.

    Examples
    --------
    >>> import counterboost as cb
    >>> workload = cb.Workload(["2/3", "1/3"], ["3/2", 3])
    >>> cb.exhaust(workload, window=1, reach=1).policies
    325
    >>> workload = cb.Workload(["1/2", "1/2"], [1.1, 1.5])
    >>> cb.exhaust(workload, window=0, reach=2, at_most={2: "1.08"}, top=2).top_ratios
    (1281/1352, 1)
    """
    policies = PolicyClass(workload.types, window, reach)
    tree, question = Tree(policies), Question.of(workload, at_most, top)
    problem = None
    if resume is not None or on_state is not None:
        problem = Problem.of(workload, policies, question)
        if resume is not None:
            _check_resumable(resume, problem)
    must_list = {
        "--at-most": question.caps,
        "--literal": literal,
        "--scheduler": scheduler,
        "the checkpoint": resume,
    }
    in_the_way = " and ".join(option for option, given in must_list.items() if given)
    by_overlap, advice = splits_by_overlap(policies), "--force runs it anyway"
    if by_overlap and in_the_way:
        by_overlap, advice = False, f"drop {in_the_way} to rank it without listing it, or {advice}"
    elif by_overlap and on_state is not None:  # where listing is quick, the caller gets its states
        by_overlap = tree.estimate() >= ONE_CORE_BELOW
    estimate = 0 if by_overlap else checked_estimate(tree, None if force else HOPELESS, advice)
    if workers is not None:
        workers = whole_number(workers, "workers", 1, 1024)
    optimal = least_ratio(workload)
    champion_ratio = optimal if against is None else policy_ratio(workload, against)
    order, is_allowed = exact_order(workload, policies), within_caps(workload, policies, question)

    def report(done: int) -> None:
        if progress is not None:
            progress(done, max(estimate, done + done // 20))

    def on_task(state: SearchState) -> None:
        if on_state is not None:
            on_state(StateOfProblem(state.pending, state.policies, state.candidates, problem))
        report(state.policies)

    in_shards = estimate >= PLAIN_BELOW or scheduler or resume or on_state
    if by_overlap:
        count, podium = rank_by_overlap(workload, tree, question.top)
    elif literal or not in_shards or not tree.pairs:
        empty = Podium(question.top, tree.path)  # ties go in one order in every kind of search
        count, podium = _rank_plainly(policies, order, is_allowed, empty, report)
    else:
        processes = workers or (1 if estimate < ONE_CORE_BELOW else core_count())
        sweep = Sweep(tree, FloatFilter.of(workload, policies, question), order, is_allowed)
        count, podium = sweep.finish(resume, processes, scheduler, on_task)

    contexts, leaders = policies.contexts, podium.leaders
    *ratios, worst_ratio = [
        table_ratio(workload, contexts, place.items[0]).to_sympy()
        for place in leaders + podium.last
    ] or [None]
    ranked = [(table, x) for place, x in zip(leaders, ratios) for table in place.items]
    best = tuple(policies.witness(table) for table, _ in ranked[: question.top])
    champion = (Contexts(workload.types, 0), n_star(workload))
    if against is not None:
        champion = (against.contexts, against.table)
    verdict = Verdict.UNDECIDED
    if ranked:
        beaten = compare_ratios(workload, (contexts, ranked[0][0]), champion) < 0
        verdict = Verdict.REFUTED if beaten else Verdict.HOLDS
    plain = None
    if policies.window:
        plain = exhaust(
            workload, 0, reach, against=against, at_most=at_most, literal=literal, force=True
        )
    return Exhaustion(
        verdict=verdict,
        policy_class=policies,
        policies=count,
        best=best[0] if best else None,
        best_ratio=ratios[0] if best else None,
        ties=leaders[0].ties if best else 0,
        runner_up_ratio=ratios[1] if len(ratios) > 1 else None,
        worst=policies.witness(podium.last[0].items[0]) if best else None,
        worst_ratio=worst_ratio,
        against=against,
        champion_ratio=champion_ratio.to_sympy(),
        optimal_ratio=optimal.to_sympy(),
        contains_optimal=max(map(max, n_star(workload))) <= policies.reach,
        top=best,
        top_ratios=tuple(x for _, x in ranked[: question.top]),
        at_most=tuple((workload.type_names[i], cap.to_sympy()) for i, cap in question.caps),
        without_contexts=plain,
        by_overlap=by_overlap,
    )
