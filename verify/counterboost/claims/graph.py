"""All the claims, found in this package's files, and the lists that follow from them."""

from collections.abc import Iterator
from importlib import import_module
from pkgutil import iter_modules

import networkx as nx

from counterboost import claims
from counterboost.claims.claim import Claim
from counterboost.paper.provers.obligations import built
from counterboost.paper.provers.obligations.obligation import Obligation

_MACHINERY = ("claim", "errata", "formal", "graph", "sharing", "verification")
"""Every other file has a `CLAIM`, or several `CLAIMS`."""


def _declared() -> Iterator[Claim]:
    for name in {module.name for module in iter_modules(claims.__path__)} - set(_MACHINERY):
        module = import_module(f"{claims.__name__}.{name}")
        yield from module.CLAIMS if hasattr(module, "CLAIMS") else [module.CLAIM]


CLAIMS = {claim.id: claim for claim in sorted(_declared(), key=lambda claim: claim.script)}
MAIN_THEOREM, REDUCTION, FOR_THE_QUEUE = "optimality", "queue-reduction", "lightest-tail"
REPLAYED = tuple(claim.id for claim in CLAIMS.values() if claim.is_replayed)


def all_obligations() -> list[Obligation]:
    sources = dict.fromkeys(x.obligations for x in CLAIMS.values() if x.obligations is not None)
    return [obligation for source in sources for obligation in built(source)]


def claim_graph() -> nx.DiGraph:
    """An edge runs from a claim to each one that rests on it."""
    graph = nx.DiGraph()
    for claim in CLAIMS.values():
        graph.add_node(
            claim.id, statement=claim.statement, place=claim.place, evidence=claim.evidence
        )
    graph.add_edges_from((base, c.id) for c in CLAIMS.values() for base in c.depends_on)
    return graph
