"""The step from the queue to Theorems 1 and 2, which algebra cannot check."""

from counterboost.claims.claim import Claim, Subject, Unexamined
from counterboost.examples import example
from counterboost.model.policy import Policy
from counterboost.model.real_queue import RealQueue
from counterboost.model.workload import Workload
from counterboost.outcomes import BadInput, Evidence, Refuted, Verdict
from counterboost.queue.agreement import would_have_shown
from counterboost.queue.simulation import Simulation, simulate

JOBS, THOROUGH_JOBS = 1_000_000, 100_000_000
MOST_JOBS = 100_000_000
"""A run that cannot tell is repeated once with the jobs that it asks for, up to this many."""


def _runs(subject: Subject) -> list[tuple[Workload, Policy | None]]:
    if subject.own is not None:
        workload, own = subject.own.workload, subject.own.require_policy()
        if not isinstance(workload, RealQueue):
            raise Unexamined("no size laws to simulate")
        if workload.types == 1 and not own.reach:
            raise Unexamined("with one type no job passes another")
        # FCFS against itself would agree whatever the formula.
        return [(workload, own if own.reach else Policy([1] + [0] * (workload.types - 1)))]
    instance = example("contextual-queue")
    queue, policy = instance.require_workload(), instance.require_policy()
    # The limit must not depend on what short contexts get, however perverse.
    perverse = Policy(policy.values, policy.window, short_boosts={"default": -3, "22": 6})
    runs: list[tuple[Workload, Policy | None]] = [(queue, None), (queue, policy), (queue, perverse)]
    if subject.thorough:
        runs += [(example(name).require_workload(), None) for name in ("setting-a", "setting-b")]
    return runs


def check_agreement(run: Simulation) -> None:
    if run.verdict is Verdict.REFUTED:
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


def _check(subject: Subject) -> str:
    jobs = THOROUGH_JOBS if subject.thorough else JOBS
    try:
        runs = [_long_enough(workload, policy, jobs) for workload, policy in _runs(subject)]
    except BadInput as limit:
        raise Unexamined(str(limit)) from None
    return would_have_shown(max(run.resolution for run in runs))


CLAIM = Claim(
    "queue-reduction",
    "In the tail, enough jobs are waiting that the queue's prefactor is that of Theorems 1 and 2.",
    "Sections 2 and 3, in the proofs of Theorems 1 and 2",
    (),
    Evidence.SIMULATED,
    _check,
    'that "enough jobs are waiting" for Theorem 2 to apply',
)
