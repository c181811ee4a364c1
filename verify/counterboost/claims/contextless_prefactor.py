"""Theorem 1."""

from counterboost.claims.claim import CheckInputs, Claim, CoqProof
from counterboost.outcomes import Evidence, Refuted, count_of
from counterboost.paper.model.contexts import Contexts
from counterboost.paper.model.optimal import n_star
from counterboost.paper.model.policy import Policy, Table
from counterboost.paper.model.stand_in import stand_in
from counterboost.paper.model.theorems import theorem_1
from counterboost.paper.model.transfer import theorem_2_by_transfer
from counterboost.paper.model.workload import Workload
from counterboost.paper.search.classes import PolicyClass


def check_theorem_1(workload: Workload, table: Table) -> None:
    exact = stand_in(workload).require_exact()
    # Theorem 2 goes first, for it refuses at once an answer that would be too long.
    if theorem_2_by_transfer(exact, Contexts(workload.types, 0), table) != theorem_1(exact, table):
        raise Refuted(CLAIM.id, f"Theorems 1 and 2 differ for N = {table} on {workload}")


def _check(inputs: CheckInputs) -> str:
    count = 0
    for instance in inputs.instances(lambda x: x.workload is not None and x.workload.types > 1):
        workload, d = instance.require_workload(), instance.require_workload().types
        tables = [n_star(workload), Policy(range(d)).table]
        if instance.policy is not None and instance.policy.window == 0:
            tables.append(instance.policy.table)
        if d <= 4:
            tables += PolicyClass(d, 0, 2)
        for table in set(tables):
            check_theorem_1(workload, table)
        count += len(set(tables))
    return f"the product equals Theorem 2's sum in {count_of(count, 'case')}"


CLAIM = Claim(
    "contextless-prefactor",
    "Without contexts, and with the types in order of decreasing boost, Theorem 2's sum is the "
    "product of Theorem 1.",
    "Section 2, Theorem 1",
    ("queue-reduction",),
    Evidence.CHECKED,
    _check,
    "the product formula, beyond the cases checked",
    summary="Theorem 1: a tail without contexts",
    script="01_contextless_prefactor.py",
    coq=CoqProof("contextless_prefactor", "every workload and policy with M = 0"),
)
