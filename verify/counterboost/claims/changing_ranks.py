"""Our counterexample: the paper's closing conjecture fails if ranks may change."""

from random import Random

from counterboost.claims.claim import CheckInputs, Claim, CoqProof
from counterboost.outcomes import Evidence
from counterboost.paper.beyond.jump_costs import check_gain
from counterboost.paper.beyond.jumps import CLAIM as ID
from counterboost.paper.beyond.jumps import check_path, crowded_path

PATHS, JOBS = 100, 36


def _check(inputs: CheckInputs) -> str:
    gain, random, paths = check_gain(), Random(0), PATHS * (20 if inputs.thorough else 1)
    checks = sum(check_path(crowded_path(random, JOBS)).total() for _ in range(paths))
    return (
        f"the proof's constants give a gain of about {float(gain):.1e} of FCFS's prefactor, and "
        f"its statements about one path held {checks:,} times, on {paths:,} paths with short blocks"
    )


CLAIM = Claim(
    ID,
    "The paper's closing conjecture fails if ranks may change: in one queue with three types, a "
    "rule that sees only the types that have come so far has a lighter tail than γ-CounterBoost.",
    "ours; the rule is no CCB policy, so Theorem 4 stands",
    ("queue-reduction",),
    Evidence.CHECKED,
    _check,
    "the statements on all other paths, and the averages and limits that follow them",
    summary="ours: ranks that change can win",
    script="23_changing_ranks.py",
    coq=CoqProof("conjecture_fails", "the queue of Counterexample.v, with any laws of its tails"),
)
