"""The step from the queue to Theorems 1 and 2, which algebra cannot check."""

from counterboost.claims.claim import Claim, Subject, Unexamined
from counterboost.claims.examples import example
from counterboost.model.policy import Policy
from counterboost.model.real_queue import RealQueue
from counterboost.model.workload import Workload
from counterboost.outcomes import BadInput, Evidence, Refuted, Verdict, count_of
from counterboost.queue.simulation import Simulation, simulate

JOBS, THOROUGH_JOBS = 4_000_000, 100_000_000


def _runs(subject: Subject) -> list[tuple[Workload, Policy | None]]:
    if subject.own is not None:
        if not isinstance(subject.own.workload, RealQueue):
            raise Unexamined("no size laws to simulate")
        return [(subject.own.workload, subject.own.policy)]
    instance = example("contextual-queue")
    queue, policy = instance.require_workload(), instance.require_policy()
    # The limit must not depend on what short contexts get, however perverse.
    perverse = Policy(policy.values, policy.window, short_boosts={"default": -3, "22": 6})
    runs: list[tuple[Workload, Policy | None]] = [(queue, None), (queue, policy), (queue, perverse)]
    if subject.thorough:
        runs += [(example(name).require_workload(), None) for name in ("setting-a", "setting-b")]
    return runs


def check_agreement(run: Simulation) -> None:
    value, error = run.points[-1].ratio
    if run.verdict is Verdict.REFUTED:
        exact = float(run.exact_ratio)
        raise Refuted(CLAIM.id, f"simulation gives {value:.4f} ± {error:.4f}, not {exact:.4f}")
    if run.verdict is Verdict.UNDECIDED:
        raise Unexamined("the simulation was too short to tell")


def _check(subject: Subject) -> str:
    runs, jobs = _runs(subject), THOROUGH_JOBS if subject.thorough else JOBS
    try:
        for workload, policy in runs:
            check_agreement(simulate(workload, policy, jobs=jobs))
    except BadInput as limit:
        raise Unexamined(str(limit)) from None
    return f"{count_of(len(runs), 'run')} of {jobs:,} jobs"


CLAIM = Claim(
    "queue-reduction",
    "In the tail, enough jobs are waiting that the queue's prefactor is that of Theorems 1 and 2.",
    "Sections 2 and 3, in the proofs of Theorems 1 and 2",
    (),
    Evidence.SIMULATED,
    _check,
    'that "enough jobs are waiting" for Theorem 2 to apply',
)
