"""One look for every plot, and saving one. No plot touches pyplot's global state."""

from collections.abc import Iterator
from contextlib import contextmanager
from io import BytesIO
from pathlib import Path
from typing import Any

import matplotlib.style
from matplotlib.axes import Axes
from matplotlib.backend_bases import RendererBase
from matplotlib.figure import Figure

from counterboost.files import AnyPath, write_atomically
from counterboost.outcomes import unknown
from counterboost.views.circle import COLOURS as COLOURS

FORMATS = ("svg", "pdf", "png")
RATIO = r"$c\,/\,c_\mathrm{FCFS}$"
CURSOR: dict[str, Any] = {"color": "#000000", "linewidth": 5, "alpha": 0.13}
"""The mark on the current step: a pale band, which no type's line can be taken for."""
_UNDATED = {
    "svg": dict.fromkeys(("Date", "Creator", "Format", "Type")),
    "pdf": {"CreationDate": None},
}


@contextmanager
def own_style() -> Iterator[None]:
    """matplotlib's defaults, whatever the user's matplotlibrc says. Also a decorator.

    Our labels are plain text and mathtext, which a setting such as text.usetex would break.
    """
    with matplotlib.style.context(
        ["default", {"svg.hashsalt": "counterboost", "pdf.fonttype": 42}]
    ):
        yield


class Picture(Figure):
    """A matplotlib figure that shows itself in a notebook, with no backend set up."""

    def _repr_png_(self) -> bytes:
        return render(self, "png", dpi=90)

    def draw(self, renderer: RendererBase) -> None:
        with own_style():  # some ticks are made only now
            super().draw(renderer)


def panels(count: int, width: float = 4.6, height: float = 3.4) -> tuple[Picture, list[Axes]]:
    figure = Picture(figsize=(width * count, height), layout="constrained")
    axes = list(figure.subplots(1, count, squeeze=False)[0])
    for panel in axes:
        panel.spines[["top", "right"]].set_visible(False)
        panel.grid(color="#e8e8e8", linewidth=0.6)
        panel.set_axisbelow(True)
    return figure, axes


def format_of(path: AnyPath) -> str:
    suffix = Path(path).suffix.lower().lstrip(".")
    if suffix not in FORMATS:
        raise unknown("picture format", suffix, FORMATS)
    return suffix


def render(figure: Figure, kind: str, dpi: int = 200) -> bytes:
    buffer = BytesIO()
    with own_style():
        figure.savefig(
            buffer, format=kind, dpi=dpi, metadata=_UNDATED.get(kind, {"Software": None})
        )
    return buffer.getvalue()


def save_picture(figure: Figure, path: AnyPath) -> None:
    write_atomically(path, render(figure, format_of(path)))
