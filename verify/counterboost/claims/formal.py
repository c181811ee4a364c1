"""Which theorem of the Coq development proves which claim, and how much of it."""

from dataclasses import replace

from counterboost.claims.claim import ClaimResult
from counterboost.outcomes import Evidence, Undecided, Verdict
from counterboost.paper.provers.coq.development import PAPER, Statement

_EVERY_RUN = "every run of the procedure, with any q within the paper's bounds"
_EVERY_QUEUE = "every M/G/1 queue with light-tailed sizes, and every policy"
THEOREMS = {
    "contextless-prefactor": ("contextless_prefactor", "every workload and policy with M = 0"),
    "contextual-prefactor": ("queue_prefactor", _EVERY_QUEUE),
    "single-swap": ("single_swap", "every workload and single swap"),
    "rationalise": ("rationalise", "every policy"),
    "perturb": ("perturb", "every two policies with the same window"),
    **{claim: (claim, _EVERY_RUN) for claim in ("i1", "i2", "i3", "i4", "i5")},
    "termination": ("termination", _EVERY_RUN),
    "optimality": ("optimality", "every workload and policy, by the paper's route"),
    "exchange": ("optimality_by_exchange", "every workload and policy, by exchange"),
    "heavy-traffic": (
        "heavy_traffic_queue",
        "any light-tailed sizes; γ-Boost is no CCB policy, and enters by its formula",
    ),
    "queue-reduction": ("queue_prefactor", _EVERY_QUEUE),
    "lightest-tail": ("lightest_tail", _EVERY_QUEUE),
    "closing-conjecture": (
        "best_of_all_rankings",
        "every M/G/1 queue with light-tailed sizes, and every ranking, as Conjecture.v defines it",
    ),
}
STILL_TO_ACCEPT = (
    "that the definitions in Queue.v and Statements.v say what the paper says",
    "that a `law`, as defined there, describes a probability distribution",
    "Coq's kernel, and the four axioms of its real numbers",
)
"""What no proof can remove."""


def coq_statement(claim: str) -> Statement | None:
    """What Coq proves for this claim. Checks of examples and of small classes have no theorem."""
    return PAPER.statement(THEOREMS[claim][0]) if claim in THEOREMS else None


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
        theorem=f"CounterBoost.Paper.{theorem}",
    )
