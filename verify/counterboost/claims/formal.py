"""Which theorem of the Coq development proves which claim, and how much of it."""

from dataclasses import replace

from counterboost.claims.claim import ClaimResult
from counterboost.claims.graph import CLAIMS
from counterboost.outcomes import Evidence, Undecided, Verdict
from counterboost.paper.provers.coq.development import PAPER, Statement

THEOREMS = {claim.id: claim.coq for claim in CLAIMS.values() if claim.coq is not None}
STILL_TO_ACCEPT = (
    "that the definitions in Queue.v and Statements.v say what the paper says",
    "that a `law`, as defined there, describes a probability distribution",
    "Coq's kernel, and the four axioms of its real numbers",
)
"""What no proof can remove."""


def coq_statement(claim: str) -> Statement | None:
    """What Coq proves for this claim. Checks of examples and of small classes have no theorem."""
    return PAPER.statement(THEOREMS[claim].theorem) if claim in THEOREMS else None


def after_coq(result: ClaimResult, outcome: str | Undecided) -> ClaimResult:
    """The claim's result, given Coq's version or the reason that its check failed.

    A witness against the claim stands even so: it would show that Python and Coq differ.
    """
    if result.id not in THEOREMS or result.verdict is Verdict.REFUTED:
        return result
    if isinstance(outcome, Undecided):
        why = f"not proved, by a fault of ours or of this Coq, and not of the paper: {outcome}"
        return result.failed(Verdict.UNDECIDED, why)
    theorem, covers = THEOREMS[result.id]
    return replace(
        result,
        verdict=Verdict.HOLDS,
        evidence=Evidence.PROVED,
        covered=covers,
        used_built_in=False,
        theorem=f"CounterBoost.Paper.{theorem}",
    )
