"""Where the departure-aware rule beats γ-CounterBoost."""

import numpy as np
from flint import fmpq

from counterboost.exact.convert import Number, rational, real
from counterboost.paper.model.optimal import n_star
from counterboost.practice.advice.rivals import contextless_ratio
from counterboost.practice.laws.gamma_boost import gamma_boost_ratio
from counterboost.practice.laws.named import exponential
from counterboost.practice.laws.real_queue import RealQueue
from counterboost.practice.simulation.departure_aware import departure_aware_ratio
from counterboost.views.canvas import COLOURS, RATIO, Picture, own_style, panels

LOADS = [fmpq(n, 20) for n in range(1, 20)]
SIZE_RATIOS = [fmpq(n, 4) for n in range(5, 21)]
CURVES = (
    ("departure-aware", COLOURS[1], "-"),
    ("γ-CounterBoost", "black", "-"),
    ("γ-Boost (has a clock)", COLOURS[0], "--"),
)
SHOWN_LOAD, SHOWN_RATIO = fmpq(2, 5), fmpq(2)


def _ratios(share: Number, load: fmpq, size_ratio: fmpq) -> list[float]:
    queue = RealQueue(
        load, [(share, exponential(1)), (1 - rational(share, "the share"), exponential(size_ratio))]
    )
    rivals = contextless_ratio(queue, n_star(queue)), gamma_boost_ratio(queue)
    return [float(real(ratio)) for ratio in (departure_aware_ratio(queue), *rivals)]


@own_style()
def plot_departure_aware(small_share: Number = "2/3") -> Picture:
    """Plot where the formula of `departure_aware_ratio` beats γ-CounterBoost, beside γ-Boost.

    The queues have two types of exponential size. The axes are the load and the ratio of the means.

    Parameters
    ----------
    small_share : number, default 2/3
        The probability of the smaller type.

    Returns
    -------
    matplotlib.figure.Figure
        It shows itself in Jupyter, and `savefig` writes it.

    Raises
    ------
    BadInput
        If the share is not strictly between 0 and 1.

    Examples
    --------
    >>> import counterboost as cb
    >>> cb.plot_departure_aware().savefig("departures.png")
    """
    share = real(small_share)
    data = np.array([[_ratios(share, load, size) for load in LOADS] for size in SIZE_RATIOS])
    loads, sizes = ([float(real(x)) for x in axis] for axis in (LOADS, SIZE_RATIOS))
    picture, (chart, by_load, by_size) = panels(3, 3.7, 3.5)

    gain = 100 * (1 - data[:, :, 0] / data[:, :, 1])
    most = max(gain.max(), 0.1)  # The losses are far larger, and would drown the gains.
    mesh = chart.pcolormesh(loads, sizes, gain, cmap="PuOr_r", vmin=-most, vmax=most)
    picture.colorbar(mesh, label="% below γ-CounterBoost", extend="min")
    chart.set(xlabel="load", ylabel="ratio of mean sizes")
    chart.set_title("Orange: the rule wins", fontsize=10)

    for n, (label, colour, dashes) in enumerate(CURVES):
        style = {"color": colour, "linestyle": dashes, "linewidth": 1.3, "label": label}
        by_load.plot(loads, data[SIZE_RATIOS.index(SHOWN_RATIO), :, n], **style)  # type: ignore[arg-type]
        by_size.plot(sizes, data[:, LOADS.index(SHOWN_LOAD), n], **style)  # type: ignore[arg-type]
    by_load.set(xlabel="load", ylabel=RATIO)
    by_load.set_title(f"Mean sizes in the ratio {SHOWN_RATIO}", fontsize=10)
    by_size.set(xlabel="ratio of mean sizes", ylabel=RATIO)
    by_size.set_title(f"Load {float(real(SHOWN_LOAD))}", fontsize=10)
    by_size.legend(frameon=False, fontsize=8)
    return picture
