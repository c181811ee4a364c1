"""Lemma 4."""

from counterboost.claims.claim import Claim, Subject
from counterboost.outcomes import Evidence, count_of


def _check(subject: Subject) -> str:
    return f"all conclusions on {count_of(len(subject.replays(CLAIM.id)), 'instance')}"


CLAIM = Claim(
    "perturb",
    "Square roots of primes keep N, make the boosts independent, and leave starts below targets.",
    "Section 5, Lemma 4 (the paper's Lemma 2)",
    ("rationalise",),
    Evidence.CHECKED,
    _check,
    "that square roots of primes are independent over ℚ",
)
