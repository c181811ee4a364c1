"""Lemma 3."""

from counterboost.claims.claim import CheckInputs, Claim, CoqProof
from counterboost.outcomes import Evidence
from counterboost.paper.provers.obligations import floors


def _check(inputs: CheckInputs) -> str:
    return f"every policy; rounding was also run on {2 * len(inputs.replays(CLAIM.id))} policies"


CLAIM = Claim(
    "rationalise",
    "Every policy has the same table N as one whose boosts are all rational.",
    "Section 5, Lemma 3 (the paper's Lemma 1)",
    (),
    Evidence.PROVED,
    _check,
    summary="boosts can be made rational",
    script="04_rationalise.py",
    coq=CoqProof("rationalise", "every policy"),
    obligations=floors.obligations,
    shares="replays",
    is_replayed=True,
)
