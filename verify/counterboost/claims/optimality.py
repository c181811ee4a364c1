"""The main theorem."""

from counterboost.claims.claim import Claim, Subject, Unexamined
from counterboost.outcomes import Evidence, count_of


def _check(subject: Subject) -> str:
    if subject.own is not None and subject.own.workload is None:
        raise Unexamined(f"{subject.own.name} has no workload, so no prefactor was compared")
    events = (event for result in subject.replays(CLAIM.id) for event in result.events)
    if not any(event.k for event in events):
        # With one type, or from γ-CounterBoost itself, a policy was compared with itself alone.
        subject.fell_back, subject = True, Subject(progress=subject.progress)
    replays = count_of(len(subject.replays(CLAIM.id)), "replay")
    return f"{replays} of the proof, with {subject.steps_checked(CLAIM.id)} in all"


CLAIM = Claim(
    "optimality",
    "Among all CCB policies, γ-CounterBoost has the lowest prefactor, as Theorem 2 gives it.",
    "Section 5, Theorem 4",
    ("single-swap", "perturb", "termination"),
    Evidence.CHECKED,
    _check,
    "putting the proved steps together, for every policy",
)
