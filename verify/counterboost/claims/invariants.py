"""The invariants (i1)–(i5), which are proved together, by one induction."""

from functools import partial

from counterboost.claims.claim import EVERY_RUN, CheckInputs, Claim, CoqProof
from counterboost.outcomes import Evidence
from counterboost.paper.audit.invariants import STATEMENTS
from counterboost.paper.provers.obligations import induction

DEPENDENCIES = {
    "i1": ("perturb",),
    "i2": ("i1",),
    "i3": ("perturb", "i1"),
    "i4": ("perturb", "i1", "i2"),
    "i5": ("i1", "i3"),
}


def _check(claim: str, inputs: CheckInputs) -> str:
    return f"every run of the procedure; also checked at {inputs.steps_checked(claim)} of replays"


CLAIMS = [
    Claim(
        claim,
        f"At every step of the raising procedure, {STATEMENTS[claim]}.",
        f"Section 5, Theorem 4, ({claim})",
        depends_on,
        Evidence.PROVED,
        partial(_check, claim),
        summary="the invariants of Theorem 4's proof",
        script=f"{number:02}_{claim}.py",
        coq=CoqProof(claim, EVERY_RUN),
        obligations=induction.obligations,
        shares="replays",
        is_replayed=True,
    )
    for number, (claim, depends_on) in enumerate(DEPENDENCIES.items(), start=6)
]
