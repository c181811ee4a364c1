"""Termination, which the paper asserts without proof."""

from counterboost.claims.claim import Claim
from counterboost.outcomes import Evidence

CLAIM = Claim(
    "termination",
    "The procedure ends after D + Σ |⌊b(s) − b(s′)⌋ − ⌊b*(s) − b*(s′)⌋| steps.",
    "Section 5, Theorem 4, last paragraph",
    ("i3", "i4", "i5"),
    Evidence.CHECKED,
    lambda subject: f"closed form met: {subject.steps_checked('termination')}",
    "summing the proved progress of each step over all pairs",
)
