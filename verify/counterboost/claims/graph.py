"""All the claims, in the paper's order, and what each depends on."""

import networkx as nx

from counterboost.claims import (
    closing_conjecture,
    contextless_prefactor,
    contextual_prefactor,
    exchange,
    exhaustive,
    heavy_traffic,
    invariants,
    lightest_tail,
    nudge_m,
    optimality,
    perturb,
    queue_reduction,
    rationalise,
    running_example,
    single_swap,
    termination,
)

MAIN_THEOREM, REDUCTION = optimality.CLAIM.id, queue_reduction.CLAIM.id
REPLAYED = ("rationalise", "perturb", "i1", "i2", "i3", "i4", "i5", "termination", "optimality")
"""The claims whose check on an instance is its replay."""

CLAIMS = {
    claim.id: claim
    for claim in (
        contextless_prefactor.CLAIM,
        contextual_prefactor.CLAIM,
        single_swap.CLAIM,
        rationalise.CLAIM,
        perturb.CLAIM,
        *invariants.CLAIMS,
        termination.CLAIM,
        optimality.CLAIM,
        running_example.CLAIM,
        exhaustive.CLAIM,
        exchange.CLAIM,
        nudge_m.CLAIM,
        heavy_traffic.CLAIM,
        queue_reduction.CLAIM,
        lightest_tail.CLAIM,
        closing_conjecture.CLAIM,
    )
}


def claim_graph() -> nx.DiGraph:
    """An edge runs from a claim to each one that rests on it."""
    graph = nx.DiGraph()
    for claim in CLAIMS.values():
        graph.add_node(
            claim.id, statement=claim.statement, place=claim.place, evidence=claim.evidence
        )
    graph.add_edges_from((base, c.id) for c in CLAIMS.values() for base in c.depends_on)
    return graph
