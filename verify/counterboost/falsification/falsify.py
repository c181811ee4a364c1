"""Hunt for a counterexample with hypothesis, and shrink it."""

import dis
import inspect
import warnings
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import partial
from random import Random
from traceback import extract_tb
from typing import Any

from hypothesis import HealthCheck, Phase, given, reject, settings
from hypothesis import seed as with_seed
from hypothesis import strategies as st
from hypothesis.errors import Frozen, InvalidState, Unsatisfiable, UnsatisfiedAssumption

from counterboost.exact.arguments import whole_number
from counterboost.falsification.answers import notes_on, verdict_of
from counterboost.falsification.comparisons import mathematical_operators
from counterboost.falsification.conjectures import CONJECTURES, Conjecture
from counterboost.falsification.coverage import Coverage, in_words, widen
from counterboost.falsification.isolation import isolated_hypothesis, seeded_by
from counterboost.falsification.snapshots import Snapshot
from counterboost.outcomes import (
    BadInput,
    Evidence,
    HasVerdict,
    Progress,
    Refuted,
    Undecided,
    Verdict,
    shorten,
    unknown,
)
from counterboost.paper.proof.instance import Instance

NO_ANSWER = (
    "The predicate returned None every time. That is right if it only asserts or raises, but a "
    "forgotten `return` looks the same, and then nothing was tested."
)
EQUAL_IN_DISGUISE = (
    "The predicate compared two equal numbers with == or !=, and sympy took them to differ. Here "
    "they counted as equal. Outside `falsify` they would not, so write cb.sign(a - b) == 0."
)
GLOBAL_RANDOMNESS = (
    "The predicate drew from the global `random` or `numpy.random`. Those draws depend on the seed "
    "and on how the example prints, so one example always gets the same ones. To have them "
    "searched and shrunk too, draw a generator with hypothesis's `strategies.randoms()`."
)
ONLY_IN_A_HUNT = (
    "this example drew from a hunt that has ended, as data(), functions() and randoms() do, so it "
    "cannot be tried alone. To see it again, repeat the hunt with the same seed"
)


@dataclass(frozen=True)
class Hunt(HasVerdict):
    """The outcome of `falsify`.

    Attributes
    ----------
    verdict : Verdict
        `holds` means only that none of the examples was a counterexample.
    tried : int
        How many examples were tried. Those that `assume` threw away do not count.
    counterexample : object or None
        The smallest one found. For `data()` or `functions()`, a line for each draw.
    witness : str or None
        Why it fails, if the conjecture said; or why the hunt is undecided.
    coverage : dict
        If nothing failed, the least and greatest d, M, N* and optimal ratio that were drawn.
        `covered` says the same in words.
    notes : tuple of str
        Warnings, as for a predicate that never returned an answer.

    Examples
    --------
    >>> import counterboost as cb
    >>> from hypothesis import strategies
    >>> small = cb.Conjecture("Numbers are below 10.", lambda n: n < 10, strategies.integers())
    >>> cb.falsify(small).counterexample
    10
    """

    statement: str
    verdict: Verdict
    evidence: Evidence
    tried: int
    counterexample: Any = None
    witness: str | None = None
    coverage: Coverage = field(default_factory=dict, hash=False)
    notes: tuple[str, ...] = ()

    @property
    def covered(self) -> str:
        """`coverage` as a sentence; empty if nothing that was drawn held a workload or a policy."""
        return in_words(self.coverage)


def _asserts_or_raises(predicate: Any) -> bool:
    """Whether its own body does. An `assert` compiles to a `raise`."""
    while isinstance(predicate := inspect.unwrap(predicate), partial):
        predicate = predicate.func
    body = predicate if inspect.isroutine(predicate) else inspect.unwrap(type(predicate).__call__)
    code = getattr(body, "__code__", None)
    return code is not None and any(x.opname == "RAISE_VARARGS" for x in dis.get_instructions(code))


class _Trials:
    """Puts drawn values to a conjecture, and keeps what is needed to report on them."""

    def __init__(
        self, conjecture: Conjecture, seed: int, budget: int, progress: Progress | None
    ) -> None:
        self.conjecture, self.seed, self.budget = conjecture, seed, budget
        self._progress = progress
        self.tried, self.answered, self.failed = 0, False, False
        self.witness: str | None = None
        self.undecided: str | None = None
        self.unanswered: list[object] = []
        """The first example that gave None."""
        self.last: Snapshot | None = None
        self.coverage: Coverage = {}
        self.notes: set[str] = set()

    def examples(self) -> st.SearchStrategy[Any]:
        """A filter that meets an undecided verdict has passed over an example that may fail."""

        @st.composite
        def drawn(draw: st.DrawFn) -> Any:
            try:
                return draw(self.conjecture.instances)
            except Undecided as reason:
                self.undecided = f"while an example was drawn, {reason}"
                reject()

        return drawn()

    def _ask(self, drawn: object) -> object:
        self.last = Snapshot(drawn)
        unnamed = replace(drawn, name="") if isinstance(drawn, Instance) else drawn
        with seeded_by(self.seed, unnamed, lambda: self.notes.add(GLOBAL_RANDOMNESS)):
            return self.conjecture.holds(drawn)

    def as_drawn(self) -> Any:
        """The last example, as it was before the predicate saw it."""
        return None if self.last is None else self.last.restored()

    def fails(self, drawn: object) -> bool:
        failed = self._judge(drawn)  # `assume` leaves by an exception, and so is not counted
        self.tried += 1
        if self._progress is not None:
            self._progress(min(self.tried, self.budget), self.budget)
        return failed

    def _judge(self, drawn: object) -> bool:
        try:
            answer = self._ask(drawn)
        except Undecided as reason:
            self.undecided = str(reason)
            return False
        except Refuted as failure:
            return self._failure(str(failure))
        except AssertionError as failure:
            place = extract_tb(failure.__traceback__)[-1]
            said = str(failure) or place.line or place.name
            return self._failure(f"an assertion failed at line {place.lineno}: {said}")
        if answer is None:
            self.unanswered = self.unanswered or [self.as_drawn()]
        elif (verdict := verdict_of(answer)) is Verdict.REFUTED:
            reason_given = getattr(answer, "failure", None)
            return self._failure(None if reason_given is None else str(reason_given))
        elif verdict is Verdict.UNDECIDED:
            self.undecided = f"the predicate's verdict is `undecided` for {_shown(self.as_drawn())}"
            return False
        self.answered |= answer is not None
        self.notes |= notes_on(answer)
        if not self.failed:
            widen(self.coverage, self.as_drawn())
        return False

    def _failure(self, witness: str | None) -> bool:
        self.failed, self.witness = True, witness
        return True

    def gives_none(self, drawn: object) -> bool:
        with suppress(Undecided, Refuted, AssertionError):
            return self._ask(drawn) is None
        return False


def _shown(drawn: object) -> str:
    return shorten(repr(drawn), 400)


class _Found(Exception):
    pass


class Draws(tuple[str, ...]):
    """What a predicate drew from `data()` or `functions()`, which work only during a hunt."""


def _with_draws(trials: _Trials, found: _Found) -> Any:
    """hypothesis ends by running the smallest example again, and notes what that run drew."""
    notes = getattr(found, "__notes__", ())
    draws = Draws(
        x.split("  # or any other")[0] for x in notes if x.startswith(("Draw ", "Called "))
    )
    if not draws:
        return trials.as_drawn()
    trials.witness = "; ".join(filter(None, (trials.witness, *draws)))
    example = trials.as_drawn()
    return draws if isinstance(example, st.DataObject) or inspect.isfunction(example) else example


def _smallest(trials: _Trials, meets: Callable[[Any], bool]) -> list[Any]:
    """In a list, which is empty if none is found: None could be an example."""
    options = settings(
        max_examples=trials.budget,
        database=None,
        deadline=None,
        derandomize=False,
        phases=[Phase.generate, Phase.shrink],
        suppress_health_check=list(HealthCheck),
        report_multiple_bugs=False,
    )

    # Not hypothesis's `find`, whose older versions refuse `data()` and `functions()`.
    @with_seed(Random(trials.seed).getrandbits(64))
    @options
    @given(trials.examples())
    def search(drawn: object) -> None:
        if meets(drawn):
            raise _Found

    try:
        with suppress(Unsatisfiable):
            search()
    except _Found as found:
        return [_with_draws(trials, found)]
    return []


def _search(trials: _Trials) -> list[Any]:
    conjecture = trials.conjecture
    if found := _smallest(trials, trials.fails):
        return found
    if trials.answered and trials.unanswered and not _asserts_or_raises(conjecture.holds):
        silent = _smallest(trials, trials.gives_none)
        trials.undecided = (
            "the predicate answers for some examples, but returns None for others, such as "
            f"{_shown((silent or trials.unanswered)[0])}. Is a `return False` missing?"
        )
    return []


def _try_one(trials: _Trials, example: object) -> list[Any]:
    if isinstance(example, Draws):
        raise BadInput(ONLY_IN_A_HUNT)
    try:
        with suppress(UnsatisfiedAssumption), warnings.catch_warnings():
            warnings.filterwarnings("ignore", ".*outside a property-based test")
            return [trials.as_drawn()] if trials.fails(example) else []
    except (Frozen, InvalidState):
        raise BadInput(ONLY_IN_A_HUNT) from None
    return []


def falsify(
    conjecture: str | Conjecture,
    *,
    seed: int = 0,
    budget: int = 200,
    on: Any = None,
    progress: Progress | None = None,
) -> Hunt:
    """Search at random for a counterexample to a conjecture, and make it as small as possible.

    Parameters
    ----------
    conjecture : Conjecture or str
        Your own, or one of the names that `counterboost falsify --list` prints.
    seed : int, default 0
        What is drawn depends on this alone.
    budget : int, default 200
        The most examples to try.
    on : optional
        Try only this example.
    progress : function, optional
        Told (done, total) now and then.

    Returns
    -------
    Hunt
        The counterexample, or else what the examples covered. A verdict of `holds` is no proof.

    Raises
    ------
    BadInput
        If the name is unknown, or `budget` is not a positive whole number. Also if the predicate
        returns a tuple, list, set or dict that holds a false value.

    Examples
    --------
    >>> import counterboost as cb
    >>> print(cb.falsify("nearest-is-as-good").verdict)
    refuted
    """
    if isinstance(conjecture, str) and conjecture not in CONJECTURES:
        raise unknown("conjecture", conjecture, CONJECTURES)
    chosen = CONJECTURES[conjecture] if isinstance(conjecture, str) else conjecture
    budget = whole_number(budget, "budget", 1, 10**9)
    seed = seed if isinstance(seed, int) else whole_number(seed, "seed", -(2**64), 2**64)
    trials = _Trials(chosen, seed, budget, progress)
    with isolated_hypothesis(), mathematical_operators(lambda: trials.notes.add(EQUAL_IN_DISGUISE)):
        found = _search(trials) if on is None else _try_one(trials, on)
    statement, tried, notes = chosen.statement, trials.tried, tuple(sorted(trials.notes))
    for least in found:
        named = replace(least, name="counterexample") if isinstance(least, Instance) else least
        witness = trials.witness
        return Hunt(statement, Verdict.REFUTED, Evidence.CHECKED, tried, named, witness, {}, notes)
    doubt = trials.undecided
    if not tried:
        doubt = doubt or "no instance met the conjecture's filters or assumptions"
    verdict = Verdict.HOLDS if doubt is None else Verdict.UNDECIDED
    evidence = Evidence.SAMPLED if on is None else Evidence.CHECKED
    notes += (NO_ANSWER,) if verdict is Verdict.HOLDS and not trials.answered else ()
    return Hunt(statement, verdict, evidence, tried, None, doubt, trials.coverage, notes)
