"""Make the docs' pictures of the paper's example: the animation, one step of it, and the plots.

The frames are the report's own circle, as Chromium shows it. Run this from the project's folder.
"""

import shutil
from collections.abc import Iterator
from io import BytesIO

from flint import fmpq
from markupsafe import Markup
from PIL import Image
from playwright.sync_api import sync_playwright

import counterboost as cb
from counterboost.views.circle import circle_of
from counterboost.views.html import fragment

STILL, FRAMES_A_TURN, MOVING_MILLISECONDS, RESTING_MILLISECONDS = 2, 48, 60, 1500
STYLE = """
#step { width: 690px; padding: 0 12px; background: #fff; }
#step > p:first-child { height: 1.5em; margin: 0; padding-top: 8px; overflow: hidden; }
#step > :nth-child(3) { display: none; }
#legend { margin: 0; padding-bottom: 8px; font-size: 14px; }
#legend span { margin-right: 1.4em; }
"""
LEGEND = Markup("""<p id="legend">Each boost stands at its fractional part.<br>
<span>○ a boost that still rises (W⁺)</span> <span>□ its target</span>
<span>■ a boost fixed at its target (W⁰)</span><br>
N: from how many arrivals back a row's type passes a column's. N*: γ-CounterBoost's.</p>""")


def frame(number: int, story: str, circle: tuple) -> Markup:
    title = Markup("<p><b>Step {}.</b> {}</p>").format(number, story)
    return title + fragment("circle", *circle) + LEGEND


def frames(result: cb.Replay) -> Iterator[tuple[Markup, int]]:
    """The rings move to where each step ends. Whole turns change nothing, and are left out."""
    start = result.steps[0].before
    yield frame(0, "Every boost is rising.", circle_of(start, None)), RESTING_MILLISECONDS
    for step in result.steps:
        rise = float((step.after.lift - step.before.lift).fractional_part().value())
        tables = circle_of(step.before, None)[2]
        for tick in range(1, int(rise * FRAMES_A_TURN) + 1):
            state = step.before.raised(start.basis.multiple(fmpq(tick, FRAMES_A_TURN)))
            moving = circle_of(state, None)[0], None, tables
            yield frame(step.number, "W⁺ rises.", moving), MOVING_MILLISECONDS
        story = f"{step.event.in_words()}."
        yield frame(step.number, story, circle_of(step.after, step)), RESTING_MILLISECONDS


result, pictures, times = cb.replay(cb.example("paper-example")), [], []
with sync_playwright() as playwright:
    page = playwright.chromium.launch(executable_path=shutil.which("chromium")).new_page()
    page.set_content(cb.report_html(result))
    page.add_style_tag(content=STYLE)
    for html, milliseconds in frames(result):
        page.locator("#step").evaluate("(view, html) => view.innerHTML = html", str(html))
        pictures.append(Image.open(BytesIO(page.locator("#step").screenshot())).convert("RGB"))
        times.append(milliseconds)
resting = [x for x, time in zip(pictures, times) if time == RESTING_MILLISECONDS]
resting[STILL].save("docs/circle.png", optimize=True)
first, *rest = pictures
first.save("docs/circle.gif", save_all=True, append_images=rest, duration=times, loop=0)
cb.plot_replay(result).savefig("docs/replay.png", dpi=110, metadata={"Software": None})
