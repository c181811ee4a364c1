"""The rows of the tables that Jupyter shows and `to_latex` sets."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING, NamedTuple

import sympy

from counterboost.exact.convert import real
from counterboost.paper.model.workload import Workload
from counterboost.practice.laws.real_queue import RealQueue
from counterboost.views import wording
from counterboost.views.advice import BY_TYPE_HEADER, rows_by_type

if TYPE_CHECKING:
    from counterboost.paper.search.exhaust import Exhaustion
    from counterboost.practice.advice.rivals import Comparison


class Grid(NamedTuple):
    """A cell is plain text, or a formula."""

    header: Sequence[str]
    rows: Sequence[Sequence[str | sympy.Expr]]
    title: str = ""


def briefly(number: sympy.Expr) -> str | sympy.Expr:
    if number.free_symbols:
        return number
    if number.is_Rational and max(abs(number.p), number.q) < 10**9:
        return str(number)
    return f"≈ {real(number).decimal(7)}"


def of_workload(workload: Workload) -> Grid:
    columns = map(briefly, workload.probabilities), map(briefly, workload.transforms)
    grid = Grid(["type", "p", "S̃(−γ)"], list(zip(workload.type_names, *columns)))
    if not isinstance(workload, RealQueue):
        return grid
    return grid._replace(title=f"load {workload.load}, γ {briefly(workload.decay_rate)}")


def of_comparison(result: Comparison) -> tuple[Grid, Grid]:
    rivals = [
        [wording.rival_name(key, result.queue.names), real(x).fixed(6)]
        for key, x in result.ratios.items()
    ]
    return Grid(BY_TYPE_HEADER, rows_by_type(result)), Grid(["policy", "c/c_FCFS"], rivals)


def of_top(result: Exhaustion) -> list[Grid]:
    """Nothing if there is just the best policy, which the facts give."""
    return [Grid(wording.TOP_HEADER, wording.top_rows(result))] if len(result.top) > 1 else []
