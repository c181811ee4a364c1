"""The built-in instances."""

from collections.abc import Callable
from dataclasses import replace
from fractions import Fraction
from functools import cache

from counterboost.outcomes import unknown
from counterboost.paper.model.policy import Policy
from counterboost.paper.model.workload import Workload
from counterboost.paper.proof.instance import Instance
from counterboost.practice.laws.named import erlang, exponential, hyperexponential
from counterboost.practice.laws.real_queue import RealQueue


def _scattered(types: int, window: int) -> Policy:
    """Boosts from 0 to 3 with no pattern that matters."""
    count = types ** (2 * window + 1)
    return Policy([Fraction((37 * s * s + 101 * s) % 300, 100) for s in range(count)], window)


def _paper_example() -> Instance:
    # The paper gives only b*. This workload's b* rounds to it.
    workload = Workload([0.35, 0.05, 0.3, 0.3], [1.522, 2, 1.169, 1.388])
    return Instance(workload, Policy([2.418, 1.95, 3.721, 4.234]), digits=2, shift=10, q="1/1000")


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


EXAMPLES: dict[str, tuple[str, Callable[[], Instance]]] = {
    "paper-example": (
        "the paper's running example of four boosts, on a workload that we chose to match",
        _paper_example,
    ),
    "exact-tie": (
        "two types whose optimal boosts differ by exactly 1",
        lambda: Instance(Workload(["2/3", "1/3"], ["3/2", 3]), Policy([0, 2])),
    ),
    "contextual": (
        "two types and window 1: 8 contexts",
        lambda: Instance(Workload([0.5, 0.5], [1.1, 1.5]), _scattered(2, 1)),
    ),
    "irrational": (
        "boosts with square roots, ties and whole-number gaps",
        lambda: Instance(
            Workload([0.6, 0.4], [1.2, 2]),
            Policy({"default": 0, "112": "sqrt(2)", "121": "sqrt(2) - 2", "211": 1}, 1, 2),
        ),
    ),
    "three-types": (
        "three types and window 1: 27 contexts",
        lambda: Instance(Workload(["1/2", "1/3", "1/6"], [1.1, 1.3, 2]), _scattered(3, 1)),
    ),
    "wide-window": (
        "two types and window 2: 32 contexts",
        lambda: Instance(Workload([0.6, 0.4], [1.2, 2]), _scattered(2, 2)),
    ),
    "two-exponentials": (
        "a real queue at load 0.7, under Nudge-M with M = 3",
        lambda: _two_exponentials(Policy([3, 0])),
    ),
    "contextual-queue": (
        "the same queue, under a policy with window 1",
        lambda: _two_exponentials(Policy([2, 3.5, 0, 0.4, 1.2, 4, 0.7, 0], 1)),
    ),
    "setting-a": ("the paper's setting a at load 0.9, under b^heavy rounded", _setting_a),
    "setting-b": ("the paper's setting b at load 0.9, under b^heavy rounded", _setting_b),
}


@cache
def example(name: str = "paper-example") -> Instance:
    """A built-in instance.

    Parameters
    ----------
    name : str, default "paper-example"
        One of the names that `counterboost example --list` prints. The default is the paper's
        running example.

    Returns
    -------
    Instance
        Its workload, and its policy if it has one.

    Raises
    ------
    BadInput
        If there is no instance of that name.

    Examples
    --------
    >>> import counterboost as cb
    >>> cb.example("exact-tie").workload.transforms
    (3/2, 3)
    """
    if name not in EXAMPLES:
        raise unknown("example", name, EXAMPLES)
    return replace(EXAMPLES[name][1](), name=name)
