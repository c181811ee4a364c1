"""The second proof, by exchange."""

from math import factorial
from random import Random

from counterboost.claims.claim import CheckInputs, Claim, CoqProof
from counterboost.outcomes import Evidence, count_of
from counterboost.paper.exchange.cost import check_least_cost, check_one_more_job
from counterboost.paper.exchange.weights import best_order, check_best_order
from counterboost.paper.model.optimal import gamma_counterboost
from counterboost.paper.model.policy import Policy
from counterboost.paper.model.prefactor import policy_ratio
from counterboost.paper.model.stand_in import stand_in
from counterboost.paper.model.theorems import term_count
from counterboost.paper.proof.instance import Instance
from counterboost.paper.provers.obligations import algebra

AFFORDABLE_ORDERS = 20_000
AFFORDABLE_SEQUENCES = 800
BATCH = 6


def _suits(instance: Instance) -> bool:
    """With one type nothing is passed; with too many, no prefactor could be checked."""
    d = 0 if instance.workload is None else instance.workload.types
    return d > 1 and d**3 <= AFFORDABLE_SEQUENCES


def _check(inputs: CheckInputs) -> str:
    policies, longest = 0, set()
    for instance in inputs.instances(_suits):
        workload = stand_in(instance.require_workload())
        d, optimal = workload.types, gamma_counterboost(workload)
        lengths = [n for n in range(1, 7) if d**n * factorial(n) <= AFFORDABLE_ORDERS]
        for length in lengths:
            check_least_cost(workload, optimal, length)
        longest.add(lengths[-1])
        for policy in (instance.require_policy(), Policy([1] + [0] * (d - 1))):
            if term_count(policy.contexts, policy.overall_reach) <= AFFORDABLE_SEQUENCES:
                check_one_more_job(workload, policy, policy_ratio(workload, policy))
                policies += 1
    jobs = " or ".join(map(str, sorted(longest)))
    return (
        f"γ-CounterBoost's order costs least among all orders of up to {jobs} jobs, and one more "
        f"job adds c/c_FCFS to the mean cost of {count_of(policies, 'policy', 'policies')}"
    )


def _any_weights(inputs: CheckInputs) -> tuple[str, ...]:
    random, workloads = Random(0), inputs.workloads(lambda w: w.types > 1 and w.exact is not None)
    for workload in workloads:
        arrivals = [random.randint(1, workload.types) for _ in range(BATCH)]
        weights = [random.randint(1, 30) for _ in arrivals]
        check_best_order(workload, arrivals, weights, best_order(workload, arrivals, weights))
    batches = count_of(len(workloads), "batch", "batches")
    return (f"with random weights too, the predicted order costs least: {batches} of {BATCH} jobs",)


CLAIM = Claim(
    "exchange",
    "No CCB policy has a lower prefactor than γ-CounterBoost, by a second proof that exchanges "
    "neighbouring jobs.",
    "not in the paper; after the batch argument that it credits for γ-Boost",
    ("contextual-prefactor",),
    Evidence.EXHAUSTED,
    _check,
    "that one more job adds the ratio, beyond the policies checked",
    _any_weights,
    summary="Theorem 4, by a second proof",
    script="15_exchange.py",
    coq=CoqProof("optimality_by_exchange", "every workload and policy, by exchange"),
    obligations=algebra.obligations,
)
