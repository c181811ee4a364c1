"""Termination, which the paper asserts without proof."""

from counterboost.claims.claim import Claim
from counterboost.outcomes import Evidence

CLAIM = Claim(
    "termination",
    "The procedure ends after D + Σ |⌊b(s) − b(s′)⌋ − ⌊b*(s) − b*(s′)⌋| steps, where D is the "
    "number of contexts and the sum is over unordered pairs of them.",
    "Section 5, Theorem 4, last paragraph",
    ("i3", "i4", "i5"),
    Evidence.CHECKED,
    lambda subject: f"each replay took that many: {subject.steps_checked('termination')} in all",
    "summing the proved progress of each step over all pairs",
)
