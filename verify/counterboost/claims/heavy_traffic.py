"""The heavy-traffic limit."""

from counterboost.claims.claim import CheckInputs, Claim, CoqProof
from counterboost.outcomes import Evidence, count_of
from counterboost.paper.model.workload import Workload
from counterboost.paper.provers.obligations import algebra
from counterboost.practice.advice.heavy_traffic import (
    check_approach,
    check_limit,
    heavy_traffic_limit,
    symbolic_limits,
)
from counterboost.practice.laws.real_queue import RealQueue, require_queue


def _suits(workload: Workload) -> bool:
    """With equal mean sizes the limit is 1, and would be whatever its exponents."""
    return isinstance(workload, RealQueue) and len({mean for mean, _ in workload.moments}) > 1


def _check(inputs: CheckInputs) -> str:
    for limit in symbolic_limits():
        check_limit(*limit)
    names = "setting-a", "setting-b", "two-exponentials"
    queues = map(require_queue, inputs.workloads(_suits, *names))
    loads = [check_approach(queue, heavy_traffic_limit(queue)) for queue in queues]
    return f"{count_of(len(loads), 'queue')} came within 0.01% of the limit by load {max(loads)}"


CLAIM = Claim(
    "heavy-traffic",
    "As the load tends to 1, with E[S] = 1, c/c_FCFS tends to Π E[S_j]^(−p_j E[S_j]) for "
    "γ-CounterBoost, for b^heavy, and for γ-Boost.",
    "Section 6, Theorem 5",
    ("contextless-prefactor",),
    # Each enclosure is exact, but a few loads are only a sample of a limit.
    Evidence.SAMPLED,
    _check,
    "the passage to the limit",
    summary="Theorem 5: the limit at high load",
    script="17_heavy_traffic.py",
    coq=CoqProof("heavy_traffic_queue", "all sizes with a finite exponential moment"),
    obligations=algebra.obligations,
)
