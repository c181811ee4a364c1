import shutil
from dataclasses import replace

import pytest

from counterboost.claims.verification import verify
from counterboost.examples import example
from counterboost.outcomes import Refuted, Verdict
from counterboost.paper.audit.replay import replay
from counterboost.views.report import MOST_STEPS, report_html
from support import ROOT, RUNNING

CHROMIUM = shutil.which("chromium") or shutil.which("chromium-browser")
pytestmark = pytest.mark.skipif(CHROMIUM is None, reason="needs chromium on the PATH")
NAME = '</title></script><img src=x onerror="document.body.remove()"> & $x$'


@pytest.fixture(scope="module")
def browser():
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=CHROMIUM)


@pytest.fixture
def visit(browser, tmp_path):
    trouble = []
    with browser.new_page(offline=True) as page:
        page.on("pageerror", lambda error: trouble.append(error))
        page.on("request", lambda r: r.url.endswith("report.html") or trouble.append(r.url))

        def visit(html, width=1100):
            (tmp_path / "report.html").write_text(html, encoding="utf-8")
            page.set_viewport_size({"width": width, "height": 800})
            page.goto((tmp_path / "report.html").as_uri())
            return page

        yield visit
    assert trouble == []


def test_stepping_by_mouse_and_keyboard(visit):
    page = visit(report_html(replay(replace(example(), name=NAME))))
    assert (page.inner_text("#name"), page.locator("img").count()) == (NAME, 0)
    assert (page.is_disabled("#previous"), "Step 0" in page.inner_text("#step")) == (True, True)
    page.click("#next")
    page.click("#next")
    assert all(text in page.inner_text("#step") for text in ("Step 2", "12.310", "(i4) holds"))
    page.keyboard.press("ArrowRight")
    page.keyboard.press("ArrowRight")
    page.keyboard.press("ArrowLeft")
    assert "Step 3" in page.inner_text("#step")
    cursor = page.locator("#boosts-cursor")
    before = cursor.bounding_box()["x"]
    page.focus("#slider")
    page.keyboard.press("End")
    assert ("Step 12" in page.inner_text("#step"), page.is_disabled("#next")) == (True, True)
    assert cursor.bounding_box()["x"] > before + 100


@pytest.mark.parametrize("name", ["contextual", "irrational", "wide-window"])
def test_no_labels_of_the_circle_overlap(name, visit):
    page = visit(report_html(replay(example(name))))
    overlaps = """() => [...steps].map((_, index) => {
        show(index);
        const boxes = [...document.querySelectorAll("#step svg text")].map((x) => x.getBBox());
        return boxes.filter((a, n) => boxes.slice(0, n).some((b) =>
            a.x < b.x + b.width && b.x < a.x + a.width && a.y < b.y + b.height
            && b.y < a.y + a.height
        )).length;
    })"""
    assert set(page.evaluate(overlaps)) == {0}


def test_the_report_shows_roots_and_marks_targets(visit):
    page = visit(report_html(replay(example())))
    assert "121/50 + 19·√3/500" in page.inner_text("#lemmas")
    assert page.locator("#step .target").count() == 4


def test_the_circle_turns_and_marks_what_changed(visit):
    page = visit(report_html(replay(example())))

    def angles(group):
        read = "all => all.map(x => [x.textContent, x.transform.baseVal[0].angle])"
        return {name.strip(): x for name, x in page.eval_on_selector_all(f"#step .{group}", read)}

    assert (len(angles("rising")), angles("fixed")) == (4, {})
    page.click("#next")
    rising, fixed = angles("rising"), angles("fixed")
    assert (rising["1"], list(fixed)) == (pytest.approx(0.978 * 360, abs=0.2), ["4"])
    assert page.locator("#step .passes mark").count() == 0
    page.click("#next")  # b(2) passes b(4), and N(4, 2) falls from 2 to N* = 1
    turns = [(angles("rising")[name] - angle) % 360 for name, angle in rising.items()]
    assert (turns, angles("fixed")) == (pytest.approx([turns[0]] * 3, abs=0.02), fixed)
    assert rising["2"] < fixed["4"] < angles("rising")["2"] < fixed["4"] + 2
    marked = page.locator("#step .passes tr:last-child td:nth-child(3) mark").all_inner_texts()
    assert (marked, page.locator("#step .passes mark").count()) == (["1", "1"], 2)
    assert page.locator("#step .vectors tr th:first-child").all_inner_texts()[1:5] == [
        *["W⁺"] * 3,
        "W⁰",
    ]
    page.fill("#slider", "12")
    now, best = (x.splitlines()[1:] for x in page.locator("#step .passes").all_inner_texts())
    assert (now, angles("rising")) == (best, {})


def test_a_verification_on_a_phone(visit):
    page = visit(
        report_html(verify(example("exact-tie"), only=["i1", "perturb", "queue-reduction"])), 375
    )
    assert page.evaluate("document.documentElement.scrollWidth") <= 375
    assert page.inner_text("#verdict").startswith("holds")
    fills = page.eval_on_selector_all(
        "#graph rect", "all => all.map(x => getComputedStyle(x).fill)"
    )
    assert (len(fills), len(set(fills))) == (22, 4)
    assert "queue-reduction" in page.inner_text("#trust + ul")
    assert page.locator(".errata li").count() >= 7


def test_a_long_replay_gives_a_short_page(visit):
    result = replay(example("three-types"))
    html = report_html(result)
    page = visit(html)
    assert (len(html) < 2_500_000, page.locator("template").count()) == (True, MOST_STEPS)
    page.fill("#slider", str(MOST_STEPS - 1))
    assert f"Step {result.step_count}." in page.inner_text("#step")


def test_a_failed_replay_does_not_look_like_a_success(visit):
    failed = replace(
        replay(example()), verdict=Verdict.REFUTED, failure=Refuted("i4", "planted", 1), events=()
    )
    page = visit(report_html(failed))
    assert page.inner_text("#verdict").startswith("refuted")
    assert "planted" in page.inner_text("#claim-i4")


def test_each_report_opens_with_what_was_asked_for():
    of_replay = report_html(replay(RUNNING))
    order = ["2.418, 1.95, 3.721, 4.234", 'class="pictures"', 'id="claims"']
    assert sorted(order, key=of_replay.index) == order
    assert "In 12 steps N becomes γ-CounterBoost" in of_replay[: of_replay.index('id="replay"')]
    of_claims = report_html(verify(RUNNING, only="i3"))
    assert of_claims.index('id="claims"') < of_claims.index('id="replay"')


def test_no_column_of_eight_contexts_hides_behind_a_scrollbar(visit):
    page = visit(report_html(replay(example("contextual"))), 1200)
    hidden = "box => box.scrollWidth - box.clientWidth"
    for _ in range(page.locator("template").count()):
        assert page.eval_on_selector("#step .scroll", hidden) == 0
        page.keyboard.press("ArrowRight")
    assert page.inner_text("#step .vectors tr").count("b*") == 8


def test_a_claim_opens_to_show_its_statement_in_coq(visit):
    page = visit(report_html(verify(RUNNING, only=["optimality", "running-example"])))
    assert "forall" not in page.inner_text("#claim-optimality")
    page.click("#claim-optimality .coq summary")
    shown = page.inner_text("#claim-optimality pre")
    assert shown.startswith("Definition optimality : Prop :=") and "forall" in shown
    assert shown in (ROOT / "proofs" / "coq" / "Statements.v").read_text("utf-8")
    assert "not checked in this run" in page.inner_text("#claim-optimality")
    assert page.locator("#claim-running-example .coq").count() == 0
