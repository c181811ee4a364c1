"""A real queue's boosts, rivals and simulations on a terminal."""

from math import isfinite

from rich.text import Text

from counterboost.exact.convert import real
from counterboost.paper.model.rounding import briefly
from counterboost.practice.advice.halves import ratio_text
from counterboost.practice.advice.reliability import Bootstrap
from counterboost.practice.advice.rivals import Comparison
from counterboost.practice.advice.sample_fit import log_of
from counterboost.practice.simulation.simulation import Simulation
from counterboost.views.advice import (
    ASSUMPTIONS,
    BY_TYPE_HEADER,
    BY_TYPE_IN_WORDS,
    PERCENTILE_HEADER,
    advice,
    percentile_rows,
    rows_by_type,
    simulation_facts,
    simulation_meaning,
)
from counterboost.views.terminal import NARROW, say, show_table, show_verdict
from counterboost.views.terminal_steps import show_n_star
from counterboost.views.wording import (
    approximately,
    rival_name,
)

RIVALS_IN_WORDS = (
    "γ-Boost needs a clock. Nudge-M knows only two types, so any more are merged. The rows from "
    "b^heavy on are CounterBoost with other boosts: the heavy-traffic ones, those that would be "
    "best if sizes were exponential (b^expo), and b* too low or too high."
)


def _span(low: float, high: float) -> str:
    """With digits enough to tell the two ends apart."""
    digits = next((n for n in range(4, 13) if f"{low:.{n - 1}g}" != f"{high:.{n - 1}g}"), 4)
    return f"{low:.{digits}g} to {high:.{digits}g}"


def _show_measured(result: Comparison, intervals: Bootstrap) -> None:
    queue, level = result.queue, f"{intervals.level:.0%} interval"
    counts = [int(count) for count in log.jobs_by_type] if (log := log_of(queue)) else []
    rows = [
        (
            Text(name),
            str(number),
            f"{count:,}",
            real(mean).decimal(6),
            _span(a, b),
        )
        for number, (name, count, (mean, _), (a, b)) in enumerate(
            zip(queue.type_names, counts, queue.moments, intervals.boosts), start=1
        )
    ]
    show_table(rows, ("type", "number", "samples", "mean size", f"b*, {level}"), right=[1, 2, 3])
    if queue.bucket_edges:
        edges = ", ".join(briefly(real(edge)) for edge in queue.bucket_edges)
        say(
            f"The buckets' edges are {edges}. A size on an edge is in the lower bucket.",
            width=NARROW,
        )
    low, high = intervals.decay_rate
    ends = " to ".join(map(ratio_text, intervals.ratio or ()))
    ratio = f" and the ratio {ends}," if ends else ""
    trust = "are statistical" if intervals.reliable else "are not reliable here, as a warning says"
    say(
        f"From {sum(counts):,} jobs, γ has the {level} {_span(low, high)},{ratio} by a bootstrap "
        f"of {intervals.resamples} resamples with seed {intervals.seed}. The intervals {trust}. "
        "The tables below are exact for the sizes that were measured.",
        width=NARROW,
    )
    say()


def show_comparison(result: Comparison, algebraic_decay_rate: str | None = None) -> None:
    queue = result.queue
    for paragraph in advice(result):
        say(paragraph, width=NARROW)
        say()
    facts = {"load": queue.load, "decay rate γ": queue.decay_rate, "c_FCFS": queue.fcfs_prefactor}
    rows = [(name, approximately(x)) for name, x in facts.items()]
    show_table(rows + ([("γ", algebraic_decay_rate)] if algebraic_decay_rate else []))
    say()
    if result.bootstrap is not None:
        _show_measured(result, result.bootstrap)
    show_n_star(result.n_star, result.boosts, queue.names)
    say()
    show_table((list(map(Text, row)) for row in rows_by_type(result)), BY_TYPE_HEADER)
    say(BY_TYPE_IN_WORDS, "dim", width=NARROW)
    say()
    rows = [(rival_name(key, queue.names), real(x).fixed(8)) for key, x in result.ratios.items()]
    show_table(rows, ("policy", "c/c_FCFS"))
    say("For large t, P[R > t] is about c·e^(−γt), so a lower ratio is a lighter tail.", "dim")
    say(RIVALS_IN_WORDS, "dim", width=NARROW)
    if (by_size := result.ratios_by_size) is not None:
        say(
            f"If each job's size were known, the ratio could be {by_size['counterboost']:.6f} with "
            f"a counter, and {by_size['gamma_boost']:.6f} with a clock.",
            width=NARROW,
        )


def show_simulation(run: Simulation, is_measured: bool) -> None:
    rows = [list(map(Text, row)) for row in percentile_rows(run)]
    show_table(rows, PERCENTILE_HEADER, right=range(1, 5))
    legend = "These are response times in the unit of the sizes, with their 95% errors."
    say(f"{legend} {ASSUMPTIONS}" if is_measured else legend, width=NARROW)
    say()
    _show_tail(run)


def _show_tail(run: Simulation) -> None:
    def cell(value: float, error: float, style: str) -> str:
        return (
            f"{value:{style}} ± {error:{style.replace('3e', '0e')}}"
            if isfinite(error)
            else "too few seen"
        )

    limit = run.fcfs_limit
    rows = [
        (
            f"{point.time:.4g}",
            cell(*point.policy, ".3e"),
            cell(*point.fcfs, ".3e") if limit is None else f"{limit.at(point.time):.3e}",
            cell(*run.tested_ratio(point), ".4f"),
        )
        for point in run.points
    ]
    base = "under FCFS" if limit is None else "c_FCFS·e^(−γt)"
    show_table(rows, ("t", "P[R > t]", base, "ratio"), right=[0])
    say()
    show_table(simulation_facts(run))
    show_verdict(run.verdict, simulation_meaning(run))
