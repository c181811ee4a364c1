"""Our theorem: with a clock, no scheduler that is blind to sizes beats γ-Boost."""

from random import Random

from counterboost.claims.claim import CheckInputs, Claim, CoqProof
from counterboost.outcomes import Evidence
from counterboost.paper.beyond.clock import CLAIM as ID
from counterboost.paper.beyond.clock import check_payment, hostile_timed_path

PATHS, JOBS, LONGEST_BATCH = 200, 12, 4


def _check(inputs: CheckInputs) -> str:
    random, paths, batches = Random(0), PATHS * (20 if inputs.thorough else 1), 0
    for _ in range(paths):
        path, length = hostile_timed_path(random, JOBS), random.randint(1, LONGEST_BATCH)
        for m in range(JOBS - length):
            check_payment(path, m, length)
            batches += 1
    return (
        f"on {paths:,} paths with ties, sizes of 0, idle time and awkward orders of service, none "
        f"of {batches:,} batches paid less than it would in γ-Boost's order"
    )


CLAIM = Claim(
    ID,
    "With a clock, γ-Boost is best: under no schedule that neither interrupts a job nor sees its "
    "size, even if it is drawn at random, is the upper limit of e^(γt) P[R > t] for the average "
    "job below γ-Boost's prefactor.",
    "ours; Yu and Scully conjecture it, and Section 8 asks it of boosts of time",
    ("queue-reduction",),
    Evidence.CHECKED,
    _check,
    "the inequality on all other paths, and the averages and limits that follow it",
    summary="ours: with a clock, none is better",
    script="21_gamma_boost_is_best.py",
    coq=CoqProof(
        "best_schedule_on_average",
        "every M/G/1 queue that has a decay rate γ, and every such schedule, as in Clock.v",
    ),
)
