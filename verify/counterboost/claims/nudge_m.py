"""Nudge-M, and the class 𝓕 of Nudge policies."""

from counterboost.claims.claim import CheckInputs, Claim
from counterboost.exact.convert import difference
from counterboost.outcomes import Evidence, Refuted, count_of
from counterboost.paper.exchange.nudge import MAX_MEMORY, Nudge, nudge_class
from counterboost.paper.model.optimal import n_star
from counterboost.paper.model.prefactor import least_ratio
from counterboost.paper.model.stand_in import stand_in
from counterboost.paper.model.workload import Workload
from counterboost.paper.provers.obligations import algebra


def check_member(nudge: Nudge, workloads: list[Workload]) -> None:
    """It is a CCB policy; it does not beat γ-CounterBoost; and it ties if it is Nudge-M_opt."""
    nudge.check_is(nudge.as_policy())
    rule, passes_all = nudge.rule(), all(n == s.count(2) for s, n in nudge.skips.items())
    for workload in workloads:
        excess = difference(workload.evaluate(rule.ratio), least_ratio(workload)).sign()
        if excess < 0:
            raise Refuted(CLAIM.id, f"{nudge} beats γ-CounterBoost on {workload}")
        if excess > 0 and passes_all and nudge.memory == n_star(workload)[0][1]:
            raise Refuted(CLAIM.id, f"Nudge-M with M = N*(1, 2) is not optimal on {workload}")


def _check(inputs: CheckInputs) -> str:
    chosen = inputs.workloads(lambda w: w.types == 2, "exact-tie", "wide-window", "contextual")
    members = [nudge for memory in range(1, MAX_MEMORY + 1) for nudge in nudge_class(memory)]
    workloads = list(map(stand_in, chosen))
    for nudge in members:
        check_member(nudge, workloads)
    within = sum(0 < n_star(workload)[0][1] <= MAX_MEMORY for workload in workloads)
    return (
        f"all {len(members)} Nudge policies with M ≤ {MAX_MEMORY}, on "
        f"{count_of(len(workloads), 'workload')}; on {within} of those, the best M is that small"
    )


CLAIM = Claim(
    "nudge-m",
    "With two types, the best M for Nudge-M is N*(1, 2). Each Nudge policy of the paper's class 𝓕 "
    "is a CCB policy, and none beats γ-CounterBoost.",
    "Section 1",
    ("contextual-prefactor", "optimality"),
    Evidence.EXHAUSTED,
    _check,
    f"the class 𝓕 with M above {MAX_MEMORY} or more than two types",
    summary="no Nudge policy does better",
    script="16_nudge_m.py",
    obligations=algebra.obligations,
)
