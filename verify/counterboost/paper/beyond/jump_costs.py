"""What the rule of `jumps.py` gains and costs in the queue of Counterexample.v, in fractions.

Each amount is a share of FCFS's prefactor, in units of ω = p_B (p_A S_A/S)^K. The numbers of the
steps are those of `docs/beyond-proofs.md`.
"""

from flint import fmpq

from counterboost.exact.convert import real
from counterboost.outcomes import Refuted
from counterboost.paper.beyond.jumps import CLAIM, SCORES, A, B, C
from counterboost.paper.model.optimal import gamma_counterboost
from counterboost.paper.model.prefactor import ratio
from counterboost.paper.model.workload import Workload

ARRIVAL_RATE, SERVICE_RATE, BLOCK, ODDS = 61, 62, 12, fmpq(4, 3)
CHANCES = fmpq(1, 100), fmpq(9, 100), fmpq(9, 10)
NOT_ZERO = fmpq(1), fmpq(1, 61), fmpq(1, 183)
"""For each type, the chance that a size is exponential, and not 0."""
DECAY = SERVICE_RATE - ARRIVAL_RATE * sum(p * q for p, q in zip(CHANCES, NOT_ZERO))
"""The jobs that have a size form an M/M/1 queue."""
TRANSFORMS = tuple(1 + q * DECAY / (SERVICE_RATE - DECAY) for q in NOT_ZERO)
MEAN = sum(p * s for p, s in zip(CHANCES, TRANSFORMS))
LATE_CHANCES = tuple(p * s / MEAN for p, s in zip(CHANCES, TRANSFORMS))
"""Of each type, among the jobs just before a late one."""
PASSED_BY_C = 1 + CHANCES[C] * (TRANSFORMS[C] - 1)
CLAIMED_RATIO, CLAIMED_GAIN = fmpq(91, 100), fmpq(1, 600)


def _series(step: fmpq) -> fmpq:
    if not 0 < step < 1:
        raise Refuted(CLAIM, f"a series with the ratio {step} does not converge")
    return 1 / (1 - step)


def from_afar(block: int, scores: tuple[int, ...] = SCORES) -> fmpq:
    """Step 2: the most that passes from afar can add. After the late job, only B's sizes count."""
    weights = [p * ODDS**score for p, score in zip(CHANCES, scores)]
    step = weights[A] + weights[B] * TRANSFORMS[B] + weights[C]
    blocks = (weights[A] / LATE_CHANCES[A]) ** block
    return MEAN * TRANSFORMS[C] * _series(step) * blocks * TRANSFORMS[B] * _per_fcfs()


def held_back(block: int, scores: tuple[int, ...] = SCORES) -> fmpq:
    """Step 3: the most that is lost to candidates whose stop is in the way."""
    step = sum(p / ODDS**score for p, score in zip(LATE_CHANCES, scores))
    window = PASSED_BY_C * TRANSFORMS[B] / MEAN / ODDS ** (scores[A] * block)
    return ODDS * MEAN * _series(step) * window * _per_fcfs()


def _per_fcfs() -> fmpq:
    """1/c_FCFS. In an M/M/1 queue c_Z is the load."""
    return SERVICE_RATE / (SERVICE_RATE - DECAY) / MEAN


def _tick(tilt: fmpq | int) -> fmpq:
    """Step 5: E[e^(−tilt·g) (1 − e^(−(μ − γ) g))], for a gap g."""
    rate = fmpq(ARRIVAL_RATE) + tilt
    return ARRIVAL_RATE / rate - ARRIVAL_RATE / (rate + SERVICE_RATE - DECAY)


def table(block: int) -> dict[str, fmpq]:
    """Step 6: what each kind of tagged job adds, in units of c_Z ω."""
    extra = TRANSFORMS[B] - 1
    places = sum(MEAN * (MEAN / TRANSFORMS[A]) ** place for place in range(block))
    return {
        "block": places * extra * _tick(0),
        "candidate": -TRANSFORMS[B] * PASSED_BY_C * _tick(0),
        "next": CHANCES[C] * TRANSFORMS[C] * extra * _tick(DECAY),
    }


def check_gain(block: int = BLOCK, scores: tuple[int, ...] = SCORES) -> fmpq:
    """Step 7. Returns a share of FCFS's prefactor that the rule is sure to gain."""
    workload = Workload(CHANCES, TRANSFORMS)
    if (usual := real(ratio(workload, gamma_counterboost(workload))).rational()) != CLAIMED_RATIO:
        raise Refuted(CLAIM, f"γ-CounterBoost's ratio is {usual}, and not {CLAIMED_RATIO}")
    gain = -sum(table(block).values()) / MEAN - from_afar(block, scores) - held_back(block, scores)
    if gain < CLAIMED_GAIN:
        raise Refuted(CLAIM, f"with blocks of {block}, the gain is only {float(gain):.3g} ω")
    return CLAIMED_GAIN * CHANCES[B] * LATE_CHANCES[A] ** block
