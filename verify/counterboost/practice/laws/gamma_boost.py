"""γ-Boost, which moves arrival times, and so needs a clock."""

from flint import arb

from counterboost.exact.real import Enclosed, Real
from counterboost.exact.surd import Surd
from counterboost.exact.ties import proved_equal
from counterboost.paper.model.stand_in import entries
from counterboost.paper.model.workload import Scalars, Workload
from counterboost.practice.laws.real_queue import RealQueue


def gamma_boost_times(queue: RealQueue) -> list[Real]:
    """γ-Boost moves a type-i arrival forward in time by log(r_i)/γ."""

    def boost(job_type: int) -> Real:
        urgency = queue.evaluate(lambda w: w.urgency(job_type))
        return Enclosed(
            lambda bits: urgency.enclose(bits).log() / queue.gamma.enclose(bits),
            recipe=("boost of time", urgency, queue.gamma),
        )

    return [boost(job_type) for job_type in range(queue.types)]


def gamma_boost_ratio(queue: Workload) -> Real:
    """Σ p_i S_i e^(−γ b_i) · exp(λ Σ p_i b_i (S_i − 1))/S, in which γ/λ = S − 1."""
    transforms = entries(queue)[queue.types :]
    if all(proved_equal(transforms[0], other) for other in transforms):
        return Surd(1)  # equal boosts make FCFS, which an enclosure could only approach

    def formula(w: Scalars) -> arb:
        terms = enumerate(zip(w.probabilities, w.transforms))
        exponent = sum(p * arb(w.urgency(i)).log() * (s - 1) for i, (p, s) in terms) / (w.mean - 1)
        return (w.mean - 1) / w.mean * arb(exponent).exp()

    return Enclosed(lambda bits: formula(queue.enclose(bits)), recipe=("γ-Boost", *entries(queue)))
