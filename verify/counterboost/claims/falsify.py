"""Hunt for a counterexample with hypothesis, and shrink it."""

from contextlib import suppress
from dataclasses import dataclass, replace
from random import Random

from hypothesis import HealthCheck, Phase, find, settings
from hypothesis.errors import NoSuchExample, Unsatisfiable

from counterboost.claims.conjectures import CONJECTURES, Conjecture
from counterboost.claims.isolation import isolated_hypothesis
from counterboost.exact.arguments import whole_number
from counterboost.outcomes import Evidence, Progress, Refuted, Undecided, Verdict, unknown
from counterboost.proof.instance import Instance


@dataclass(frozen=True)
class Hunt:
    """`holds` here means only that none of the `tried` instances was a counterexample."""

    statement: str
    verdict: Verdict
    evidence: Evidence
    tried: int
    counterexample: Instance | None = None
    witness: str | None = None


def falsify(
    conjecture: str | Conjecture,
    *,
    seed: int = 0,
    budget: int = 200,
    on: Instance | None = None,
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
    tried, undecided, witness = 0, None, None

    def fails(instance: Instance) -> bool:
        nonlocal tried, undecided, witness
        tried += 1
        if progress is not None:
            progress(min(tried, budget), budget)
        try:
            answer = chosen.holds(instance)
        except Refuted as failure:
            witness = str(failure)
            return True
        except Undecided as reason:
            undecided = str(reason)
            return False
        return answer is not None and not answer

    found = on if on is not None and fails(on) else None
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
                found = find(chosen.instances, fails, settings=options, random=Random(seed))
        except Unsatisfiable:
            tried, undecided = 0, "no instance met the conjecture's filters and assumptions"
    if found is not None:
        found = replace(found, name="counterexample")
        return Hunt(chosen.statement, Verdict.REFUTED, Evidence.CHECKED, tried, found, witness)
    verdict = Verdict.HOLDS if tried and undecided is None else Verdict.UNDECIDED
    evidence = Evidence.SAMPLED if on is None else Evidence.CHECKED
    return Hunt(chosen.statement, verdict, evidence, tried, None, undecided)
