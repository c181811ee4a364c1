"""CSV files of measured jobs, as people save them."""

import gzip
import json
import shutil

import pytest
from flint import fmpq
from typer.testing import CliRunner

import counterboost as cb
from counterboost.cli.main import app
from counterboost.practice.logs import log_text, trace_reader
from counterboost.practice.logs.trace_reader import Trace, read_trace
from counterboost.views.notebook import HTML
from support import ROOT

PLAIN = "route,ms\ncafé,1.5\nexport,1200.25\ncafé,2\n"
WANTED = cb.RealQueue.from_samples([1.5, 1200.25, 2], ["café", "export", "café"], load=0.8)
BY_ROUTE = "--size", "ms", "--type", "route", "--load", "0.8"


@pytest.fixture(autouse=True)
def in_scratch_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def read(content, **options):
    with open("jobs.csv", "wb") as file:
        file.write(content.encode() if isinstance(content, str) else content)
    return read_trace(Trace("jobs.csv", **{"size": "ms", "type": "route"} | options), 0.8)


def call(*arguments):
    return CliRunner().invoke(app, list(map(str, arguments)))


@pytest.mark.parametrize(
    "content",
    [
        *(PLAIN.encode(x) for x in ("utf-8-sig", "utf-16", "utf-16-be", "utf-32", "cp1252")),
        *(PLAIN.replace("\n", ending) for ending in ("\r\n", "\r", "\n\n", "\n,\n")),
        *(PLAIN.replace(",", separator) for separator in (";", "\t", "|", " , ", "  ")),
        PLAIN.replace(",", ";").replace(".", ","),
        "sep=;\nroute;ms\ncafé;1,5\nexport;1.200,25\ncafé;2\n",
        'route,ms\ncafé,"1,5"\nexport,"1\u202f200,25"\ncafé,2\n',
        'route,ms\ncafé,1.50\n"export","1,200.25"\ncafe\u0301,2e0',
        "Requests, in ms\nms\n\n" + PLAIN.replace("route,ms", '" ROUTE","Ms "'),
        PLAIN.replace("export", "route,ms\nexport"),
        gzip.compress(PLAIN.encode("utf-16"), mtime=0),
        pytest.param("T" * 200_000 + "\n" + PLAIN, id="a long title"),
        "unit,ms,\n" + PLAIN.replace("\n", ",x\n"),
        "# route ms\n" + PLAIN.replace(",", " ").split("\n", 1)[1],
        "#fields\t" + PLAIN.replace(",", "\t") + "#close\t2030\n",
        '"the\nhost",route,ms\n"a\nb",café,1.5\n"a,b\n\nc",export,1200.25\n,café,2\n',
        'route,ms,note\ncafé,1.5,"a\nb,3,c\nd ""e"""\nexport,1200.25\ncafé,2,"open',
        "route ms note\ncafé 1.5\nexport 1200.25 slow\ncafé 2 \n",
        "route        ms  bytes\ncafé        1.5\nexport  1200.25     17\ncafé          2\n",
        PLAIN + "Total,1203.75\n\n",
    ],
    ids=ascii,
)
def test_every_way_of_saving_gives_the_same_queue(content):
    queue = read(content)
    assert (queue.names, queue.moments) == (WANTED.names, WANTED.moments)


def test_an_empty_size_is_skipped_and_counted():
    assert read(PLAIN + "café,\nexport\n\n").notes == ("2 rows had no size, and were skipped",)


def test_one_column_with_decimal_commas():
    assert read("ms\n1,5\n2,5\n", type=None, buckets=2).bucket_edges == (fmpq(3, 2),)


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("Title\n" + PLAIN + "café,-3\n", "jobs.csv: line 6: the size '-3' is negative"),
        (PLAIN + "café,−3\n", "line 5: .* is negative"),
        (PLAIN + "café,slow\n", "line 5: cannot read the size 'slow'"),
        (PLAIN + "café,1e99999\n", "line 5: cannot read"),
        (PLAIN + "café,2,5\n", "line 5: it has 3 cells"),
        (PLAIN + ",1203.75\n", "line 5: it has a size but no type"),
        (PLAIN + 'café,"2,5"\n', "mix a decimal point, as '1.5' on line 2"),
        ('route,ms\na,"1,234"\nb,7\n', "line 2: in '1,234' the comma may be"),
        ("route;ms\na;1.234\nb;7\n", "the point may be"),
        ('ms,route\n1,"a\n2,b\n', "quote"),
        ("route,time\na,1\n", "no column is named 'ms'; the columns are 'route', 'time'"),
        ("route,MS,Ms\na,1,2\n", "2 columns are named"),
        ("route,ms\n", "no sizes"),
        ("", "empty"),
        (b"\x7fELF\x00\x00" + b"x" * 50, "not a text file"),
        ("route,ms\n" + "".join(f"{n},1\n" for n in range(500)), "limit of 100 types"),
    ],
    ids=range(16),
)
def test_what_is_refused(content, cause):
    with pytest.raises(cb.BadInput, match=cause):
        read(content)


def test_a_doubtful_mark_can_be_named():
    content = 'route,ms\na,"1,234"\nb,7\n'
    assert [read(content, decimal=x).names for x in ("comma", "point")] == [("a", "b"), ("b", "a")]


@pytest.mark.parametrize("limit", ["MAX_BYTES", "MAX_LINES"])
def test_a_file_past_a_limit_is_not_parsed(limit, monkeypatch):
    monkeypatch.setattr(log_text, limit, 3)
    monkeypatch.setattr(trace_reader, "_Reading", None)
    with pytest.raises(cb.BadInput, match="limit of 3 "):
        read(PLAIN)


def test_the_command():
    file = ROOT / "tests" / "cases" / "requests.csv"
    options = "--size", "SERVICE_MS", "--load", "0.8"
    data = json.loads(call("compare", file, *options, "--type", "route", "--json").stdout)
    assert (data["types"], data["n_star"][0]) == (["search", "thumbnail", "export"], [0, 12, 26])
    assert (data["bootstrap"]["evidence"], data["warnings"]) == ("statistical", [])
    assert "edges are 1.32, 2.96, 7.28." in call("compare", file, *options, "--buckets", 4).stdout
    for line, cause in (
        (["compare", file], "the columns are 'time', 'route', 'service_ms'"),
        (["compare", file, *options], "--type and --buckets"),
        (["compare", file, "--size", "service_ms", "--buckets", 2], "--load"),
        (["simulate", file], "the columns are"),
        (["replay", file], "trace = "),
    ):
        done = call(*line)
        assert (done.exit_code, cause in done.output) == (2, True), done.output


def test_names_stay_text():
    names = ["<b>[red]x\x1b[2J", "$\\alpha$ 'q'", "holds"]
    queue = read("route,ms\n" + "".join(f"{name},{3**n}\n" for n, name in enumerate(names)))
    printed = call("compare", "jobs.csv", *BY_ROUTE).stdout
    assert ("<b>[red]x\\x1b[2J" in printed, "\x1b" in printed) == (True, False)
    shown = HTML["paper.model.workload.Workload"](queue) + HTML[
        "practice.advice.rivals.Comparison"
    ](cb.compare(queue))
    report = cb.report_html(cb.replay(cb.Instance(queue, cb.fcfs(3))))
    assert [("<b>[red]" in x, "&lt;b&gt;[red]" in x) for x in (shown, report)] == [
        (False, True)
    ] * 2
    cb.save_instance(cb.Instance(queue), "saved.toml")
    assert list(cb.load_instance("saved.toml").workload.names) == names


def test_a_trace_is_found_beside_its_instance_and_is_never_written_over(tmp_path):
    (folder := tmp_path / "data").mkdir()
    for name in ("requests.csv", "requests.toml"):
        shutil.copy(ROOT / "tests" / "cases" / name, folder)
    line = "exhaust", "data/requests.toml", "--window", 0, "--reach", 1
    assert call(*line).exit_code == 0
    done = call(*line, "--graphml", "data/requests.csv")
    assert (done.exit_code, "uses that file" in done.output) == (2, True)


def test_a_long_trace_is_saved_by_its_name():
    queue = read("ms\n" + "\n".join(map(str, range(1, 6000))), type=None, buckets=2)
    cb.save_instance(cb.Instance(queue), "saved.toml")
    assert cb.load_instance("saved.toml").workload.laws == queue.laws


@pytest.mark.parametrize("other", ["Export", "export.", "ｅxport", "ex\u200bport"])
def test_names_that_look_alike_stay_apart_and_get_a_note(other):
    queue = read(f"{PLAIN}{other},2000\n")
    assert queue.names == ("café", "export", other)
    assert queue.notes == (f"'export' and '{other}' were taken to be two types",)
    assert read(f"{PLAIN}exports,2000\n").notes == ()
