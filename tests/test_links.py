"""Every link of the docs and notebooks leads to a file, a heading or a Coq theorem that exists."""

import ast
import re

import nbformat
import networkx as nx
import pytest

from counterboost.claims.formal import THEOREMS, coq_statement
from counterboost.claims.graph import CLAIMS, claim_graph
from counterboost.paper.provers.coq.development import PAPER
from support import ROOT

GUIDE, INDEX = ROOT / "docs" / "guide.md", ROOT / "proofs" / "README.md"
NOTEBOOKS = sorted((ROOT / "notebooks").glob("*.ipynb"))
PAGES = [ROOT / "README.md", INDEX, *sorted((ROOT / "docs").glob("*.md")), *NOTEBOOKS]
PAPERS = [f"https://arxiv.org/abs/{x}" for x in ("2606.02311", "2404.08826", "2403.06588")]
LINK = re.compile(r"\[([^\[\]]*)\]\(([^)#]*)#?([^)]*)\)")


def prose(page):
    if page.suffix == ".md":
        return re.sub(r"\n  (?=\S)", " ", page.read_text("utf-8"))  # a list's item on one line
    cells = nbformat.read(page, as_version=4).cells
    return "\n".join(cell.source for cell in cells if cell.cell_type == "markdown")


def anchors(page):
    headings = re.findall(r"^#+ (.*)", prose(page), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


def is_proved_in(theorem, file):
    """Paper.v has the theorem, and proves it from that file."""
    paper = (PAPER.folder / "Paper.v").read_text("utf-8")
    proof = re.search(rf"^Theorem {theorem} :.*?Proof\.(.*?)Qed", paper, re.MULTILINE | re.DOTALL)
    return bool(theorem in PAPER.theorems and proof and f"{file.stem}." in proof[1])


def broken_links(text, page):
    broken = []
    for label, path, anchor in LINK.findall(text):
        if path in PAPERS:
            continue
        target, theorem = page.parent / path if path else page, re.fullmatch(r"`(\w+)`", label)
        if (
            not target.exists()
            or (anchor and anchor not in anchors(target))
            or (theorem and target.suffix == ".v" and not is_proved_in(theorem[1], target))
        ):
            broken.append(label)
    return broken


@pytest.mark.parametrize("page", PAGES, ids=lambda page: str(page.relative_to(ROOT)))
def test_every_link_leads_somewhere(page):
    assert broken_links(prose(page), page) == []


def test_a_missing_file_heading_or_theorem_is_noticed():
    text = """
        [file](none.md) [heading](trust.md#none) [fine](#the-setting)
        [`i6`](../proofs/coq/raising/Invariants.v) [`i5`](../proofs/coq/raising/Invariants.v)
        [`perturb`](../proofs/coq/raising/Invariants.v)
    """
    assert broken_links(text, GUIDE) == ["file", "heading", "`i6`", "`perturb`"]


@pytest.mark.parametrize("claim", CLAIMS)
def test_the_guide_links_each_claim_to_its_theorem_script_notebook_and_source(claim):
    (links,) = re.findall(rf"^- Claim id: [^.]*`{claim}`.*\n.*\n.*", prose(GUIDE), re.MULTILINE)
    assert all(part in links for part in (f"_{claim.replace('-', '_')}.py", ".ipynb", "/verify/"))
    if claim in THEOREMS:
        assert f"[`{coq_statement(claim).theorem}`]" in links
    else:
        assert "Coq: none" in links


def is_property_test(name, file):
    tests = (x for x in ast.parse(file.read_text("utf-8")).body if getattr(x, "name", "") == name)
    return any("@given(" in ast.unparse(test) for test in tests)


def test_each_section_of_the_guide_links_a_property_test():
    lists = re.findall(r"^- Source: .*\n(.*)", prose(GUIDE), re.MULTILINE)
    assert len(lists) == 20
    for line in lists:
        assert line.startswith("- Property test: [")
        assert all(
            is_property_test(name, GUIDE.parent / path) for name, path, _ in LINK.findall(line)
        )
    assert not is_property_test("test_the_index_lists_every_script", ROOT / "tests/test_links.py")


def foundations(guide):
    """Each list of claim ids comes after one "Rests on" for each of them."""
    found = {}
    for section, ids in re.findall(r"(.*?)^- Claim id: ([^.]*)", guide, re.MULTILINE | re.DOTALL):
        said = re.findall(r"\*\*Rests on\*\*(.*?)\n\n", section, re.DOTALL)
        for claim, sentence in zip(re.findall("`(.*?)`", ids), said, strict=True):
            found[claim] = set(re.findall("`(.*?)`", sentence))
    return found


def test_the_guide_agrees_with_the_claim_graph():
    guide, wanted = prose(GUIDE), {key: set(claim.depends_on) for key, claim in CLAIMS.items()}
    assert foundations(guide) == wanted
    assert foundations(guide.replace("`i1` and `i3`", "`i1`")) != wanted
    drawn = re.findall(r"^    (\S+) --> (\S+)$", guide, re.MULTILINE)
    assert set(drawn) == set(nx.transitive_reduction(claim_graph()).edges)


def test_the_index_lists_every_script():
    listed = {path for _, path, _ in LINK.findall(prose(INDEX))}
    assert {script.name for script in INDEX.parent.glob("*.py")} <= listed


@pytest.mark.parametrize("notebook", NOTEBOOKS, ids=lambda path: path.name)
def test_a_notebook_ends_with_its_scripts_and_theorems(notebook):
    last = nbformat.read(notebook, as_version=4).cells[-1].source
    assert all(end in last for end in (".py)", "`](../proofs/coq/", "guide.md#"))


@pytest.mark.parametrize("page", [x for x in PAGES if x.suffix == ".md"], ids=lambda x: x.name)
def test_prose_is_wrapped(page):
    text = re.sub(r"```.*?```", "", page.read_text("utf-8"), flags=re.DOTALL)
    lines = (x for x in text.splitlines() if not x.startswith(("|", "![")))
    assert [line for line in lines if len(line) > 120 and " " in line.strip()] == []
