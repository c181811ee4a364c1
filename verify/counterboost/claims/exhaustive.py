"""No policy of a whole class beats γ-CounterBoost."""

from counterboost.claims.claim import Claim, Subject
from counterboost.model.workload import Workload
from counterboost.outcomes import Evidence, Refuted, Verdict, count_of
from counterboost.proof.instance import Instance
from counterboost.proof.replay import replay
from counterboost.search.exhaust import exhaust
from counterboost.search.swap_graph import swap_graph

CLASSES = {
    1: [(1, 2)],
    2: [(0, 6), (1, 1), (1, 2)],
    3: [(0, 3), (0, 8)],
    4: [(0, 2), (0, 4)],
    5: [(0, 2)],
    6: [(0, 2)],
    7: [(0, 1)],
    8: [(0, 1)],
}
"""For each number of types, pairs (M, U)."""
THOROUGH_CLASSES = {2: [(1, 3)], 5: [(0, 4)], 7: [(0, 2)]}
GRAPH_UP_TO = 400
WORKLOADS = ("paper-example", "exact-tie", "contextual", "three-types", "two-exponentials")


def check_class(workload: Workload, window: int, reach: int) -> int:
    result = exhaust(workload, window, reach)
    if result.verdict is not Verdict.HOLDS:
        raise Refuted(CLAIM.id, f"{result.best} beats γ-CounterBoost on {workload}")
    if result.policies <= GRAPH_UP_TO and workload.exact is not None:
        swaps = swap_graph(workload, window, reach)
        swaps.check()
        if result.contains_optimal:
            swaps.path_of(replay(Instance(workload, result.worst)))
    return result.policies


def _check(subject: Subject) -> str:
    sizes = [
        check_class(workload, *shape)
        for workload in subject.workloads(lambda w: w.types in CLASSES, *WORKLOADS)
        for shape in CLASSES[workload.types]
        + (THOROUGH_CLASSES.get(workload.types, []) if subject.thorough else [])
    ]
    searches = count_of(len(sizes), "search", "searches")
    return f"{count_of(sum(sizes), 'policy', 'policies')} in {searches}"


CLAIM = Claim(
    "exhaustive",
    "In each class searched, no policy has a lower prefactor than γ-CounterBoost.",
    "Section 5, Theorem 4, on finite classes",
    ("contextual-prefactor",),
    Evidence.EXHAUSTED,
    _check,
)
