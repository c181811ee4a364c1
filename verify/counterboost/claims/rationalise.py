"""Lemma 3."""

from counterboost.claims.claim import Claim, Subject
from counterboost.outcomes import Evidence


def _check(subject: Subject) -> str:
    return f"every policy; rounding was also run on {2 * len(subject.replays(CLAIM.id))} policies"


CLAIM = Claim(
    "rationalise",
    "Every policy has the same table N as one whose boosts are all rational.",
    "Section 5, Lemma 3 (the paper's Lemma 1)",
    (),
    Evidence.PROVED,
    _check,
)
