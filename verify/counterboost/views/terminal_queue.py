"""A real queue's boosts and rivals on a terminal."""

from rich.text import Text

from counterboost.exact.convert import real
from counterboost.model.empirical import Empirical
from counterboost.model.rounding import briefly
from counterboost.queue.reliability import Bootstrap
from counterboost.queue.rivals import Comparison
from counterboost.views.terminal import NARROW, say, show_table
from counterboost.views.terminal_steps import show_n_star
from counterboost.views.wording import approximately, rival_name

RIVALS_IN_WORDS = (
    "γ-Boost needs a clock. Nudge-M knows only two types, so any more are merged. The rows from "
    "b^heavy on are CounterBoost with other boosts: the heavy-traffic ones, those that would be "
    "best if sizes were exponential (b^expo), and b* too low or too high."
)


def _show_measured(result: Comparison, intervals: Bootstrap) -> None:
    queue, level = result.queue, f"{intervals.level:.0%} interval"
    counts = [law.total for law in queue.laws if isinstance(law, Empirical)]
    rows = [
        (
            Text(name),
            str(number),
            f"{count:,}",
            real(mean).decimal(6),
            f"{a:.5g} to {b:.5g}",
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
    say(
        f"γ has the {level} {low:.4g} to {high:.4g}. These intervals are statistical: they "
        f"come from a bootstrap of {intervals.resamples} resamples, with seed {intervals.seed}. "
        "All other numbers are exact for the sizes that were measured.",
        width=NARROW,
    )
    say()


def show_comparison(result: Comparison, algebraic_decay_rate: str | None = None) -> None:
    queue = result.queue
    facts = {"load": queue.load, "decay rate γ": queue.decay_rate, "c_FCFS": queue.fcfs_prefactor}
    rows = [(name, approximately(x)) for name, x in facts.items()]
    show_table(rows + ([("γ", algebraic_decay_rate)] if algebraic_decay_rate else []))
    say()
    if result.bootstrap is not None:
        _show_measured(result, result.bootstrap)
    show_n_star(result.n_star, result.boosts, queue.names)
    say()
    rows = [(rival_name(key, queue.names), real(x).fixed(8)) for key, x in result.ratios.items()]
    show_table(rows, ("policy", "c/c_FCFS"))
    say("For large t, P[R > t] is about c·e^(−γt), so a lower ratio is a lighter tail.", "dim")
    say(RIVALS_IN_WORDS, "dim", width=NARROW)
