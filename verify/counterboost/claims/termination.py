"""Termination, which the paper asserts without proof."""

from counterboost.claims.claim import EVERY_RUN, Claim, CoqProof
from counterboost.outcomes import Evidence
from counterboost.paper.provers.obligations import floors

CLAIM = Claim(
    "termination",
    "The procedure ends after D + Σ |⌊b(s) − b(s′)⌋ − ⌊b*(s) − b*(s′)⌋| steps, where D is the "
    "number of contexts and the sum is over unordered pairs of them.",
    "Section 5, Theorem 4, last paragraph",
    ("i3", "i4", "i5"),
    Evidence.CHECKED,
    lambda inputs: f"each replay took that many: {inputs.steps_checked('termination')} in all",
    "summing the proved progress of each step over all pairs",
    summary="the procedure of that proof ends",
    script="11_termination.py",
    coq=CoqProof("termination", EVERY_RUN),
    obligations=floors.obligations,
    shares="replays",
    is_replayed=True,
)
