"""No table crops a number or loses a column, however narrow the terminal."""

import json
import re
from collections import Counter

import pytest
from typer.testing import CliRunner

import counterboost as cb
from counterboost.cli.main import app
from counterboost.views import terminal
from support import ROOT

SIXTEEN = ROOT / "tests" / "cases" / "sixteen-types.toml"
WIDTHS = (20, 40, 61, 80, 200)


def output(*arguments):
    return CliRunner().invoke(app, list(map(str, arguments))).stdout


def at_width(monkeypatch, width):
    monkeypatch.setattr(terminal, "_console", lambda _: terminal._Console(width=width))


def read_blocks(text):
    """Each cell of the table of N*, by the names of its row and column."""
    cells = {}
    for block in re.findall(r"^type i.*\n(?: *\d.*\n)+", text, re.MULTILINE):
        header, *rows = (re.split(r" {2,}", line.strip()) for line in block.splitlines())
        for row in rows:
            cells |= {(row[0], name): x for name, x in zip(header[1:], row[1:], strict=True)}
    return cells


@pytest.mark.parametrize("types", [16, 32])
def test_the_table_of_n_star_is_the_json(types, monkeypatch, tmp_path):
    file = SIXTEEN
    if types == 32:
        queue = cb.RealQueue(0.99, [("1/32", cb.deterministic(n + 1)) for n in range(32)])
        cb.save_instance(cb.Instance(queue), file := tmp_path / "wide.toml")
    data = json.loads(output("compare", file, "--json"))
    wanted = {
        (str(i + 1), "b*"): f"{float(b['decimal']):.4f}" for i, b in enumerate(data["boosts"])
    }
    for i, row in enumerate(data["n_star"], start=1):
        wanted |= {(str(i), f"N*(i, {j})"): str(n) for j, n in enumerate(row, start=1)}
    assert read_blocks(output("compare", file)) == wanted
    if types == 16:
        assert (wanted["1", "b*"], wanted["1", "N*(i, 6)"]) == ("406.2312", "115")
        for width in WIDTHS:
            at_width(monkeypatch, width)
            text = output("compare", file)
            assert read_blocks(text) == wanted
            rows = [line for line in text.splitlines() if re.match(r"type i| +\d", line)]
            assert max(map(len, rows)) <= width


def decimals(value):
    if isinstance(value, dict) and "decimal" in value:
        return [float(value["decimal"])]
    items = value.values() if isinstance(value, dict) else value if isinstance(value, list) else ()
    return [number for item in items for number in decimals(item)]


@pytest.mark.parametrize(
    ("line", "shown"),
    [
        ("compare setting-b", ["load", "decay_rate", "fcfs_prefactor", "boosts", "ratios"]),
        ("prefactor three-types", ["ratio", "optimal_ratio"]),
        ("replay paper-example", ["ratio", "optimal_ratio"]),
        ("exhaust exact-tie --window 1 --reach 1", ["best_ratio", "worst_ratio", "runner_up_gap"]),
        ("simulate two-exponentials --jobs 200000", ["exact_ratio"]),
        ("simulate two-exponentials --jobs 200000 --policy fcfs", ["exact_ratio"]),
        ("verify exact-tie --only i4 --only exchange", []),
        ("falsify single-swap --budget 3", []),
        ("falsify --list", []),
        ("example --list", []),
        ("errata", []),
    ],
    ids=lambda x: x if isinstance(x, str) else "",
)
def test_every_cell_of_every_table_is_whole(line, shown, monkeypatch, capsys, shared_runs):
    tables, lay_out = [], terminal.table_lines
    monkeypatch.setattr(terminal, "table_lines", lambda *x: tables.append(x[:2]) or lay_out(*x))
    output(*line.split())
    assert tables
    data = json.loads(output(*line.split(), "--json"))
    for width in WIDTHS:
        at_width(monkeypatch, width)
        printed = ""
        for cells, right in list(tables):
            terminal.show_table(cells, right=right)
            words = Counter(word for row in cells for cell in row for word in cell.plain.split())
            text = capsys.readouterr().out
            assert Counter(text.split()) >= words
            printed += text
            tables.pop()
        numbers = re.findall(r"\d+(?:\.\d+)?(?:e[-+]\d+)?", printed)
        for value in decimals([data[key] for key in shown]):
            assert any(abs(abs(value) - float(x)) < 6e-5 for x in numbers), (value, width)
