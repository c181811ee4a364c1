"""A claim for each invariant that a replay checks. It is proved only if a prover has it."""

from functools import partial

from counterboost.claims.claim import EVERY_RUN, CheckInputs, Claim, CoqProof
from counterboost.outcomes import Evidence
from counterboost.paper.audit.invariants import CHECKS, STATEMENTS
from counterboost.paper.provers.coq.development import PAPER
from counterboost.paper.provers.obligations import induction

DEPENDENCIES = {
    "i1": ("perturb",),
    "i2": ("i1",),
    "i3": ("perturb", "i1"),
    "i4": ("perturb", "i1", "i2"),
    "i5": ("i1", "i3"),
}


def _check(claim: str, inputs: CheckInputs) -> str:
    replayed = f"checked at {inputs.steps_checked(claim)} of replays"
    return f"every run of the procedure; also {replayed}" if claim in induction.PROVED else replayed


CLAIMS = [
    Claim(
        claim,
        f"At every step of the raising procedure, {STATEMENTS.get(claim, f'({claim}) holds')}.",
        f"Section 5, Theorem 4, ({claim})",
        DEPENDENCIES.get(claim, ("perturb",)),
        Evidence.PROVED if claim in induction.PROVED else Evidence.CHECKED,
        partial(_check, claim),
        "" if claim in induction.PROVED else "every run but those that were replayed",
        summary="the invariants of Theorem 4's proof",
        script=f"{number:02}_{claim}.py",
        coq=CoqProof(claim, EVERY_RUN) if claim in PAPER.theorems else None,
        obligations=induction.obligations,
        shares="replays",
        is_replayed=True,
    )
    for number, claim in enumerate(CHECKS, start=6)
]
