"""Hunt for a counterexample with hypothesis, and shrink it."""

from contextlib import suppress
from dataclasses import dataclass, field, replace
from random import Random
from traceback import extract_tb
from typing import Any

from hypothesis import HealthCheck, Phase, find, settings
from hypothesis.errors import NoSuchExample, Unsatisfiable

from counterboost.claims.conjectures import CONJECTURES, Conjecture
from counterboost.claims.coverage import Coverage, in_words, widen
from counterboost.claims.isolation import isolated_hypothesis
from counterboost.exact.arguments import whole_number
from counterboost.outcomes import Evidence, Progress, Refuted, Undecided, Verdict, unknown
from counterboost.proof.instance import Instance

NO_ANSWER = (
    "The predicate returned None every time. That is right if it only asserts or raises, but a "
    "forgotten `return` looks the same, and then nothing was tested."
)


@dataclass(frozen=True)
class Hunt:
    """The outcome of `falsify`.

    Attributes
    ----------
    verdict : Verdict
        `holds` means only that none of the examples was a counterexample.
    tried : int
        How many examples were tried.
    counterexample : object or None
        The smallest one found.
    witness : str or None
        Why it fails, if the conjecture said.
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


class _Trials:
    """Puts drawn values to a conjecture, and keeps what is needed to report on them."""

    def __init__(self, conjecture: Conjecture, budget: int, progress: Progress | None) -> None:
        self._conjecture, self._budget, self._progress = conjecture, budget, progress
        self.tried, self.answered, self.failed = 0, False, False
        self.witness: str | None = None
        self.undecided: str | None = None
        self.coverage: Coverage = {}

    def fails(self, drawn: object) -> bool:
        self.tried += 1
        if self._progress is not None:
            self._progress(min(self.tried, self._budget), self._budget)
        try:
            answer = self._conjecture.holds(drawn)
        except Undecided as reason:
            self.undecided = str(reason)
            return False
        except Refuted as failure:
            return self._failure(str(failure))
        except AssertionError as failure:
            place = extract_tb(failure.__traceback__)[-1]
            said = str(failure) or place.line or place.name
            return self._failure(f"an assertion failed at line {place.lineno}: {said}")
        self.answered |= answer is not None
        if answer is not None and not answer:
            return self._failure(None)
        if not self.failed:
            widen(self.coverage, drawn)
        return False

    def _failure(self, witness: str | None) -> bool:
        self.failed, self.witness = True, witness
        return True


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
        If the name is unknown, or `budget` is not a positive whole number.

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
    trials, found = _Trials(chosen, budget, progress), list[Any]()
    if on is None:
        options = settings(
            max_examples=budget,
            database=None,
            deadline=None,
            derandomize=False,
            phases=[Phase.generate, Phase.shrink],
            suppress_health_check=list(HealthCheck),
        )
        try:
            with isolated_hypothesis(), suppress(NoSuchExample):
                found = [
                    find(chosen.instances, trials.fails, settings=options, random=Random(seed))
                ]
        except Unsatisfiable:
            trials.tried = 0
            trials.undecided = "no instance met the conjecture's filters and assumptions"
    elif trials.fails(on):
        found = [on]
    statement, tried = chosen.statement, trials.tried
    for least in found:
        named = replace(least, name="counterexample") if isinstance(least, Instance) else least
        return Hunt(statement, Verdict.REFUTED, Evidence.CHECKED, tried, named, trials.witness)
    verdict = Verdict.HOLDS if tried and trials.undecided is None else Verdict.UNDECIDED
    evidence = Evidence.SAMPLED if on is None else Evidence.CHECKED
    notes = (NO_ANSWER,) if verdict is Verdict.HOLDS and not trials.answered else ()
    return Hunt(statement, verdict, evidence, tried, None, trials.undecided, trials.coverage, notes)
