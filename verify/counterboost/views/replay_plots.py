"""A replay in two pictures: the boosts climbing, and the prefactor falling."""

from collections.abc import Sequence
from itertools import cycle
from math import inf

from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator

from counterboost.exact.convert import real
from counterboost.outcomes import BadInput
from counterboost.paper.audit.replay import Replay, require_replay
from counterboost.paper.proof.basis import Vector
from counterboost.paper.proof.state import Step
from counterboost.views.canvas import COLOURS, CURSOR, RATIO, Picture, own_style, panels

MOST_STEPS, MOST_CONTEXTS = 300, 32
MARKERS = {"a": ("^", "a pass is gained"), "b": ("v", "a pass is lost"), "c": ("o", "neither")}


def spaced_steps(result: Replay, most: int = MOST_STEPS) -> list[Step]:
    """Every step, or if there are more than `most`, evenly spaced ones with the first and last."""
    last = result.step_count - 1
    wanted = {1 + index * last // (most - 1) for index in range(most)}
    return [step for step in result.passed_steps() if step.number in wanted]


def _height(vector: Vector, origin: int) -> float:
    bits = vector.basis.bits
    return (vector.bounds()[0] - (origin << bits)) / (1 << bits)


def draw_boosts(axes: Axes, steps: Sequence[Step]) -> None:
    states = [steps[0].before, *(step.after for step in steps)]
    basis, numbers = states[0].basis, [0, *(step.number for step in steps)]
    contexts, origin = basis.contexts, min(basis.targets).floor()
    origin = origin if abs(origin) > 10**6 else 0
    drawn, few = range(0, contexts.count, -(-contexts.count // MOST_CONTEXTS)), contexts.count <= 5
    colours = dict(zip(range(contexts.types), cycle(COLOURS)))
    lowest, highest = inf, max(_height(basis.targets[context], origin) for context in drawn)
    for context in drawn:
        colour, target = (
            colours[contexts.job_types[context]],
            _height(basis.targets[context], origin),
        )
        heights = [_height(state.boost(context), origin) for state in states]
        axes.plot(numbers, heights, color=colour, linewidth=1.6 if few else 0.8)
        lowest = min(lowest, heights[1])
        axes.axhline(target, color=colour, linewidth=0.7, linestyle=":")
    for job, colour in list(colours.items())[:8]:
        axes.plot([], [], color=colour, label=f"type {job + 1}")
    for case, (marker, label) in MARKERS.items():
        marked = [step for step in steps if step.case == case and step.taken.rising in drawn]
        heights = [_height(step.after.boost(step.taken.rising), origin) for step in marked]
        axes.scatter(
            [step.number for step in marked], heights, s=28 if few else 9, marker=marker,
            facecolor="white", edgecolor="black", linewidth=0.8, zorder=3, label=label,
        )  # fmt: skip
    # Step 1 only lifts all boosts alike, and may be far longer than the others together.
    margin = (highest - lowest) / 12 or 1
    axes.set_ylim(lowest - margin, highest + margin)
    axes.set(xlabel="step", ylabel="boost, less a constant" if origin else "boost")
    axes.set_title("Boosts climb to their targets (dotted)", fontsize=10)
    axes.legend(fontsize=7, frameon=False, loc="center left", bbox_to_anchor=(1, 0.5))
    axes.xaxis.set_major_locator(MaxNLocator(6, integer=True))


def draw_prefactor(axes: Axes, result: Replay) -> None:
    axes.set_title("The prefactor never rises", fontsize=10)
    axes.set(xlabel="step", ylabel=RATIO)
    axes.xaxis.set_major_locator(MaxNLocator(6, integer=True))
    if result.ratio is None:
        axes.text(0.5, 0.5, "no workload, so no prefactor", ha="center", transform=axes.transAxes)
        return
    known = [(0, result.ratio)]
    known += [(n, e.ratio) for n, e in enumerate(result.events, start=1) if e.ratio is not None]
    known = [*known[: -1 : 1 + len(known) // MOST_STEPS], known[-1]]
    numbers, ratios = [n for n, _ in known], [float(real(ratio)) for _, ratio in known]
    every = len(known) == result.step_count + 1
    style = {"drawstyle": "steps-post"} if every else {"linestyle": "--" if len(known) < 9 else "-"}
    axes.plot(numbers, ratios, color="black", linewidth=1.4, **style)  # type: ignore[arg-type]
    if result.optimal_ratio is not None:
        axes.axhline(ratios[-1], color="#6b6b6b", linestyle=":", label="γ-CounterBoost")
        axes.legend(fontsize=8, frameon=False)


@own_style()
def plot_replay(result: Replay, step: int | None = None) -> Picture:
    """Plot the boosts as they climb to their targets, beside the prefactor as it falls.

    Parameters
    ----------
    result : Replay
        The run to show.
    step : int, optional
        A step to mark with a line. Step 0 is the start.

    Returns
    -------
    matplotlib.figure.Figure
        It shows itself in Jupyter, and `savefig` writes it.

    Raises
    ------
    BadInput
        If it is given no replay, or one with no steps to show.

    Examples
    --------
    >>> import counterboost as cb
    >>> cb.plot_replay(cb.replay(cb.example("paper-example")), step=3).savefig("replay.png")
    """
    require_replay(result, "plot_replay")
    if not result.step_count:
        raise BadInput("this replay has no steps to draw")
    figure, (left, right) = panels(2)
    draw_boosts(left, spaced_steps(result))
    draw_prefactor(right, result)
    for axes in (left, right) if step is not None else ():
        axes.axvline(step or 0, **CURSOR)
    return figure
