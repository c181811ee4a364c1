"""What the project hands to readers: the API, docstrings, docs pages, scripts and notebooks."""

import ast
import doctest
import re
import runpy
import shutil
from pathlib import Path

import nbformat
import pytest
from nbclient import NotebookClient
from nbformat.v4 import new_code_cell, new_notebook

import counterboost
from counterboost.formats.instance_reader import parse_instance
from support import ROOT, needs_coq, run

PAGES = [ROOT / "README.md", ROOT / "proofs" / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
NOTEBOOKS = sorted((ROOT / "notebooks").glob("*.ipynb"))
# A reset collects garbage, which is quick once all that is loaded has been frozen.
FRESH_START = "import gc; gc.set_threshold(100_000); gc.freeze()\n%reset -f"


def test_the_api_its_stub_and_its_page_agree():
    stub = ast.parse(Path(counterboost.__file__).with_suffix(".pyi").read_text())
    names = {
        alias.name for node in stub.body if isinstance(node, ast.ImportFrom) for alias in node.names
    }
    page = (ROOT / "docs" / "python-api.md").read_text(encoding="utf-8")
    assert names == set(counterboost.__all__)
    assert all(getattr(counterboost, name).__doc__ for name in names)
    assert [name for name in names if f"`{name}" not in page] == []


@pytest.mark.parametrize("page", PAGES, ids=lambda page: str(page.relative_to(ROOT)))
def test_docs_examples(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    text = page.read_text(encoding="utf-8")
    examples = "\n".join(re.findall(r"```pycon\n(.*?)```", text, re.DOTALL))
    test = doctest.DocTestParser().get_doctest(examples, {}, page.name, None, 0)
    assert doctest.DocTestRunner(optionflags=doctest.ELLIPSIS).run(test).failed == 0
    for block in re.findall(r"```toml\n(.*?)```", text, re.DOTALL):
        assert parse_instance(block.encode()).workload is not None


@needs_coq
def test_the_guide_to_the_coq_proof(monkeypatch, capsys):
    # The development is checked by a test of its own.
    monkeypatch.setattr("counterboost.claims.verification.check_development", lambda *_: "8")
    with pytest.raises(SystemExit) as done:
        runpy.run_path(str(ROOT / "proofs" / "read_the_coq_proof.py"))
    output = capsys.readouterr().out
    assert (done.value.code, output.count("Definition "), "1 <= 5/4" in output) == (0, 10, True)


@pytest.fixture(scope="module")
def execute(tmp_path_factory):
    """Runs notebooks in one kernel, which forgets every name between them."""
    folder = tmp_path_factory.mktemp("notebooks")
    shutil.copy(ROOT / "notebooks" / "requests.csv", folder)
    options = {"timeout": 300, "shutdown_kernel": "immediate"}
    client = NotebookClient(new_notebook(), resources={"metadata": {"path": folder}}, **options)

    def execute(notebook):
        notebook.cells.insert(0, new_code_cell(FRESH_START))
        client.nb = notebook
        for index, cell in enumerate(notebook.cells):
            client.execute_cell(cell, index)

    with client.setup_kernel():
        yield execute


@pytest.mark.parametrize("path", NOTEBOOKS, ids=lambda path: path.name)
def test_notebooks(path, execute):
    notebook = nbformat.read(path, as_version=4)
    code = [cell for cell in notebook.cells if cell.cell_type == "code"]
    assert all(cell.execution_count for cell in code)
    assert not any(re.search(r"counterboost\.(?!strategies)\w", cell.source) for cell in code)
    execute(notebook)
    assert not any(output.get("name") == "stderr" for cell in code for output in cell.outputs)


def test_the_readme_shows_the_real_replay():
    readme = (ROOT / "README.md").read_text("utf-8")
    [(command, shown)] = re.findall(
        r"\$ \S*counterboost (replay [^\n]*)\n(.*?)```", readme, re.DOTALL
    )
    pattern = "(?s:.*)".join(map(re.escape, shown.split("…\n")))
    assert re.fullmatch(pattern, run(*command.split(), COLUMNS="120").stdout)


def test_the_readmes_property_test_passes_and_can_fail(tmp_path):
    [code] = re.findall(r"```python\n(.*?)```", (ROOT / "README.md").read_text("utf-8"), re.DOTALL)

    def run_test(text):
        (file := tmp_path / "test_readme.py").write_text(text, "utf-8")
        runpy.run_path(str(file))["test_no_policy_beats_gamma_counterboost"]()

    run_test(code)
    with pytest.raises(AssertionError):
        run_test(code.replace(">= 0", "<= 0"))


LESSONS = """
assert run.is_done and run.verdict == apart.verdict == with_roots.verdict == "holds"
broken = no_fixing, no_clearing, same_distance, no_q, together, no_room, nudged, too_far
failures = [(each.failure.claim, each.failure.step) for each in broken]
assert failures == [
    ("i1", 1), ("i2", crossing.number + 1), ("i3", None), ("i4", crossing.number),
    ("i4", None), ("i5", 3), ("i5", 5), ("single-swap", 7),
], failures
assert too_far.steps[-1].ratio > too_far.steps[-2].ratio and procedure([0, "1/3"], [2, 4.01]).run()
assert run.ratio == cb.optimal_ratio(workload) and policy.contexts.count == %d
assert [repr(x.after) for x in run.steps] == [repr(x.after) for x in result.steps]
assert (instance is paper) == (policy.contexts.count == 4)
"""


@pytest.mark.parametrize(
    ("change", "contexts"),
    [
        ("", 4),
        ('policy = cb.Policy({"default": 0, "112": 2}, window=1, types=2)', 8),
        ("policy = cb.fcfs(2)", 2),
    ],
)
def test_the_lessons_of_notebook_3_hold_for_another_instance(change, contexts, execute):
    notebook = nbformat.read(NOTEBOOKS[2], as_version=4)
    if change:
        change += "\nworkload = cb.Workload([0.5, 0.5], [1.1, 1.5])"
    notebook.cells[1].source = notebook.cells[1].source.replace(
        "\ninstance =", f"{change}\ninstance ="
    )
    notebook.cells.append(new_code_cell(LESSONS % contexts))
    execute(notebook)
    assert notebook.cells[-1].execution_count and not notebook.cells[-1].outputs


THREE = 'cb.Workload(["1/3", "1/3", "1/3"], [3, 2, "6/5"])'
TIE = 'cb.Workload(["2/3", "1/3"], ["3/2", 3])'


def with_contexts(boosts, types=2):
    return f"cb.Policy({boosts!r}, window=1, types={types})"


def swap(newer, older, old, new, types=2):
    before, after = ({"default": "1/2", older: 0, newer: x} for x in (old, new))
    return {"before": with_contexts(before, types), "after": with_contexts(after, types)}


EDITS = [
    (
        1,
        {"workload": THREE, "policy": with_contexts({"default": 0, "112": 2}, 3)},
        ["gamma_counterboost"],
    ),
    (1, {"workload": "cb.Workload([1], [2])", "policy": "cb.fcfs(1)"}, ["{0: 1.0000"]),
    (1, {"workload": TIE, "policy": "cb.Policy([1, 0])"}, ["1: 1.0000"]),
    (2, {"policy": "cb.Policy([1, 1])"}, ["degree 4", "coordinates is 3"]),
    (2, {"policy": "cb.Policy([0])"}, ["degree 2", "coordinates is 2"]),
    (2, {"policy": with_contexts({"default": 0, "112": 2})}, ["degree 8", "coordinates is 4"]),
    (
        4,
        swap("121", "212", 1, "1/2"),
        ["121 loses the pass over 212 from 1 back, so i = 2, j = 1", "falls", "workload: True"],
    ),
    (4, swap("111", "222", "1/2", 1), ["is unchanged", "111 can never stand 1 behind 222"]),
    (4, {"workload": TIE}, ["is unchanged", "workload: True", "{1: 0, 2: 1"]),
    (
        4,
        {"before": "cb.Policy([4, 0])", "after": "cb.Policy([5, 0])"},
        ["k = 5", "rises", "workload: True"],
    ),
    (
        4,
        {"workload": THREE} | swap("132", "321", "1/2", 1, types=3),
        ["i = 3, j = 2 and k = 1", "falls", "workload: True", "N*(1, 2) = 0"],
    ),
    (5, {"workload": TIE, "window, reach": "1, 1"}, ["policies=325", "no policy of this class"]),
]


@pytest.mark.parametrize(("number", "inputs", "said"), EDITS, ids=[str(x[0]) for x in EDITS])
def test_a_notebook_stays_true_when_its_inputs_are_edited(number, inputs, said, execute):
    notebook = nbformat.read(NOTEBOOKS[number - 1], as_version=4)
    top = notebook.cells[1]
    for name, value in inputs.items():
        top.source, count = re.subn(f"(?m)^{name} = .*", f"{name} = {value}", top.source)
        assert count == 1
    execute(notebook)
    outputs = [output for cell in notebook.cells for output in cell.get("outputs", ())]
    shown = "".join(x.get("text") or x["data"].get("text/plain", "") for x in outputs)
    assert [words for words in said if words not in shown] == []
