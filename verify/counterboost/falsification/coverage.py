"""What a search for a counterexample has tried, so that a reader can judge its `holds`."""

from collections.abc import Iterator
from contextlib import suppress

from flint import arb

from counterboost.exact.real import Enclosed
from counterboost.outcomes import BadInput, Undecided
from counterboost.paper.model.optimal import n_star
from counterboost.paper.model.policy import Policy, Table
from counterboost.paper.model.theorems import ratio_from_waiting, theorem_1
from counterboost.paper.model.workload import Workload
from counterboost.paper.proof.instance import Instance

Coverage = dict[str, tuple[float, float]]
"""The least and the greatest value that was seen of each quantity."""

NAMES = {
    "types": "d",
    "window": "M",
    "n_star": "the largest N*",
    "optimal_ratio": "γ-CounterBoost's ratio",
}


def _rough_ratio(workload: Workload, table: Table) -> float:
    """In intervals, because the exact ratio has about as many digits as N* is large."""

    def ball(bits: int) -> arb:
        scalars = workload.enclose(bits)
        return arb(ratio_from_waiting(scalars, theorem_1(scalars, table)))

    return float(Enclosed(ball).narrow_ball(53).mid()) if any(map(any, table)) else 1.0


def _quantities(drawn: object) -> Iterator[tuple[str, float]]:
    if isinstance(drawn, Instance):
        yield from _quantities((drawn.workload, drawn.policy))
    elif isinstance(drawn, tuple | list | dict):
        for part in drawn.values() if isinstance(drawn, dict) else drawn:
            yield from _quantities(part)
    elif isinstance(drawn, Policy):
        yield from (("types", drawn.types), ("window", drawn.window))
    elif isinstance(drawn, Workload):
        yield "types", drawn.types
        with suppress(BadInput, Undecided):  # symbols, or a tie that cannot be settled
            table = n_star(drawn)
            yield "n_star", max(map(max, table))
            yield "optimal_ratio", _rough_ratio(drawn, table)


def widen(coverage: Coverage, drawn: object) -> None:
    """Take in every workload and policy that `drawn` is or holds."""
    for name, value in _quantities(drawn):
        least, greatest = coverage.get(name, (value, value))
        coverage[name] = min(least, value), max(greatest, value)


def in_words(coverage: Coverage) -> str:
    def span(name: str) -> str:
        least, greatest = (f"{x:,}" if isinstance(x, int) else f"{x:.3g}" for x in coverage[name])
        return f"was {least}" if least == greatest else f"ran from {least} to {greatest}"

    return "; ".join(f"{words} {span(name)}" for name, words in NAMES.items() if name in coverage)
