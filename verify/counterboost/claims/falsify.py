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
    """`holds` here means only that none of the `tried` instances was a counterexample."""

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
    """Try up to `budget` instances, or only the instance `on`.

    >>> falsify("nearest-is-as-good").verdict
    <Verdict.REFUTED: 'refuted'>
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
