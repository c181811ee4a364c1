"""Theorem 2."""

from counterboost.claims.claim import EVERY_QUEUE, CheckInputs, Claim, CoqProof
from counterboost.outcomes import Evidence, Refuted, count_of
from counterboost.paper.model.policy import Policy
from counterboost.paper.model.stand_in import stand_in
from counterboost.paper.model.theorems import term_count, theorem_2
from counterboost.paper.model.transfer import theorem_2_by_transfer
from counterboost.paper.model.workload import Workload
from counterboost.paper.proof.instance import Instance

AFFORDABLE_TERMS = 50_000


def check_theorem_2(workload: Workload, policy: Policy) -> None:
    arguments = stand_in(workload).require_exact(), policy.contexts, policy.table
    if theorem_2(*arguments) != theorem_2_by_transfer(*arguments):
        raise Refuted(CLAIM.id, f"the sum term by term and its matrix form differ for {policy}")


def _suits(instance: Instance) -> bool:
    """Under FCFS the sum is 1 whatever its products say."""
    policy = instance.require_policy()
    affordable = term_count(policy.contexts, policy.reach) <= AFFORDABLE_TERMS
    return instance.workload is not None and affordable and policy.passes_in_the_tail


def _check(inputs: CheckInputs) -> str:
    chosen = inputs.instances(_suits)
    for instance in chosen:
        check_theorem_2(instance.require_workload(), instance.require_policy())
    policies = count_of(len(chosen), "policy", "policies")
    return f"the sum, taken term by term, equals its matrix form on {policies}"


CLAIM = Claim(
    "contextual-prefactor",
    "A CCB policy's prefactor is the sum of Theorem 2.",
    "Section 3, Theorem 2",
    ("queue-reduction",),
    Evidence.CHECKED,
    _check,
    "that the sum counts the right work, for every policy",
    summary="Theorem 2: a tail with contexts",
    script="02_contextual_prefactor.py",
    coq=CoqProof("queue_prefactor", EVERY_QUEUE),
)
