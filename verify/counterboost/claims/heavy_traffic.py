"""The heavy-traffic limit."""

from counterboost.claims.claim import Claim, Subject
from counterboost.model.real_queue import RealQueue
from counterboost.outcomes import Evidence, count_of
from counterboost.queue.heavy_traffic import (
    LOADS,
    check_approach,
    check_limit,
    heavy_traffic_limit,
    symbolic_limits,
)
from counterboost.queue.rivals import require_queue


def _check(subject: Subject) -> str:
    for limit in symbolic_limits():
        check_limit(*limit)
    names = "setting-a", "setting-b", "two-exponentials"
    queues = subject.workloads(lambda w: isinstance(w, RealQueue), *names)
    for queue in map(require_queue, queues):
        check_approach(queue, heavy_traffic_limit(queue))
    return f"{count_of(len(queues), 'queue')} at loads up to {LOADS[-1]}"


CLAIM = Claim(
    "heavy-traffic",
    "In heavy traffic γ-CounterBoost, b^heavy and γ-Boost all tend to Π E[S_j]^(−p_j E[S_j]).",
    "Section 6, Theorem 5",
    ("contextless-prefactor",),
    # Each enclosure is exact, but a few loads are only a sample of a limit.
    Evidence.SAMPLED,
    _check,
    "the passage to the limit",
)
