"""The main theorem."""

from counterboost.claims.claim import Claim, Subject, Unexamined
from counterboost.outcomes import Evidence, count_of


def _check(subject: Subject) -> str:
    if subject.own is not None and subject.own.workload is None:
        raise Unexamined(f"{subject.own.name} has no workload, so no prefactor was compared")
    replays = count_of(len(subject.replays(CLAIM.id)), "replay")
    return f"{replays}, {subject.steps_checked(CLAIM.id)}"


CLAIM = Claim(
    "optimality",
    "γ-CounterBoost has the lowest prefactor among all CCB policies.",
    "Section 5, Theorem 4",
    ("single-swap", "perturb", "termination"),
    Evidence.CHECKED,
    _check,
    "putting the proved steps together, for every policy",
)
