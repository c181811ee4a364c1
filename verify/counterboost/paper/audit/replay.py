"""Run the whole proof from one policy, with every check."""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Iterator
from copy import copy
from dataclasses import dataclass, field, fields, replace
from functools import cached_property
from itertools import islice
from typing import Any, Generic, Literal, TypeVar, get_args

import sympy

from counterboost.outcomes import (
    BadInput,
    HasVerdict,
    Progress,
    Refuted,
    Undecided,
    Verdict,
    unknown,
)
from counterboost.paper.audit.audit import Audit
from counterboost.paper.audit.in_sympy import in_sympy
from counterboost.paper.audit.invariants import failure_of
from counterboost.paper.audit.prefactor_tracker import Schedule
from counterboost.paper.model.workload import Workload
from counterboost.paper.proof.account import Account, Effect
from counterboost.paper.proof.instance import Instance
from counterboost.paper.proof.parts import PARTS, checked_part
from counterboost.paper.proof.prepare import Recipe, Setup, apply_lemmas
from counterboost.paper.proof.state import Case, Event, Step

Numbers = Literal["surds", "sympy", "auto"]
Value = TypeVar("Value")
KEPT_STEPS = 10_000
"""A replay of up to so many steps keeps its events, which then take a few megabytes."""
SYMPY_WORK, SYMPY_BITS = 6000, 400
"""Up to this many steps × (contexts² + 4), and with numbers this short, sympy takes under 2 s."""


class StoppedSteps(tuple[Step, ...]):
    """The steps of a replay that stopped. A loop over them, or over a slice, ends in `at_end`."""

    at_end: Callable[[], None]

    def __new__(cls, steps: Iterable[Step], at_end: Callable[[], None]) -> "StoppedSteps":
        self = super().__new__(cls, steps)
        self.at_end = at_end
        return self

    def __reduce__(self) -> tuple[Any, ...]:
        return StoppedSteps, (list(super().__iter__()), self.at_end)

    def __iter__(self) -> Iterator[Step]:
        yield from super().__iter__()
        self.at_end()

    def __getitem__(self, index: Any) -> Any:
        found = super().__getitem__(index)
        return StoppedSteps(found, self.at_end) if isinstance(index, slice) else found


class _Field(Generic[Value]):
    """A field of `Replay` that does something when it is read. Its default is None."""

    def __init__(self, on_read: Callable[["Replay"], None]) -> None:
        self._on_read = on_read

    def __set_name__(self, _owner: type, name: str) -> None:
        self._name = name

    def __set__(self, result: "Replay", value: Value | None) -> None:
        vars(result)[self._name] = value

    def __get__(self, result: "Replay | None", _owner: type) -> Value:
        if result is not None:
            self._on_read(result)
        return None if result is None else vars(result)[self._name]  # type: ignore[return-value]


def _note_the_reading(result: "Replay") -> None:
    vars(result)["outcome_was_read"] = True


def _make_the_events(result: "Replay") -> None:
    if vars(result)["events"] is None:
        vars(result)["events"] = tuple(step.event for step in result.passed_steps())


@dataclass(frozen=True, eq=False)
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
        The same steps without their states, and with contexts by name. A long run does not
        keep them, unless `keep_events` was given; it is then run again when they are first read.
    cases : Counter
        How many of the steps are of each case: "target", "a", "b" and "c".
    effects : Counter
        How many of the steps have each `effect`.
    checked : tuple of str
        The ids of the checks that were run on each step.
    outcome_was_read : bool
        Whether `verdict` or `failure` has been read.
    ratio, optimal_ratio : sympy.Expr or None
        c/c_FCFS at the start and at the end.
    prefactors : str or None
        When the prefactor was recomputed.
    stand_in : Workload or None
        A real queue's transforms are irrational, so exact checks of prefactors run on this rational
        workload, which is proved to have the same N*.
    swaps_tested : int
        How many swaps changed the prefactor by just what the Single Swap formulas give.
    without : str or None
        The part of the proof that this run left out.
    failed_step : Step or None
        The step that failed a check, if one did.
    also_in_sympy : bool
        Whether a second run, on sympy's numbers, took the same steps.

    Raises
    ------
    Refuted
        At the end of a loop over the steps of a failed replay, unless `outcome_was_read`.
        `passed_steps()` never raises.

    Examples
    --------
    >>> import counterboost as cb
    >>> result = cb.replay(cb.example("paper-example"))
    >>> [event.case for event in result.events[:3]]
    ['target', 'b', 'c']
    """

    instance: Instance
    verdict: _Field[Verdict] = _Field(_note_the_reading)
    events: _Field[tuple[Event, ...]] = _Field(_make_the_events)
    failure: _Field[Refuted | Undecided | None] = _Field(_note_the_reading)
    setup: Setup | None = None
    ratio: sympy.Expr | None = None
    prefactors: Schedule | None = None
    stand_in: Workload | None = None
    swaps_tested: int = 0
    tally: Counter[Case] | None = field(default=None, compare=False)
    last_ratio: sympy.Expr | None = field(default=None, compare=False)
    without: str | None = None
    also_in_sympy: bool = field(default=False, compare=False)
    effects: Counter[Effect | None] | None = field(default=None, compare=False)
    checked: tuple[str, ...] = field(default=(), compare=False)
    accounts: tuple[Account, ...] | None = field(default=None, compare=False)
    failed_step: Step | None = field(default=None, compare=False)
    outcome_was_read: bool = field(default=False, init=False, compare=False)

    @property
    def _kept_events(self) -> tuple[Event, ...] | None:
        kept: tuple[Event, ...] | None = vars(self)["events"]
        return () if kept is None and self.tally is None else kept

    @property
    def cases(self) -> Counter[Case]:
        kept = self._kept_events
        return Counter(self.tally if kept is None else (event.case for event in kept))

    @property
    def step_count(self) -> int:
        return self.cases.total() if self._kept_events is None else len(self._kept_events)

    @property
    def optimal_ratio(self) -> sympy.Expr | None:
        if vars(self)["verdict"] is not Verdict.HOLDS:
            return None
        return self._kept_events[-1].ratio if self._kept_events else self.last_ratio

    def passed_steps(self) -> Iterator[Step]:
        """The steps that passed their checks, whether or not the replay then stopped."""
        if self.setup is None:
            return
        steps = self.setup.steps()
        found: Iterator[tuple[Step, Account, sympy.Expr | None]]
        if self._kept_events is None or self.accounts is None:
            literal = not self.setup.basis.is_independent
            checked = _checked(steps, Audit(self.setup, literal, self.prefactors))
            found = islice(checked, self.step_count)
        else:
            kept = zip(self._kept_events, self.accounts, steps)
            found = ((step, account, event.ratio) for event, account, step in kept)
        for step, account, ratio in found:
            yield step.with_account(account, ratio)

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
        return StoppedSteps(self.passed_steps(), self._raise_unread_failure)

    def _raise_unread_failure(self) -> None:
        if (failure := vars(self)["failure"]) is not None and not self.outcome_was_read:
            raise failure

    def for_display(self) -> "Replay":
        """A copy, whose verdict may be read without turning off the guard on this one's steps."""
        return copy(self)

    def _compared(self) -> tuple[object, ...]:
        shown = self.for_display()
        values = (getattr(shown, field.name) for field in fields(self) if field.compare)
        return tuple(x.args if isinstance(x, Exception) else x for x in values)

    def __eq__(self, other: object) -> bool:
        return self is other or (
            isinstance(other, Replay) and self._compared() == other._compared()
        )

    def __hash__(self) -> int:
        return hash((self.instance.name, vars(self)["verdict"], self.step_count))

    def __repr__(self) -> str:
        return f"Replay({self.instance.name!r}: {vars(self)['verdict']}, {self.step_count} steps)"

    def _repr_pretty_(self, printer: Any, _cycle: bool) -> None:
        """Without this, hypothesis reads every field."""
        printer.text(repr(self))


def require_replay(result: object, taker: str, makers: str = "`replay`") -> None:
    if not isinstance(result, Replay):
        given = type(result).__name__
        raise BadInput(f"{taker} takes what {makers} returns, not the {given} that it was given")


def _checked(
    steps: Iterable[Step], audit: Audit
) -> Iterator[tuple[Step, Account, sympy.Expr | None]]:
    """Each step that passes, with its account, and the ratio after it where that is computed."""
    last, shown, tracker = None, None, audit.tracker
    for step in steps:
        account = audit.check(step)
        # Most steps leave the ratio as it was, and then share one object.
        if (ratio := tracker.ratio) is not last:
            last, shown = ratio, None if ratio is None else ratio.to_sympy()
        yield step, account, shown


def _suits_sympy(setup: Setup) -> bool:
    work = setup.predicted_step_count * (setup.basis.contexts.count**2 + 4)
    return setup.without is None and work <= SYMPY_WORK and setup.basis.bits <= SYMPY_BITS


def _check_again_in_sympy(setup: Setup, events: Iterable[Event]) -> None:
    """The prefactors do not depend on the kind of numbers, so they are not computed again."""
    twin = in_sympy(replace(setup, instance=replace(setup.instance, workload=None)))
    for event, (step, *_) in zip(events, _checked(twin.steps(True), Audit(twin, True))):
        if (theirs := step.event_with(event.ratio)) != event:
            ours, sympys = (f"{x.in_words()}, with q = {x.q}" for x in (event, theirs))
            raise Refuted("optimality", f"here {ours}; but in sympy {sympys}", step.number)


def _check_choices(prefactors: object, numbers: object, without: str | None) -> None:
    if prefactors is not None and prefactors not in get_args(Schedule):
        raise unknown("schedule of prefactors", str(prefactors), get_args(Schedule))
    if numbers not in get_args(Numbers):
        raise unknown("kind of numbers", str(numbers), get_args(Numbers))
    if numbers == "sympy" and Recipe.without(without).perturbation != Recipe().perturbation:
        raise BadInput(f"the run in sympy makes Lemma 4's roots itself, so it needs '{without}'")


def replay(
    instance: Instance,
    *,
    literal: bool = False,
    prefactors: Schedule | None = None,
    numbers: Numbers = "surds",
    keep_events: bool = False,
    without: str | None = None,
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
    numbers : {"surds", "sympy", "auto"}, default "surds"
        With "sympy" the boosts are sympy expressions, and our own arithmetic of square roots is not
        used. That implies `literal`. With "auto" a small instance is run in both, and they must
        take the same steps.
    keep_events : bool, default False
        Keep the events even of a run of over 10,000 steps. Then memory grows with the steps, but
        reading `events` or `steps` does not need a second run.
    without : str, optional
        A part of the proof to leave out, such as "roots" or "epsilon", so as to see a check fail.
        `counterboost replay --help` lists them, and `docs/guide.md` says what each is for.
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
    >>> print(cb.replay(cb.example("paper-example"), without="epsilon").failure)
    step 2: i4 fails: b(2) − b(4) is an integer: -2
    """
    _check_choices(prefactors, numbers, without := checked_part(without))
    found: dict[str, Any] = {"verdict": Verdict.HOLDS, "without": without}
    events, accounts, last_ratio, audit = list[Event](), list[Account](), None, None
    tally, effects = defaultdict[Case, int](int), defaultdict[Effect | None, int](int)
    try:
        found["setup"] = setup = apply_lemmas(instance, without)
        if in_lemmas := failure_of(setup.check_lemmas):
            if without is None or not PARTS[without].goes_on:
                raise in_lemmas
            found |= {"verdict": Verdict.REFUTED, "failure": in_lemmas}
        keep_events = keep_events or setup.predicted_step_count <= KEPT_STEPS
        literal = literal or numbers == "sympy" or not setup.basis.is_independent
        running = in_sympy(setup) if numbers == "sympy" else setup
        steps = running.steps(literal)
        audit, stride = Audit(running, literal, prefactors), 1 if literal else 64
        tracker = audit.tracker
        first = None if tracker.ratio is None else tracker.ratio.to_sympy()
        found |= {"ratio": first, "prefactors": tracker.schedule, "stand_in": tracker.stand_in}
        found["checked"] = audit.standard.claims
        for step, account, last_ratio in _checked(steps, audit):
            tally[step.case] += 1
            effects[account.effect] += 1
            if keep_events:
                events.append(step.event_with(last_ratio))
                accounts.append(account)
            if progress is not None and (step.number % stride == 0 or step.k is None):
                progress(step.number, setup.predicted_step_count)
        audit.finish()
        found["swaps_tested"] = tracker.swaps_tested
        if numbers == "auto" and _suits_sympy(setup):
            _check_again_in_sympy(setup, events)
            found["also_in_sympy"] = True
    except Refuted as failure:
        found |= {"verdict": Verdict.REFUTED, "failure": failure}
        if audit is not None and audit.failed is not None:
            # Made again, because a run in sympy has its steps in numbers that we do not hand out.
            failed = next(islice(setup.steps(), sum(tally.values()), None))
            found["failed_step"] = failed.with_account(audit.failed, None)
    except Undecided as failure:
        found |= {"verdict": Verdict.UNDECIDED, "failure": failure}
    if keep_events or not tally:
        found |= {"events": tuple(events), "accounts": tuple(accounts)}
    found |= {"tally": Counter(tally), "effects": Counter(effects)}
    return Replay(instance, last_ratio=last_ratio, **found)
