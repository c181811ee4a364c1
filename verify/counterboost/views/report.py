"""The HTML report: one page that needs nothing else."""

import re
from collections.abc import Callable
from functools import partial

from markupsafe import Markup
from matplotlib.axes import Axes

from counterboost import __version__
from counterboost.claims.errata import BY_KIND, W_IS
from counterboost.claims.formal import STILL_TO_ACCEPT
from counterboost.claims.graph import CLAIMS
from counterboost.claims.verification import Verification, verification_of
from counterboost.examples import example
from counterboost.formats.instance_writer import instance_text
from counterboost.outcomes import BadInput, shorten
from counterboost.paper.audit.replay import Replay, replay, require_replay
from counterboost.paper.proof.instance import Instance
from counterboost.paper.proof.parts import how_altered
from counterboost.paper.proof.state import Step
from counterboost.views.canvas import CURSOR, own_style, panels, render
from counterboost.views.claim_diagram import claim_diagram
from counterboost.views.html import MOST_ROWS, fragment, replay_start_html, step_html, templates
from counterboost.views.replay_plots import draw_boosts, draw_prefactor, spaced_steps
from counterboost.views.step_table import LEMMA_COLUMNS, lemma_rows
from counterboost.views.wording import (
    policy_in_words,
    replay_facts,
    replay_meaning,
    verification_meaning,
)

MOST_STEPS, MOST_CHARACTERS = 200, 2_000_000
LEGEND = {
    "proved": "for every input",
    "exhausted": "for every policy of some small classes",
    "checked": "exactly, on some instances",
    "sampled": "at some points only",
    "simulated": "by a statistical test",
    "assumed": "not examined",
}


@own_style()
def _picture(name: str, draw: Callable[[Axes], None]) -> tuple[Markup, float]:
    """An SVG with a cursor at step 1, and how far the cursor moves for each step."""
    figure, (axes,) = panels(1, 4.8, 3.2)
    draw(axes)
    axes.axvline(1, gid="cursor", **CURSOR)
    svg = render(figure, "svg").decode()
    # Two pictures share one page, so their ids must differ.
    svg = re.sub(r'( id="|href="#|url\(#)', rf"\1{name}-", svg[svg.index("<svg") :])
    svg = re.sub(r' xmlns(:xlink)?="[^"]*"', "", svg)
    left, right = axes.get_xlim()
    return Markup(svg), 72 * figure.get_figwidth() * axes.get_position().width / (right - left)


def _numbers_used(instance: Instance) -> str | None:
    """The instance as a file; None if it has numbers that a file cannot hold, such as π."""
    try:
        return shorten(instance_text(instance), MOST_CHARACTERS)
    except BadInput:
        return None


def _answer(verification: Verification) -> str:
    meaning = verification_meaning(verification).replace("`", "")
    return meaning[0].upper() + meaning[1:]


def _stages(result: Replay, steps: list[Step]) -> list[tuple[int, Markup]]:
    """The start, these steps, and the one that failed."""
    if result.setup is None:
        return []
    shown = [*steps, result.failed_step] if result.failed_step else steps
    start = replay_start_html(result.setup, result.failure)
    return [(0, start), *((step.number, step_html(step, with_circle=True)) for step in shown)]


def report_html(result: Verification | Replay) -> str:
    """One web page that shows a verification or a replay, and works offline.

    Parameters
    ----------
    result : Verification or Replay
        What to show.

    Returns
    -------
    str
        The whole page, to be saved as UTF-8.

    Raises
    ------
    BadInput
        If it is given anything else.

    Examples
    --------
    >>> import counterboost as cb
    >>> page = cb.report_html(cb.replay(cb.example("paper-example")))
    >>> page.lower().startswith("<!doctype html>")
    True
    """
    if not isinstance(result, Verification):
        require_replay(result, "report_html", "`verify` or `replay`")
        result = result.for_display()
        shown, scope = result, "the replay of"
        # What fails in a run without a part says nothing of the paper's claims.
        verification = None if result.without else verification_of(result)
    else:
        verification, scope = result, f"{len(result.claims)} of {len(CLAIMS)} claims examined, on"
        shown = result.replays[0] if result.replays else replay(result.instance or example())
    steps = spaced_steps(shown, MOST_STEPS - 1)
    marking = shown.failure, partial(fragment, "fault")
    drawings: dict[str, Callable[[Axes], None]] = {
        "boosts": lambda axes: draw_boosts(axes, steps),
        "prefactor": lambda axes: draw_prefactor(axes, shown),
    }
    return (
        templates()
        .get_template("report.html")
        .render(
            version=__version__,
            verdict=result.verdict,
            scope=scope,
            altered=shown.without and how_altered(shown.without),
            replay_first=isinstance(result, Replay),
            answer=replay_meaning(result) if isinstance(result, Replay) else _answer(result),
            policy=policy_in_words(shown.instance.require_policy()),
            name="the built-in instances" if result.instance is None else result.instance.name,
            verification=verification,
            notes=shown.instance.notes,
            numbers=_numbers_used(shown.instance),
            graph=None if verification is None else claim_diagram(verification.graph),
            legend=LEGEND,
            still_to_accept=[item.replace("`", "") for item in STILL_TO_ACCEPT],
            replay=shown,
            facts=replay_facts(shown),
            steps=_stages(shown, steps),
            lemmas=shown.setup and (LEMMA_COLUMNS, lemma_rows(shown.setup, MOST_ROWS, *marking)),
            pictures=[_picture(*drawing) for drawing in drawings.items()] if steps else [],
            errata={
                title: [(erratum, *erratum.compute()) for erratum in listed]
                for title, listed in BY_KIND.items()
                if not shown.without
            },
            workload_note=W_IS,
        )
    )
