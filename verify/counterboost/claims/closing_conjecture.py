"""Our theorem: the paper's closing conjecture, for ranks that are fixed by the types."""

from random import Random

from counterboost.claims.claim import CheckInputs, Claim, CoqProof
from counterboost.outcomes import Evidence
from counterboost.paper.beyond.origins import (
    Origin,
    check_batch_cost,
    check_departures,
)
from counterboost.paper.beyond.paths import hostile_path
from counterboost.paper.exchange.cost import counter_cost
from counterboost.paper.model.optimal import gamma_counterboost
from counterboost.paper.model.stand_in import stand_in
from counterboost.paper.model.workload import Workload

PATHS, JOBS, LONGEST_BATCH = 60, 16, 4


def check_paths(workload: Workload, paths: int, random: Random) -> tuple[int, int]:
    """Returns how many departures were checked for step 1, and how many batches for step 2."""
    exact, optimal = workload.require_exact(), gamma_counterboost(workload)
    departures = batches = 0
    for _ in range(paths):
        types = [random.randrange(workload.types) for _ in range(JOBS)]
        path, length = hostile_path(random, types), random.randint(1, LONGEST_BATCH)
        origins = [Origin(path, m, length) for m in range(JOBS - length)]
        departures += sum(check_departures(origin) for origin in origins if origin.is_batch)
        for origin in random.sample(origins, 2):
            batch = [types[job] + 1 for job in origin.recent]
            least = counter_cost(exact, batch, optimal.service_order(batch))
            check_batch_cost(exact, types, origin, least)
            batches += 1
    return departures, batches


def _check(inputs: CheckInputs) -> str:
    workloads, random = inputs.workloads(lambda w: w.types > 1), Random(0)
    paths = (20 * PATHS if inputs.thorough else PATHS) * 4 // len(workloads)
    counts = [check_paths(stand_in(workload), paths, random) for workload in workloads]
    departures, batches = map(sum, zip(*counts))
    return (
        f"on {paths * len(workloads):,} paths with awkward orders of service, {departures:,} jobs "
        f"left no sooner than the proof says, and {batches:,} batches cost no less"
    )


CLAIM = Claim(
    "closing-conjecture",
    "The paper's closing conjecture holds for ranks fixed by the types: under no such order of "
    "service is the upper limit of e^(γt) P[R > t] below γ-CounterBoost's prefactor.",
    "ours; Section 8 conjectures it, and the paper proves nothing from it",
    ("exchange", "queue-reduction"),
    Evidence.CHECKED,
    _check,
    "the two inequalities on all other paths, and the averages and limits that follow them",
    summary="ours: for ranks fixed by the types",
    script="22_closing_conjecture.py",
    coq=CoqProof(
        "best_of_all_rankings",
        "every M/G/1 queue that has a decay rate γ, and every ranking of Conjecture.v",
    ),
)
