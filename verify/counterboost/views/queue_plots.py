"""The plots that Section 7 describes, their data as CSV, and the plot of a simulation."""

from collections.abc import Mapping
from itertools import cycle
from math import isfinite

from flint import fmpq

from counterboost.exact.arguments import whole_number
from counterboost.exact.convert import real
from counterboost.practice.advice.curves import PLACES, Curves, curves
from counterboost.practice.laws.real_queue import RealQueue, require_queue
from counterboost.practice.simulation.simulation import Simulation
from counterboost.views.canvas import COLOURS, RATIO, Picture, own_style, panels
from counterboost.views.wording import rival_name

FIGURES = {
    1: ("gamma_boost", "nudge_m"),
    2: ("scaled",),
    3: ("heavy", "exponential"),
}
"""Beside γ-CounterBoost, each figure has the rivals whose keys start so."""
MOST_CURVES = 8
DASHES = ("--", "-.", ":", (0, (5, 1, 1, 1, 1, 1)))


def rivals_in(figure: int, data: Curves) -> list[str]:
    keys = {key: None for row in data.values() for key in row}
    return ["counterboost", *(key for key in keys if key.startswith(FIGURES[figure]))]


def _typeset(name: str) -> str:
    for plain, math in (("b^heavy", "heavy"), ("b^expo", "expo")):
        name = name.replace(plain, rf"$b^\mathrm{{{math}}}$")
    return name.replace("b*", "$b^*$")


@own_style()
def plot_figure(figure: int, settings: Mapping[str, Curves]) -> Picture:
    """One panel for each setting. Dashes as well as colours tell curves apart, for print."""
    picture, all_axes = panels(len(settings), 3.6 if len(settings) > 1 else 5.0, 3.5)
    for axes, (title, data) in zip(all_axes, settings.items()):
        ours, *others = rivals_in(figure, data)
        # Of many mergings, keep those that do best.
        kept = sorted(others, key=lambda key: sum(row.get(key, 1) for row in data.values()))
        styles = zip(
            (key for key in others if key in kept[: MOST_CURVES - 1]), COLOURS, cycle(DASHES)
        )
        for key, colour, dashes in ((ours, "black", "-"), *styles):
            points = [(load / 100, float(row[key])) for load, row in data.items() if key in row]
            label = _typeset(rival_name(key))
            axes.plot(*zip(*points), color=colour, linestyle=dashes, linewidth=1.3, label=label)
        axes.set(xlabel="load", ylabel=RATIO, xlim=(0, 1))
        # At low loads a poor rival can be thousands of times worse, and would flatten the rest.
        gain = max(1 - min(float(row[ours]) for row in data.values()), 0.01)
        if axes.get_ylim()[1] > 1 + gain:
            axes.set_ylim(1 - 1.08 * gain, 1 + 0.5 * gain)
        axes.set_title(title, fontsize=10, parse_math=False)
    handles, labels = all_axes[0].get_legend_handles_labels()
    columns = 3 if len(settings) > 1 else 2
    picture.legend(
        handles, labels, loc="outside lower center", ncols=columns, frameon=False, fontsize=8
    )
    return picture


def plot_rivals(queues: Mapping[str, RealQueue], figure: int = 1) -> Picture:
    """Draw the curves that the paper's Section 7 describes, for your own queues and all loads.

    Parameters
    ----------
    queues : dict of str to RealQueue
        Each gets a panel, with its key as the title.
    figure : {1, 2, 3}, default 1
        1 has the rival policies, 2 has boosts that are off by some factor, and 3 has approximations
        to the boosts.

    Returns
    -------
    matplotlib.figure.Figure
        It shows itself in Jupyter, and `savefig` writes it.

    Raises
    ------
    BadInput
        If there is no such figure, or a workload has no size laws.

    Examples
    --------
    >>> import counterboost as cb
    >>> queue = cb.RealQueue(0.7, [("2/3", cb.exponential(0.5)), ("1/3", cb.exponential(2))])
    >>> cb.plot_rivals({"two sizes": queue}).savefig("rivals.png")
    """
    figure = whole_number(figure, "figure", 1, len(FIGURES))
    return plot_figure(figure, {title: curves(require_queue(q)) for title, q in queues.items()})


def figure_csv(figure: int, data: Curves) -> str:
    keys = rivals_in(figure, data)
    lines = [",".join(["load", *keys])]
    for load, row in data.items():
        cells = (real(row[key]).fixed(PLACES) if key in row else "" for key in keys)
        lines.append(",".join([real(fmpq(load, 100)).fixed(2), *cells]))
    return "\n".join(lines) + "\n"


@own_style()
def plot_simulation(run: Simulation) -> Picture:
    """Plot a simulation's two tails, and their ratio with its 95% band beside the exact limit.

    Parameters
    ----------
    run : Simulation
        What `simulate` returned.

    Returns
    -------
    matplotlib.figure.Figure
        It shows itself in Jupyter, and `savefig` writes it.

    Examples
    --------
    >>> import counterboost as cb
    >>> queue = cb.RealQueue(0.7, [("2/3", cb.exponential(0.5)), ("1/3", cb.exponential(2))])
    >>> cb.plot_simulation(cb.simulate(queue, jobs=100_000)).savefig("tail.png")
    """
    picture, (left, right) = panels(2)
    points = [point for point in run.points if isfinite(point.ratio.error)]
    times = [point.time for point in points]
    curve, ratios = run.fcfs_limit, list(map(run.tested_ratio, points))
    name = "FCFS" if curve is None else "c_FCFS·e^(−γt)"
    base = [p.fcfs.value if curve is None else curve.at(p.time) for p in points]
    left.plot(times, base, "--", color=COLOURS[6], label=name)
    left.plot(times, [p.policy.value for p in points], ".-", color=COLOURS[0], label="policy")
    left.set(xlabel="t", ylabel="P[R > t]", yscale="log" if points else "linear")
    values = [ratio.value for ratio in ratios]
    low, high = ([ratio.value + side * ratio.error for ratio in ratios] for side in (-1, 1))
    right.fill_between(times, low, high, color=COLOURS[0], alpha=0.2, linewidth=0)
    right.plot(times, values, ".-", color=COLOURS[0], label="simulated, with 95% band")
    if run.exact_ratio is not None:
        limit = float(real(run.exact_ratio))
        right.axhline(limit, color=COLOURS[1], linestyle=":", label="exact limit")
    if curve is None:  # the gain is the distance from this line
        right.axhline(1, color=COLOURS[6], linestyle="--", label="FCFS")
    right.set(xlabel="t", ylabel=f"P[R > t], policy / {name}")
    left.set_title("The two tails decay at the same rate", fontsize=10)
    right.set_title("Their ratio shows the difference", fontsize=10)
    for axes in (left, right):
        axes.legend(frameon=False, fontsize=8)
    return picture
