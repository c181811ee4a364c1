"""Lemma 4."""

from counterboost.claims.claim import Claim, Subject
from counterboost.outcomes import Evidence, count_of


def _check(subject: Subject) -> str:
    return f"each conclusion was checked on {count_of(len(subject.replays(CLAIM.id)), 'instance')}"


CLAIM = Claim(
    "perturb",
    "Any two policies have the same tables N as two whose boosts, together with 1, are independent "
    "over the rationals, and of which the first is below the second in every context.",
    "Section 5, Lemma 4 (the paper's Lemma 2)",
    ("rationalise",),
    Evidence.CHECKED,
    _check,
    "that square roots of primes are independent over ℚ",
)
