"""The Single Swap Theorem."""

from counterboost.claims.claim import CheckInputs, Claim, CoqProof
from counterboost.outcomes import Evidence
from counterboost.paper.provers.obligations import algebra
from counterboost.paper.search.classes import PolicyClass, name_classes
from counterboost.paper.search.swap_graph import factor_every_edge

SYMBOLIC_CLASSES = ((2, 1, 1), (3, 0, 3), (4, 0, 1))


def _check(inputs: CheckInputs) -> str:
    replayed = sum(result.swaps_tested for result in inputs.replays(CLAIM.id))
    edges = sum(factor_every_edge(PolicyClass(*shape)) for shape in SYMBOLIC_CLASSES)
    return (
        f"all {edges:,} swaps within the classes {name_classes(SYMBOLIC_CLASSES)}, in symbols; "
        f"and {replayed:,} swaps from replays changed the prefactor as the theorem says"
    )


CLAIM = Claim(
    "single-swap",
    "If letting a type-i job pass one more type-j job, k places back, changes the prefactor, then "
    "it lowers it exactly when k ≤ N*(i, j).",
    "Section 4, Theorem 3",
    ("contextual-prefactor",),
    Evidence.EXHAUSTED,
    _check,
    "the paper's two formulas for the change in c_W, outside the classes that were checked",
    summary="Theorem 3: when one more pass helps",
    script="03_single_swap.py",
    coq=CoqProof("single_swap", "every workload and single swap"),
    obligations=algebra.obligations,
    shares="replays",
)
