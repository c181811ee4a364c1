"""No policy of a whole class beats γ-CounterBoost."""

from counterboost.claims.claim import CheckInputs, Claim
from counterboost.outcomes import Evidence, Refuted, Verdict, count_of
from counterboost.paper.audit.replay import replay
from counterboost.paper.model.contexts import Contexts
from counterboost.paper.model.optimal import n_star
from counterboost.paper.model.prefactor import compare_ratios
from counterboost.paper.model.workload import Workload
from counterboost.paper.proof.instance import Instance
from counterboost.paper.search.classes import name_classes, outermost
from counterboost.paper.search.exhaust import exhaust
from counterboost.paper.search.swap_graph import swap_graph

CLASSES = {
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
_LARGE = {(d, *shape) for d, shapes in THOROUGH_CLASSES.items() for shape in shapes}
"""Only these are worth more than one process."""
WIDEST_AT_REACH_1 = {2: 2, 3: 1}
"""For each number of types, the largest window. It is tried where γ-CounterBoost has reach 1."""
THREE_AT_REACH_1 = Workload(["1/3", "1/3", "1/3"], ["6/5", 2, 3])
GRAPH_UP_TO = 400
WORKLOADS = ("paper-example", "exact-tie", "contextual", "three-types", "two-exponentials")


def check_class(workload: Workload, window: int, reach: int, workers: int | None = None) -> int:
    result = exhaust(
        workload, window, reach, workers=workers if (workload.types, window, reach) in _LARGE else 1
    )
    if result.verdict is not Verdict.HOLDS or result.best is None:
        raise Refuted(CLAIM.id, f"{result.best} beats γ-CounterBoost on {workload}")
    # So far a search that missed policies would pass, and so would too low an optimal ratio.
    contexts = result.policy_class.contexts
    best, optimal = (contexts, result.best.table), (Contexts(workload.types, 0), n_star(workload))
    if result.contains_optimal and compare_ratios(workload, best, optimal):
        raise Refuted(CLAIM.id, f"the search of {result.policy_class} missed γ-CounterBoost")
    if result.policies <= GRAPH_UP_TO and workload.exact is not None:
        swaps = swap_graph(workload, window, reach)
        swaps.check()
        if result.contains_optimal:
            swaps.path_of(replay(Instance(workload, result.worst)))
    return result.policies


def _check(inputs: CheckInputs) -> str:
    workloads = inputs.workloads(lambda w: w.types in CLASSES, *WORKLOADS)
    sizes = {
        (workload.types, *shape): check_class(workload, *shape, inputs.workers)
        for workload in workloads
        for shape in CLASSES[workload.types]
        + (THOROUGH_CLASSES.get(workload.types, []) if inputs.thorough else [])
    }
    if inputs.own is None or inputs.used_built_in:
        workloads.append(THREE_AT_REACH_1)
    for workload in workloads:
        window = WIDEST_AT_REACH_1.get(workload.types)
        if window and max(map(max, n_star(workload))) <= 1:
            sizes[workload.types, window, 1] = check_class(workload, window, 1)
    # A policy counts once, however many workloads and nested classes it was met in.
    policies = count_of(sum(sizes[shape] for shape in outermost(sizes)), "policy", "policies")
    return f"all {policies} with {name_classes(sizes)}, on {count_of(len(workloads), 'workload')}"


CLAIM = Claim(
    "exhaustive",
    "Of all policies with d types, window M and ⌊max b − min b⌋ ≤ U, for some small d, M and U, "
    "none has a lower prefactor than γ-CounterBoost.",
    "Section 5, Theorem 4, on finite classes",
    ("contextual-prefactor",),
    Evidence.EXHAUSTED,
    _check,
    summary="Theorem 4, by trying every policy",
    script="14_exhaustive.py",
    shares="numba",
)
