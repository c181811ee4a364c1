"""The paper's claim about the queue itself."""

from counterboost.claims.claim import EVERY_QUEUE, CheckInputs, Claim, CoqProof
from counterboost.examples import example
from counterboost.outcomes import BadInput, Evidence, Refuted, Undecided
from counterboost.paper.model.prefactor import least_ratio, policy_ratio
from counterboost.paper.proof.instance import Instance
from counterboost.practice.laws.real_queue import RealQueue
from counterboost.practice.simulation.agreement import USEFUL
from counterboost.practice.simulation.simulation import Simulation, simulate

JOBS = 1_000_000
STAND_IN = "contextual-queue"


def check_lighter(optimal: Simulation, rival: Simulation) -> str:
    """Compares the two measurements alone. No formula is used."""
    ours, theirs = optimal.measurement.ratio, rival.measurement.ratio
    margin = optimal.resolution + rival.resolution
    found = f"{ours:.3f} times FCFS's under γ-CounterBoost, and {theirs:.3f} under another policy"
    if margin <= 2 * USEFUL and ours > theirs * (1 + margin):
        raise Refuted(CLAIM.id, f"the simulated tail is {found}")
    if not (margin <= 2 * USEFUL and theirs > ours * (1 + margin)):
        raise Undecided("the simulation could not tell the two tails apart")
    return f"in one queue the simulated tail is {found}"


def _compare(instance: Instance) -> str:
    queue = instance.require_workload()
    optimal, rival = (simulate(queue, x, jobs=JOBS) for x in (None, instance.require_policy()))
    return check_lighter(optimal, rival)


def _check(inputs: CheckInputs) -> str:
    own = inputs.own
    if own is not None and isinstance(queue := own.workload, RealQueue):
        try:
            # A float may choose which instance to simulate, for that decides nothing.
            if float(policy_ratio(queue, own.require_policy())) > 1.01 * float(least_ratio(queue)):
                return _compare(own)
        except (Undecided, BadInput):
            pass
    inputs.used_built_in = own is not None
    return _compare(example(STAND_IN))


CLAIM = Claim(
    "lightest-tail",
    "In an M/G/1 queue with light-tailed (class I) sizes, no CCB policy has a lighter "
    "response-time tail than γ-CounterBoost.",
    "Section 5, Theorem 4, with Theorem 2",
    ("optimality", "queue-reduction"),
    Evidence.SIMULATED,
    _check,
    "every queue and policy but those simulated",
    summary="Theorem 4, for the queue itself",
    script="20_lightest_tail.py",
    coq=CoqProof("lightest_tail", EVERY_QUEUE),
    shares="numba",
)
