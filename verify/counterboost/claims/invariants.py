"""The invariants (i1)–(i5), which are proved together, by one induction."""

from functools import partial

from counterboost.claims.claim import Claim, Subject
from counterboost.outcomes import Evidence
from counterboost.paper.audit.invariants import STATEMENTS

DEPENDENCIES = {
    "i1": ("perturb",),
    "i2": ("i1",),
    "i3": ("perturb", "i1"),
    "i4": ("perturb", "i1", "i2"),
    "i5": ("i1", "i3"),
}


def _check(claim: str, subject: Subject) -> str:
    return f"every run of the procedure; also checked at {subject.steps_checked(claim)} of replays"


CLAIMS = [
    Claim(
        claim,
        f"At every step of the raising procedure, {STATEMENTS[claim]}.",
        f"Section 5, Theorem 4, ({claim})",
        depends_on,
        Evidence.PROVED,
        partial(_check, claim),
    )
    for claim, depends_on in DEPENDENCIES.items()
]
