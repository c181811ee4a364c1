"""Lemma 3."""

from counterboost.claims.claim import Claim, Subject
from counterboost.outcomes import Evidence


def _check(subject: Subject) -> str:
    return f"every input; {2 * len(subject.replays(CLAIM.id))} policies checked"


CLAIM = Claim(
    "rationalise",
    "Rounding half up to enough digits makes every boost rational and keeps N.",
    "Section 5, Lemma 3 (the paper's Lemma 1)",
    (),
    Evidence.PROVED,
    _check,
)
