"""Run the whole proof from one policy, with every check."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, Literal, get_args

import sympy

from counterboost.audit.audit import Audit
from counterboost.audit.in_sympy import in_sympy
from counterboost.audit.prefactor_watch import Schedule
from counterboost.model.workload import Workload
from counterboost.outcomes import Progress, Refuted, Undecided, Verdict, unknown
from counterboost.proof.instance import Instance
from counterboost.proof.lookahead import HeapLookahead, LiteralLookahead
from counterboost.proof.prepare import Setup, prepare
from counterboost.proof.raising import raise_boosts
from counterboost.proof.state import Event, Step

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
class Replay:
    """The outcome of a replay. `events` are the steps that passed their checks.

    `ratio` and `optimal_ratio` are c/c_FCFS at the two ends. Where the transforms are known only
    by enclosures, the prefactor checks ran on `stand_in`, a rational workload with the same N*.
    `swaps_tested` counts the swaps that changed a prefactor by what Single Swap's formulas give.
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
    """Apply Lemmas 3 and 4, raise the boosts to γ-CounterBoost's, and check every step.

    `literal` takes the slow path that follows the paper word for word. `prefactors` says when
    the prefactor is recomputed; by default, as often as is affordable. With `numbers="sympy"` the
    boosts are sympy expressions, and none of our own arithmetic touches them; that is literal too.

    >>> from counterboost.model.policy import Policy
    >>> replay(Instance(Workload(["2/3", "1/3"], ["3/2", 3]), Policy([0, 2]))).verdict
    <Verdict.HOLDS: 'holds'>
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
