"""The built-in instances that have size laws."""

from collections.abc import Callable

from counterboost.paper.model.policy import Policy
from counterboost.paper.proof.instance import Instance
from counterboost.practice.laws.named import erlang, exponential, hyperexponential
from counterboost.practice.laws.real_queue import RealQueue


def _setting_a() -> Instance:
    types = [
        ("1/8", hyperexponential("1/5", 5, "9/10")),
        ("3/4", hyperexponential(1, 10, "5/10")),
        ("1/8", hyperexponential("9/5", 3, "7/10")),
    ]
    return Instance(RealQueue(0.9, types), Policy([80, 0, -29]))


def _setting_b() -> Instance:
    types = [
        ("1/5", exponential("1/10")),
        ("3/4", erlang("9/10", 2)),
        ("1/20", hyperexponential("61/10", 5, "7/10")),
    ]
    return Instance(RealQueue(0.9, types), Policy([139, 6, -109]))


def _two_exponentials(policy: Policy) -> Instance:
    return Instance(RealQueue(0.7, [("2/3", exponential(0.5)), ("1/3", exponential(2))]), policy)


QUEUES: dict[str, Callable[[], Instance]] = {
    "two-exponentials": lambda: _two_exponentials(Policy([3, 0])),
    "contextual-queue": lambda: _two_exponentials(Policy([2, 3.5, 0, 0.4, 1.2, 4, 0.7, 0], 1)),
    "setting-a": _setting_a,
    "setting-b": _setting_b,
}
