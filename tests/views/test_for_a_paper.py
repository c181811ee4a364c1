"""Formulas that one can read, and tables that LaTeX sets within a page."""

import ast
import json
import re
import shutil
import subprocess
import unicodedata

import pytest
import sympy
from hypothesis import given
from hypothesis import strategies as st

import counterboost as cb
from counterboost.paper.proof.parts import PARTS
from counterboost.strategies import policies, workloads
from counterboost.views.formula import equations
from counterboost.views.latex_text import escaped
from support import ROOT, TIE, run

P, S = sympy.symbols("p1:4"), sympy.symbols("S1:4")
SYMBOLIC = cb.Workload(P, S)
QUEUE = cb.example("two-exponentials").workload
NAMES = [r"[a] $1_%&#{}~^ \input{x}", "*é<中>--"]


def test_theorem_1_is_left_as_it_stands():
    policy = cb.Policy([20, 8, 0])
    short = cb.ratio(SYMBOLIC, policy, expand=False)
    numbers = cb.Workload(["1/2", "1/3", "1/6"], ["5/4", 2, 3])
    point = dict(zip(P + S, numbers.probabilities + numbers.transforms))
    assert len(str(short)) < 320 and short.subs(point) == cb.ratio(numbers, policy)
    waiting = cb.waiting_prefactors(SYMBOLIC, policy, expand=False)
    assert tuple(x.subs(point) for x in waiting) == cb.waiting_prefactors(numbers, policy)
    assert cb.ratio(QUEUE, cb.fcfs(2), expand=False) == 1
    with pytest.raises(cb.BadInput, match="expand=False"):
        cb.ratio(SYMBOLIC, policy)
    with pytest.raises(cb.BadInput, match="window 0"):
        cb.ratio(TIE, cb.fcfs(2).widened(1), expand=False)


def test_a_replaced_probability_has_a_note():
    assert "p3, was replaced by -p1 - p2 + 1" in SYMBOLIC.notes[0]
    assert cb.Workload([P[0], 1 - P[0]], S[:2]).notes == ()


@given(st.integers(1, 4).flatmap(lambda d: st.tuples(workloads(d), policies(d, spread=6))))
def test_the_printed_formula_has_the_true_value(drawn):
    workload, policy = drawn
    values = {f"p_{i}": x for i, x in enumerate(workload.probabilities, start=1)}
    values |= {f"S_{i}": x for i, x in enumerate(workload.transforms, start=1)}

    def evaluated(sides):
        return [sympy.sympify(x.replace("·", "*"), locals=dict(values)) for x in sides.values()]

    formula, where = equations(policy)
    values |= zip(where, evaluated(where))
    assert evaluated(formula) == [
        cb.ratio(workload, policy),
        *cb.waiting_prefactors(workload, policy),
    ]


def test_the_command_prints_it():
    said = run("prefactor", "paper-example", "--formula").stdout
    assert "c_W^(4)/c_Z = T_3·T_4/S^2" in said and said.count("T_3 = ") == 1
    found = json.loads(run("prefactor", "paper-example", "--formula", "--json").stdout)
    assert list(found["where"]) == ["T_2", "T_3", "T_4", "S"]
    assert run("prefactor", "contextual", "--formula").returncode == 2


def tables():
    laws = [(0.5, cb.exponential(1)), (0.5, cb.exponential(3))]
    named, contextual = cb.RealQueue(0.7, laws, names=NAMES), cb.example("contextual")
    steps = cb.replay(contextual).steps
    items = (
        *(cb.replay(cb.example(), without=part) for part in (None, "bound")),
        *(TIE, SYMBOLIC, named, cb.compare(named), cb.n_star(cb.example().workload)),
        cb.exhaust(contextual.workload, 1, 2, at_most={2: "1.08"}, top=3),
        cb.exhaust(named, 0, 2, at_most={1: "0.01"}),
        *(steps[1], steps[len(steps) // 2], steps[-2]),
    )
    return list(map(cb.to_latex, items))


def typeset(folder, parts, preamble=""):
    """The number of pages. Nothing may stick out of one."""
    body = "\n\n\\bigskip\\noindent\n".join(["", *parts])
    page = rf"\documentclass{{article}}{preamble}\begin{{document}}{body}\end{{document}}"
    (folder / "tables.tex").write_text(page, "ascii")
    line = ["pdflatex", "-interaction=nonstopmode", "tables.tex"]
    done = subprocess.run(line, cwd=folder, capture_output=True, text=True)
    assert (done.returncode, "Overfull" in done.stdout) == (0, False), done.stdout
    return int(re.search(r"\((\d+) pages?", done.stdout)[1])


needs_latex = pytest.mark.skipif(not shutil.which("pdflatex"), reason="needs texlive-latex-base")


@needs_latex
def test_every_table_compiles_and_fits_the_page(tmp_path):
    assert typeset(tmp_path, tables()) > 1


@needs_latex
@pytest.mark.parametrize(
    "item",
    [
        lambda: cb.replay(cb.example("contextual")),
        lambda: cb.exhaust(TIE, 1, 1, top=100),
        lambda: cb.Policy(range(128), window=3),
    ],
)
def test_a_long_table_breaks_across_pages(tmp_path, item):
    assert typeset(tmp_path, [cb.to_latex(item())], r"\usepackage{longtable}") > 1


def our_characters():
    """Those of every text in the package, but for the tables by which it reads other people's."""
    readers = {"latex_text.py", "parse.py", "pasting.py", "samples.py", "toml_text.py"}
    files = (x for x in (ROOT / "verify").rglob("*.py") if x.name not in readers)
    nodes = (node for file in files for node in ast.walk(ast.parse(file.read_text("utf-8"))))
    texts = (x.value for x in nodes if isinstance(x, ast.Constant) and isinstance(x.value, str))
    return {sign for text in texts for sign in text if unicodedata.category(sign)[0] not in "CM"}


@needs_latex
def test_our_own_characters_and_greek_are_typeset(tmp_path):
    greek = "".join(map(chr, range(ord("α"), ord("ω") + 1))) + "άέήίόύώ"
    signs = {sign: escaped(sign) for sign in sorted(our_characters() | {*greek, *greek.upper()})}
    assert [sign for sign, text in signs.items() if "U+" in text] == []
    a, b = sympy.symbols("α β_γ")
    items = [cb.replay(cb.example(), without=part) for part in PARTS]
    items += [cb.Workload([a, 1 - a], [b, 2]), cb.Policy(["sqrt(2)", 0])]
    parts = list(map(cb.to_latex, items))
    assert "U+" not in "".join(parts)
    typeset(tmp_path, [" ".join(signs.values()), *parts])


def test_a_small_number_has_a_power_of_ten():
    queue = cb.RealQueue(0.8, [(1, cb.deterministic(10000))], names=["1e5"])
    assert r"$4.308422 \cdot 10^{-5}$" in cb.to_latex(queue) and "1e5 &" in cb.to_latex(queue)
    assert sympy.latex(queue.decay_rate).endswith(r"\ldots \cdot 10^{-5}")


def test_what_the_tables_hold():
    assert cb.to_latex(cb.replay(cb.example())).count(r"\\") == 1 + 12
    assert "1 & 2/3 & 3/2" in cb.to_latex(TIE) and "1 & 0 & 1" in cb.to_latex(cb.n_star(TIE))
    step = cb.to_latex(cb.replay(cb.example("contextual")).steps[1])
    assert (step.count("$b^0$"), step.count("$b^*$")) == (7, 8)  # the fixed boost's start is gone
    for other in ("text", (), ((1, 2),), cb.example(), None):
        with pytest.raises(cb.BadInput, match="to_latex takes"):
            cb.to_latex(other)
