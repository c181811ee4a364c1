"""The step from the queue to Theorems 1 and 2, checked on sample paths and by simulation."""

from collections import Counter
from random import Random

from counterboost.claims.claim import (
    EVERY_QUEUE,
    CheckInputs,
    Claim,
    CoqProof,
    Unexamined,
)
from counterboost.examples import example
from counterboost.outcomes import BadInput, Evidence, Refuted, Undecided, Verdict
from counterboost.paper.model.policy import Policy
from counterboost.paper.model.prefactor import policy_ratio
from counterboost.paper.model.workload import Workload
from counterboost.paper.proof.instance import Instance
from counterboost.practice.laws.real_queue import RealQueue
from counterboost.practice.simulation.agreement import would_have_shown
from counterboost.practice.simulation.reduction import (
    check_path,
    check_transform,
    random_path,
    transform_terms,
)
from counterboost.practice.simulation.simulation import Simulation, simulate

JOBS, THOROUGH_JOBS = 1_000_000, 100_000_000
PATHS, LONGEST_REACH, MOST_TERMS = 2, 20, 5000
MOST_JOBS = 100_000_000
"""A run that cannot tell is repeated once with the jobs that it asks for, up to this many."""


def _built_in_policies() -> list[Policy]:
    """The limit must not depend on what short contexts get, however perverse."""
    policy = example("contextual-queue").require_policy()
    return [policy, Policy(policy.values, policy.window, short_boosts={"default": -3, "22": 6})]


def _worth_following(policy: Policy) -> bool:
    return policy.overall_reach <= LONGEST_REACH and policy.passes_in_the_tail


def _pathwise(inputs: CheckInputs) -> str:
    own = None if inputs.own is None else inputs.own.policy
    suits = own is not None and _worth_following(own)
    random, seen = Random(0), Counter[str]()
    for policy in [own] if own is not None and suits else _built_in_policies():
        for _ in range(PATHS * (10 if inputs.thorough else 1)):
            seen += check_path(policy, random_path(policy, random))
    if len(seen) < 2:
        raise Undecided("the sample paths did not have both long and short queues")
    return (
        f"on sample paths, {seen['on G']:,} jobs that found enough work were served in the order "
        f"that Theorem 2 assumes, and {seen['off G']:,} that did not waited no longer than our "
        f"bound{' (built-in)' * (own is not None and not suits)}"
    )


def _last_step(inputs: CheckInputs) -> str:
    def suits(instance: Instance) -> bool:
        policy, workload = instance.require_policy(), instance.workload
        exact = workload is not None and workload.exact is not None
        return exact and _worth_following(policy) and transform_terms(policy) <= MOST_TERMS

    with_context = Instance(example("contextual").workload, Policy([1, 1.5, 0, 0.5] * 2, 1))
    own = inputs.own is not None and suits(inputs.own)
    for instance in [inputs.own] if inputs.own and own else [example("exact-tie"), with_context]:
        workload, policy = instance.require_workload(), instance.require_policy()
        check_transform(workload.require_exact(), policy, policy_ratio(workload, policy))
    which = "this policy" if own else "2 built-in policies"
    return f"the transform of the work that is served first is Theorem 2's sum, for {which}"


def _runs(inputs: CheckInputs) -> list[tuple[Workload, Policy | None]]:
    if inputs.own is not None:
        workload, own = inputs.own.workload, inputs.own.require_policy()
        if not isinstance(workload, RealQueue):
            raise Unexamined("no size laws to simulate")
        if own.passes_in_the_tail:
            return [(workload, own)]
        inputs.used_built_in = True  # where no job passes, any formula for passing would agree
    queue, (policy, perverse) = example("contextual-queue").require_workload(), _built_in_policies()
    runs: list[tuple[Workload, Policy | None]] = [(queue, None), (queue, policy), (queue, perverse)]
    if inputs.thorough:
        runs += [(example(name).require_workload(), None) for name in ("setting-a", "setting-b")]
    return runs


def check_agreement(run: Simulation) -> None:
    if run.verdict is Verdict.REFUTED and run.exact_ratio is not None:
        value, exact = run.measurement.ratio, float(run.exact_ratio)
        error = run.resolution * value
        raise Refuted(CLAIM.id, f"simulation gives {value:.4f} ± {error:.4f}, not {exact:.4f}")
    if run.verdict is Verdict.UNDECIDED:
        how = f"try `simulate` with --jobs {run.jobs_needed}" if run.jobs_needed else run.advice
        raise Unexamined(f"the simulation could not tell; {how}")


def _long_enough(workload: Workload, policy: Policy | None, jobs: int) -> Simulation:
    run = simulate(workload, policy, jobs=jobs)
    if run.jobs_needed is not None and run.jobs_needed <= MOST_JOBS:
        run = simulate(workload, policy, jobs=run.jobs_needed, seed=1)
    check_agreement(run)
    return run


def _check(inputs: CheckInputs) -> str:
    jobs = THOROUGH_JOBS if inputs.thorough else JOBS
    try:
        runs = [_long_enough(workload, policy, jobs) for workload, policy in _runs(inputs)]
    except BadInput as limit:
        raise Unexamined(str(limit)) from None
    resolution = max(run.resolution for run in runs)
    return f"simulated tails agree with the formula, and {would_have_shown(resolution)}"


CLAIM = Claim(
    "queue-reduction",
    "In an M/G/1 queue with light-tailed (class I) sizes, e^(γt) P[R > t] tends to the prefactor "
    "that Theorem 2's sum gives.",
    "Sections 2 and 3, in the proofs of Theorems 1 and 2",
    (),
    Evidence.SIMULATED,
    _check,
    'that "enough jobs are waiting" for Theorem 2 to apply',
    lambda inputs: (_pathwise(inputs), _last_step(inputs)),
    summary="Theorem 2's sum describes the queue",
    script="18_queue_reduction.py",
    coq=CoqProof("queue_prefactor", EVERY_QUEUE),
    shares="numba",
)
