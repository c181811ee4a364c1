"""Run the whole proof from one policy, with every check."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, Literal, get_args

import sympy

from counterboost.outcomes import HasVerdict, Progress, Refuted, Undecided, Verdict, unknown
from counterboost.paper.audit.audit import Audit
from counterboost.paper.audit.in_sympy import in_sympy
from counterboost.paper.audit.prefactor_tracker import Schedule
from counterboost.paper.model.workload import Workload
from counterboost.paper.proof.instance import Instance
from counterboost.paper.proof.lookahead import HeapLookahead, LiteralLookahead
from counterboost.paper.proof.prepare import Setup, prepare
from counterboost.paper.proof.raising import raise_boosts
from counterboost.paper.proof.state import Event, Step

Numbers = Literal["surds", "sympy"]


class _StoppedSteps(tuple[Step, ...]):
    """The steps of a replay that stopped. A loop over them, or over a slice, ends in `at_end`."""

    _at_end: Callable[[], None]

    def __new__(cls, steps: Iterable[Step], at_end: Callable[[], None]) -> "_StoppedSteps":
        self = super().__new__(cls, steps)
        self._at_end = at_end
        return self

    def __reduce__(self) -> tuple[Any, ...]:
        return _StoppedSteps, (list(super().__iter__()), self._at_end)

    def __iter__(self) -> Iterator[Step]:
        yield from super().__iter__()
        self._at_end()

    def __getitem__(self, index: Any) -> Any:
        found = super().__getitem__(index)
        return _StoppedSteps(found, self._at_end) if isinstance(index, slice) else found


@dataclass(frozen=True)
class Replay(HasVerdict):
    """The outcome of `replay`: one checked run of the paper's proof.

    Attributes
    ----------
    verdict : Verdict
        Whether every step passed its checks.
    failure : Refuted, Undecided or None
        Why not, if it did not.
    step_count : int
        The number of steps that passed.
    steps : tuple of Step
        Those steps, with their states. For a long run, use `iterate_steps()` or `events`.
    events : tuple
        The same steps without their states, and with contexts by name.
    ratio, optimal_ratio : sympy.Expr or None
        c/c_FCFS at the start and at the end.
    prefactors : str or None
        When the prefactor was recomputed.
    stand_in : Workload or None
        A real queue's transforms are irrational, so exact checks of prefactors run on this rational
        workload, which is proved to have the same N*.
    swaps_tested : int
        How many swaps changed the prefactor by just what the Single Swap formulas give.

    Raises
    ------
    Refuted
        At the end of a loop over the steps of a failed replay, unless `verdict` or `failure` was
        read first. `passed_steps()` never raises.

    Examples
    --------
    >>> import counterboost as cb
    >>> result = cb.replay(cb.example("paper-example"))
    >>> [event.case for event in result.events[:3]]
    ['target', 'b', 'c']
    """

    instance: Instance
    verdict: Verdict
    events: tuple[Event, ...] = ()
    failure: Refuted | Undecided | None = None
    setup: Setup | None = None
    ratio: sympy.Expr | None = None
    prefactors: Schedule | None = None
    stand_in: Workload | None = None
    swaps_tested: int = 0

    @property
    def step_count(self) -> int:
        return len(self.events)

    @property
    def optimal_ratio(self) -> sympy.Expr | None:
        return self.events[-1].ratio if vars(self)["verdict"] is Verdict.HOLDS else None

    def passed_steps(self) -> Iterator[Step]:
        """The steps that passed their checks, whether or not the replay then stopped."""
        if self.setup is not None:
            steps = raise_boosts(self.setup.basis, self.setup.choose_q)
            for event, step in zip(self.events, steps):
                yield step._replace(ratio=event.ratio)

    def iterate_steps(self) -> Iterator[Step]:
        """As `steps`, but made again one at a time to save memory."""
        yield from self.passed_steps()
        self._raise_unread_failure()

    @cached_property
    def steps(self) -> tuple[Step, ...]:
        """The checked steps, with their states.

        If the replay stopped, a loop over them ends by raising its failure, unless `verdict` or
        `failure` has been read. So a script cannot take half a proof for a whole one.
        """
        if vars(self)["failure"] is None:
            return tuple(self.passed_steps())
        return _StoppedSteps(self.passed_steps(), self._raise_unread_failure)

    def __getattribute__(self, name: str) -> Any:
        if name in ("verdict", "failure"):
            vars(self)["_outcome_was_read"] = True
        return super().__getattribute__(name)

    def _raise_unread_failure(self) -> None:
        if (failure := vars(self)["failure"]) is not None and "_outcome_was_read" not in vars(self):
            raise failure

    def __repr__(self) -> str:
        return f"Replay({self.instance.name!r}: {self.verdict}, {self.step_count} steps)"


def replay(
    instance: Instance,
    *,
    literal: bool = False,
    prefactors: Schedule | None = None,
    numbers: Numbers = "surds",
    progress: Progress | None = None,
) -> Replay:
    """Run the paper's proof from one policy, and check every step.

    Lemmas 3 and 4 are applied, and then the boosts are raised to γ-CounterBoost's. Each step must
    keep (i1)–(i5), and be at most one swap, in the direction that does not raise the prefactor.

    Parameters
    ----------
    instance : Instance
        A policy, with a workload or a target.
    literal : bool, default False
        Form every distance and floor afresh at each step, as the paper defines them. This is slow.
    prefactors : {"every-step", "target-steps", "ends"}, optional
        When the prefactor is recomputed. The default is as often as is affordable.
    numbers : {"surds", "sympy"}, default "surds"
        With "sympy" the boosts are sympy expressions, and our own arithmetic of square roots is not
        used. That implies `literal`.
    progress : function, optional
        Told (done, total) now and then.

    Returns
    -------
    Replay
        The verdict and the steps. A check that fails is reported there, and is not raised.

    Raises
    ------
    BadInput
        If the instance has no policy, its choices break the paper's bounds, or it is past a limit.

    Examples
    --------
    >>> import counterboost as cb
    >>> result = cb.replay(cb.example("paper-example"))
    >>> print(result.verdict, result.step_count)
    holds 12
    """
    if prefactors is not None and prefactors not in get_args(Schedule):
        raise unknown("schedule of prefactors", prefactors, get_args(Schedule))
    if numbers not in get_args(Numbers):
        raise unknown("kind of numbers", str(numbers), get_args(Numbers))
    result, events = Replay(instance, Verdict.HOLDS), list[Event]()
    try:
        setup = prepare(instance)
        result, choose_q = replace(result, setup=setup), setup.choose_q
        if numbers == "sympy":
            setup, literal = in_sympy(setup), True
        audit, stride = Audit(setup, literal, prefactors), 1 if literal else 64
        watch = audit.watch
        first = None if watch.first_ratio is None else watch.first_ratio.to_sympy()
        result = replace(result, ratio=first, prefactors=watch.schedule, stand_in=watch.stand_in)
        lookahead = LiteralLookahead if literal else HeapLookahead
        last, shown = None, None
        for step in raise_boosts(setup.basis, choose_q, lookahead):
            # Most steps leave the ratio as it was, and then share one object.
            if (ratio := audit.check(step)) is not last:
                last, shown = ratio, None if ratio is None else ratio.to_sympy()
            events.append(step.event_with(shown))
            if progress is not None and (step.number % stride == 0 or step.k is None):
                progress(step.number, setup.predicted_step_count)
        audit.finish()
        result = replace(result, swaps_tested=watch.swaps_tested)
    except Refuted as failure:
        result = replace(result, verdict=Verdict.REFUTED, failure=failure)
    except Undecided as failure:
        result = replace(result, verdict=Verdict.UNDECIDED, failure=failure)
    return replace(result, events=tuple(events))
