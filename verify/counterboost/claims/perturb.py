"""Lemma 4."""

from counterboost.claims.claim import CheckInputs, Claim, CoqProof
from counterboost.outcomes import Evidence, count_of
from counterboost.paper.provers.obligations import floors


def _check(inputs: CheckInputs) -> str:
    return f"each conclusion was checked on {count_of(len(inputs.replays(CLAIM.id)), 'instance')}"


CLAIM = Claim(
    "perturb",
    "Any two policies have the same tables N as two whose boosts, together with 1, are independent "
    "over the rationals, and of which the first is below the second in every context.",
    "Section 5, Lemma 4 (the paper's Lemma 2)",
    ("rationalise",),
    Evidence.CHECKED,
    _check,
    "that square roots of primes are independent over ℚ",
    summary="boosts can be made independent",
    script="05_perturb.py",
    coq=CoqProof("perturb", "every two policies with the same window"),
    obligations=floors.obligations,
    shares="replays",
    is_replayed=True,
)
