from dataclasses import replace

import pytest
from IPython.core.interactiveshell import InteractiveShell

import counterboost as cb
from counterboost.exact.convert import real
from counterboost.views.notebook import register
from counterboost.views.replay_plots import spaced_steps

RESULT = cb.replay(cb.example())


@pytest.fixture(scope="module")
def show():
    shell = InteractiveShell.instance()
    register(shell)
    yield lambda item: shell.display_formatter.format(item)[0]
    InteractiveShell.clear_instance()


def test_notebook_displays(show):
    step = show(RESULT.steps[1])["text/html"]
    assert all(text in step for text in ("<mark><b>1/1000</b></mark>", "D_a", "D_c", "(i5)"))
    assert "N(s, 4)" in show(cb.example().policy)["text/html"]
    assert "and 15 more" in show(cb.example("three-types").policy)["text/html"]
    assert "load 9/10" in show(cb.example("setting-a").workload)["text/html"]
    assert "holds" in show(RESULT.verdict)["text/html"]
    assert show(real("sqrt(8)"))["text/latex"] == r"$2 \sqrt{2}$"
    assert r"\sqrt{17}" in show(RESULT.steps[0].after.boost(3))["text/latex"]
    assert "&lt;b&gt;" in show(cb.replay(replace(cb.example(), name="<b>")))["text/html"]


def test_a_name_with_dollars_is_kept_from_mathjax(show):
    queue = cb.RealQueue(0.5, [(1, cb.exponential(1))], names=["from $1 to $2"])
    for item in (queue, cb.compare(queue)):
        assert show(item)["text/html"].startswith('<div class="tex2jax_ignore mathjax_ignore">')


def test_a_broken_step_shows_which_invariant_fails(show):
    step = RESULT.steps[1]
    touching = step._replace(after=step.before.raised(step.taken.length))
    assert "b(2) − b(4) is an integer" in show(touching)["text/html"]


def test_latex():
    table = cb.to_latex(RESULT.steps[1])
    assert r"{\boldmath $-2$} & {\boldmath $10^{-3}$} & $1$" in table
    assert r"$\{b_{4} - b_{3}\} \approx 0.194$" in table
    assert table.isascii()
    assert cb.to_latex(cb.replay(cb.example("three-types")).steps[40]).isascii()
    assert r"$121$ & $-2 + \sqrt{2}$" in cb.to_latex(cb.example("irrational").policy)


def test_the_slider_moves_the_table_and_the_pictures():
    slider, pictures, table = cb.explore(RESULT).children
    first = bytes(pictures.value)
    assert ("Step 0" in table.value, table.value.count('class="rising"')) == (True, 4)
    slider.value = 5
    assert ("Step 5" in table.value, bytes(pictures.value) != first) == (True, True)


def test_the_pictures_hold_the_replay():
    boosts, prefactor = cb.plot_replay(RESULT).axes
    assert 11 < boosts.get_ylim()[0] < 11.5  # the long first step is cut off
    assert sum(len(marks.get_offsets()) for marks in boosts.collections) == 8
    assert list(boosts.lines[0].get_xdata()[:3]) == [0, 1, 2]
    assert list(boosts.lines[0].get_ydata()[:3]) == pytest.approx([2.486, 11.978, 12.310], abs=5e-4)
    *others, cursor = cb.plot_replay(RESULT, step=2).axes[0].lines
    assert cursor.get_color() not in {line.get_color() for line in others}
    heights = list(prefactor.lines[0].get_ydata())
    assert (heights == sorted(heights, reverse=True), len(heights)) == (True, 13)
    assert [step.number for step in spaced_steps(RESULT, 3)] == [1, 6, 12]
