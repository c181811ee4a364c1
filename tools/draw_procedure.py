"""Make the docs' pictures of the paper's example: the animation, one step of it, and the plots.

The frames are the report's own stepper, as Chromium shows it. Run this from the project's folder.
"""

import shutil
from io import BytesIO

from PIL import Image
from playwright.sync_api import sync_playwright

import counterboost as cb

STILL, MILLISECONDS = 2, 1800
ONLY_THE_CIRCLE = """
#step { width: 640px; padding: 0 12px; }
#step > p:first-child { height: 1.5em; margin: 0; padding-top: 8px; overflow: hidden; }
#step > :nth-child(n + 3) { display: none; }
"""

result, frames = cb.replay(cb.example("paper-example")), []
with sync_playwright() as playwright:
    page = playwright.chromium.launch(executable_path=shutil.which("chromium")).new_page()
    page.set_content(cb.report_html(result))
    page.add_style_tag(content=ONLY_THE_CIRCLE)
    for step in range(result.step_count + 1):
        page.fill("#slider", str(step))
        frames.append(Image.open(BytesIO(page.locator("#step").screenshot())).convert("RGB"))
frames[STILL].save("docs/circle.png", optimize=True)
times = [MILLISECONDS] * result.step_count + [2 * MILLISECONDS]
frames[0].save("docs/circle.gif", save_all=True, append_images=frames[1:], duration=times, loop=0)
cb.plot_replay(result).savefig("docs/replay.png", dpi=110, metadata={"Software": None})
