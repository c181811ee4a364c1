"""The built-in instances."""

from collections.abc import Callable
from dataclasses import replace
from fractions import Fraction
from functools import cache
from importlib import import_module
from typing import cast

from counterboost.outcomes import unknown
from counterboost.paper.model.policy import Policy
from counterboost.paper.model.workload import Workload
from counterboost.paper.proof.instance import Instance


def _scattered(types: int, window: int) -> Policy:
    """Boosts from 0 to 3 with no pattern that matters."""
    count = types ** (2 * window + 1)
    return Policy([Fraction((37 * s * s + 101 * s) % 300, 100) for s in range(count)], window)


def _paper_example() -> Instance:
    # The paper gives only b*. This workload's b* rounds to it.
    workload = Workload([0.35, 0.05, 0.3, 0.3], [1.522, 2, 1.169, 1.388])
    return Instance(workload, Policy([2.418, 1.95, 3.721, 4.234]), digits=2, shift=10, q="1/1000")


def _real_queue(name: str) -> Callable[[], Instance]:
    """Its module is loaded when it is asked for, so that the other examples load no size law."""
    return lambda: cast(Instance, import_module("counterboost.examples.queues").QUEUES[name]())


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
        _real_queue("two-exponentials"),
    ),
    "contextual-queue": (
        "the same queue, under a policy with window 1",
        _real_queue("contextual-queue"),
    ),
    "setting-a": (
        "the paper's setting a at load 0.9, under b^heavy rounded",
        _real_queue("setting-a"),
    ),
    "setting-b": (
        "the paper's setting b at load 0.9, under b^heavy rounded",
        _real_queue("setting-b"),
    ),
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
