"""Every line of a log is used, or skipped and counted with its reason, or stops the run."""

import csv
import gzip
import io
import json
import re
import subprocess
import sys
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from fractions import Fraction

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from typer.testing import CliRunner

import counterboost as cb
from counterboost.cli.main import app
from counterboost.falsification.isolation import isolated_hypothesis
from counterboost.practice.logs import log_text, written_sizes
from counterboost.practice.logs.trace_reader import Trace, measure, read_trace
from support import ROOT, case

LOGS = ROOT / "tests" / "cases" / "logs"
BY_ROUTE = "--size", "ms", "--type", "route"
W3C = "--size", "time-taken", "--type", "cs-uri-stem"


def compare(file, *options):
    return CliRunner().invoke(app, ["compare", str(LOGS / file), "--load", "0.8", *options])


def read(content, **options):
    data = content.encode() if isinstance(content, str) else content
    return measure(io.BytesIO(data), Trace("", **{"size": "ms", "type": "route"} | options))


def jobs_in(measured):
    return Counter(
        {
            (name, Fraction(str(law.unit * size))): count
            for name, law in zip(measured.names, measured.laws)
            for size, count in zip(law.sizes, law.counts)
        }
    )


def sizes_in(*written, separator="|"):
    found = read(f"route{separator}ms\n" + "".join(f"a{separator}{x}\n" for x in written))
    return sorted(size for _, size in jobs_in(found).elements()), " ".join(found.notes)


@pytest.mark.parametrize(
    ("file", "options", "skipped", "note"),
    [
        ("plain.csv", BY_ROUTE, {}, ""),
        ("space-gap.txt", BY_ROUTE, {}, ""),
        ("w3c-shifted.log", W3C, {"above the header": 1}, ""),
        ("w3c-last.log", W3C, {"above the header": 1}, ""),
        ("no-header.txt", ("--no-header", "--size", "4", "--type", "3"), {"header": 0}, ""),
        (
            "dash.csv",
            (*BY_ROUTE, "--where", "ms!=-1"),
            {"without a size": 3, "not chosen by where": 1},
            "3 rows had no size",
        ),
        ("units.csv", BY_ROUTE, {}, "are in ms"),
        ("clock.csv", ("--size", "Elapsed", "--type", "Partition"), {}, "in seconds"),
        ("zero-type.csv", BY_ROUTE, {"of a type without work": 10}, "'health' was left out"),
        (
            "job-steps.csv",
            ("--size", "ElapsedRaw", "--type", "Partition", "--where", "Partition!="),
            {"not chosen by where": 200},
            "200 rows",
        ),
        (
            "metrics.csv",
            ("--size=metric_value", "--type=name", "--where=metric_name=http_req_duration"),
            {"not chosen by where": 400},
            "400 rows",
        ),
        ("results.jtl", ("--size", "elapsed", "--type", "label"), {}, ""),
    ],
)
def test_logs_of_the_same_200_jobs(file, options, skipped, note):
    done = compare(file, *options, "--json")
    data, lines = json.loads(done.stdout), len((LOGS / file).read_bytes().splitlines())
    assert float(data["decay_rate"]["decimal"]) == pytest.approx(0.0035868124, abs=1e-10)
    assert [round(float(x["decimal"]), 4) for x in data["boosts"]] == [17.8085, 7.3003]
    expected = {reason: n for reason, n in ({"header": 1} | skipped).items() if n}
    assert data["log"] == {"lines": lines, "jobs": 200, "skipped": expected}
    assert note in " ".join(data["notes"])
    assert f"Read 200 jobs from {lines} lines" in done.stderr


@pytest.mark.parametrize(
    ("file", "options", "cause"),
    [
        ("open-quote.csv", BY_ROUTE, "line 121: a quote opens"),
        ("two-open-quotes.tsv", BY_ROUTE, "line 42: a quote opens"),
        ("doubtful-point.tsv", BY_ROUTE, "--decimal"),
        ("superscripts.csv", BY_ROUTE, "line 2: cannot read the size '10³'"),
        ("dash.csv", BY_ROUTE, "line 205: the size '-1' is negative; .* --where 'ms!=-1'"),
        ("results.jtl", (), "the columns are 'timeStamp', 'elapsed', 'label'"),
        ("w3c-last.log", (), "the columns are 'date', 'time', "),
        ("space-gap.txt", (), "the columns are 'route', 'retries', "),
        ("no-header.txt", ("--size", "4", "--type", "3"), "looks like a job.*--no-header"),
        ("plain.csv", (*BY_ROUTE, "--where", "route"), "expected COLUMN=VALUE"),
        ("plain.csv", (*BY_ROUTE, "--where", "ruote=list"), "no column is named 'ruote'"),
        ("plain.csv", (*BY_ROUTE, "--where", "route=LIST"), "no sizes; 200 rows did not meet"),
        ("results.jtl", ("--size", "elapsed-timeStamp", "--buckets", "2"), "from two.*pandas"),
    ],
)
def test_logs_that_are_refused(file, options, cause):
    done = compare(file, *options)
    assert (done.exit_code, bool(re.search(cause, done.stderr))) == (2, True), done.stderr


def test_a_job_taken_for_the_header_draws_a_warning():
    data = json.loads(compare("no-header.txt", "--size", "32", "--buckets", "2", "--json").stdout)
    assert "line 1 was taken for the header, but it looks like a job" in data["warnings"][0]
    numbered = read("0,1\n0,1\n1,1\n1,2\n", size="1", type="0")
    assert (jobs_in(numbered).total(), numbered.warnings) == (3, ())


def test_a_cell_that_equals_a_columns_name_is_no_header():
    found = read((LOGS / "index-column.csv").read_bytes(), size="size", type="op")
    assert jobs_in(found) == {("size", 1): 1, ("read", 20): 1, ("read", 30): 1}


def test_a_summary_loses_its_total_and_gets_two_warnings():
    done = compare("summary.csv", "--size", "Average Response Time", "--type", "Name", "--json")
    data = json.loads(done.stdout)
    total, one_each, *_ = data["warnings"]
    assert (len(data["types"]), "'Aggregated' on line 10" in total) == (8, True)
    assert "one row for each type" in one_each


@pytest.mark.parametrize(
    ("rows", "count"),
    [
        ("x,total,1\nx,a,2\nx,total,3\n", 3),
        ("x,Total,1\nx,NA,2\n", 2),
        ("x,a,1\ntotal,a,2\n", 2),
        ("x,a,1\nx,a,2\nTOTAL:,,3\n", 2),
    ],
)
def test_a_row_of_totals_is_last_and_alone_in_its_name(rows, count):
    assert read("host,route,ms\n" + rows).account.jobs == count


def test_totals_without_a_column_of_types():
    assert read("route,ms\na,1\nb,2\nTotal,3\n", type=None, buckets=1).account.jobs == 2


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ('route,ms,q\na,1,"5 by\nb,2,x\nb,3,7"\n', "line 2: .* over what look like rows"),
        ('q,route,ms\n"x,a,1\ny",b,2\n', "line 2: .* over what look like rows"),
        ('route,ms,q\na,1,"x\nb,2,"y,z"\n', "line 2: .* not close it properly"),
        ("route n ms bytes\na 0 1 5\na 2 7\n", "line 3: it has 3 cells"),
        ("route n ms bytes\na 0 1 5\na   2 7 \n", "line 3: it has 3 cells"),
        ("route   n   ms  bytes\na       0   1   5\na           2   7\n", "line 3: it has 3"),
        ("#Fields: route ms n\na 1 2\n#Fields: route n ms\na 1 2\n", "line 3: a new header"),
        ("route,ms,op\na,1,x\nop,ms,route\nx,1,a\n", "line 3: a new header"),
        ("route;ms\na;1,234\na;987\n", "--decimal"),
        ("route,ms\na,2030-01-01 10:00:00\n", "looks like a date.*pandas"),
        ("route,ms\na,0\n", "every size is 0"),
        (gzip.compress(b"route,ms\n" + b"a,1\n" * 99, mtime=0)[:-9], "cut off or damaged"),
    ],
    ids=range(12),
)
def test_what_is_in_doubt_stops_the_run(content, cause):
    with pytest.raises(cb.BadInput, match=cause):
        read(content)


@pytest.mark.parametrize(
    ("written", "sizes", "note"),
    [
        (("5 KB", "0", "1.5KB"), [0, 1.5, 5], "are in KB"),
        (("5ms", "7 msec"), [5, 7], "are in ms"),
        (("500ms", "2s", "1m30s", "250000µs"), [0.25, 0.5, 2, 90], "in seconds"),
        (("00:02:23", "7-04:00:00", "0:00:00.5", "3s"), [0.5, 3, 143, 619200], "as clocks and"),
        (("1,5s", "250ms"), [0.25, 1.5], "in seconds"),
        (("１２", "-", "NA", "N/A", "n/a", "NULL", "NaN"), [12], "6 rows had no size"),
    ],
)
def test_units_and_clocks(written, sizes, note):
    found, notes = sizes_in(*written)
    assert (found, note in notes) == (sizes, True)


@pytest.mark.parametrize(
    "written",
    [("5ms", "7"), ("5KB", "7MB"), ("5s", "7M"), ("00:00:05", "7"), ("02:23",), ("½",), ("-1s",)],
    ids=str,
)
def test_a_mixture_in_doubt_is_refused(written):
    with pytest.raises(cb.BadInput, match=r"line \d"):
        sizes_in(*written)


@pytest.mark.parametrize("separator", "\t;,")
def test_a_point_that_is_in_no_doubt(separator):
    assert sizes_in("32.002", "1.250", separator=separator)[0] == [1.25, Fraction("32.002")]


def test_a_long_whole_number_shows_that_thousands_are_not_marked():
    assert sizes_in("1.250", "9870", separator="\t")[0] == [1.25, 9870]


@settings(max_examples=300)
@given(
    st.lists(st.from_regex(r"[0-9]{1,4}([.,][0-9]{2,4})?", fullmatch=True), max_size=3),
    st.sampled_from([None, ".", ","]),
    st.sampled_from("\t;,"),
)
def test_the_short_cut_for_plain_decimals_changes_nothing(written, mark, separator):
    def outcome(reader):
        try:
            return reader(written, range(len(written)), mark, separator)
        except cb.BadInput as error:
            return str(error)

    assert outcome(written_sizes.read_sizes) == outcome(written_sizes.literal_sizes)


AWKWARD = "a b", 'say "hi"', "x,y;z|w\tv", "two\nlines", "NA", "#7", "ms", "café", "3", '5" nail'


def test_a_table_in_any_dialect_reads_back(monkeypatch):
    seen = Counter()
    size = st.none() | st.integers(1, 10**6).map(lambda n: Fraction(n, 100))
    row = st.tuples(st.sampled_from(AWKWARD), size, st.sampled_from(("", "x", *AWKWARD)))

    @settings(max_examples=400)
    @given(st.lists(row, min_size=2, max_size=12).filter(lambda x: x[0][1]), st.data())
    def check(rows, data):
        def choose(*options):
            seen[choice := data.draw(st.sampled_from(options))] += 1
            return choice

        separator, mark = choose("\t", ",", ";", "|", " "), choose("point", "comma")
        order, unit = data.draw(st.permutations(range(3))), choose("", "ms")
        quoting = csv.QUOTE_ALL if separator == " " else choose(csv.QUOTE_MINIMAL, csv.QUOTE_ALL)
        text, ending = io.StringIO(), choose("\n", "\r\n")
        text.write(choose("", "A title\n", "# made by a tool\n\n"))
        writer = csv.writer(text, delimiter=separator, quoting=quoting, lineterminator=ending)
        writer.writerow([("route", "ms", "note")[n] for n in order])
        for name, value, note in rows:
            number = choose("-", "NULL") if value is None else f"{float(value):.2f}{unit}"
            cells = name, number.replace(".", "," if mark == "comma" else "."), note
            writer.writerow([cells[n] for n in order])
        content = text.getvalue().encode(choose("utf-8", "utf-8-sig", "utf-16", "cp1252"))
        monkeypatch.setattr(log_text, "BLOCK", choose(7, 1 << 16))
        found = read(gzip.compress(content) if choose("gzip", "plain") == "gzip" else content)
        assert jobs_in(found) == Counter((name, x) for name, x, _ in rows if x is not None)
        account = found.account
        assert account.jobs + sum(account.skipped.values()) == account.lines
        assert account.lines == text.getvalue().count("\n")
        seen.update(account.skipped.keys())

    with isolated_hypothesis():
        check()
    assert min(seen.values()) >= 20, seen
    assert {"inside a quoted cell", "without a size", "above the header"} <= seen.keys()


@pytest.mark.parametrize("pack", [bytes, gzip.compress])
def test_the_limits_apply_after_unpacking(pack, monkeypatch):
    monkeypatch.setattr(log_text, "MAX_LINE", 100_000)
    monkeypatch.setattr(log_text, "MAX_QUOTED", 100_000)
    for rows, cause in (
        (b"a,1," + b"x" * 300_000, "line 2: it is longer than the limit of 100,000 characters"),
        (b'a,1,"' + b"x\n" * 300_000, "line 2: .* still open after 100,000 characters"),
    ):
        with pytest.raises(cb.BadInput, match=cause):
            read(pack(b"route,ms,note\n" + rows))
    monkeypatch.setattr(log_text, "MAX_BYTES", 1000)
    with pytest.raises(cb.BadInput, match="limit of 1,000 bytes"):
        read(pack(b"route,ms\n" + b"a,1\n" * 1000))


def test_many_columns_and_many_blank_lines():
    found = read("route,ms" + ",c" * 60_000 + "\n" * 30_001 + "a,1\n")
    assert found.account.skipped == {"header": 1, "blank": 30_000}


@pytest.mark.parametrize(
    ("name", "save"),
    [
        ("a spreadsheet", lambda log, path: log.to_excel(path, engine="openpyxl")),
        ("a Parquet file", pd.DataFrame.to_parquet),
        ("JSON lines", lambda log, path: log.to_json(path, orient="records", lines=True)),
        ("JSON", lambda log, path: log.to_json(path, orient="records", indent=1)),
        ("XML", lambda log, path: log.to_xml(path, parser="etree")),
    ],
    ids=range(5),
)
def test_another_format_is_named_and_the_lines_in_the_refusal_work(name, save, tmp_path):
    save(pd.read_csv(LOGS / "plain.csv"), path := tmp_path / "log.xlsx")
    for options in ((), BY_ROUTE):
        done = compare(path, *options)
        assert (done.exit_code, f"it is {name}, " in done.stderr) == (2, True), done.stderr
    lines, names = re.search(r"In Python: (.*)\. See", done.stderr)[1], {"path": path}
    exec(lines.replace("SIZE", "ms").replace("TYPE", "route"), names)  # noqa: S102
    assert float(names["queue"].decay_rate) == pytest.approx(0.0035868124, abs=1e-10)


def test_the_lines_for_a_size_from_two_columns_work(tmp_path):
    (path := tmp_path / "log.csv").write_text("TYPE,START,END\na,1,3\nb,2,9\n")
    said, names = compare(path, "--size", "END-START", "--type", "TYPE").stderr, {"path": path}
    exec(re.search(r"In Python: (.*)\. See", said)[1], names)  # noqa: S102
    assert [mean for mean, _ in names["queue"].moments] == [2, 7]


def test_masked_and_missing_samples_are_skipped():
    for sizes in (np.ma.array([1, 50, 3], mask=[0, 1, 0]), ["1", "NA", "3"]):
        queue = cb.RealQueue.from_samples(sizes, ["a", "a", "NA"], load=0.5)
        assert (queue.names, queue.mean_size, queue.account.jobs) == (("a", "NA"), 2, 2)


def test_a_type_without_work_scales_the_arrival_rate_once(tmp_path):
    rows = "".join(f"a,{n}\nping,0\n" for n in range(1, 6000))
    (tmp_path / "log.csv").write_text(rows + "b,7\n")
    trace = Trace(str(tmp_path / "log.csv"), "2", "1", where=("1!=b",), header=False)
    queue = read_trace(trace, None, "1/3000")
    assert (queue.names, str(queue.load), "scaled by 1/2" in queue.notes[-1]) == (
        ("a",),
        "1/2",
        True,
    )
    cb.save_instance(cb.Instance(queue), tmp_path / "saved.toml")
    again = cb.load_instance(tmp_path / "saved.toml").workload
    assert (again.load, again.laws) == (queue.load, queue.laws)


def test_where_in_an_instance_file(tmp_path):
    for where, jobs in (('"name=list"', 3), ('["name=list", "metric_name=http_reqs"]', 1)):
        keys = f"file = '{LOGS / 'metrics.csv'}', size = 'metric_value', buckets = 1"
        text = f"[workload]\nload = 0.5\ntrace = {{ {keys}, where = {where} }}"
        (tmp_path / "mine.txt").write_text(text)
        lists = (LOGS / "plain.csv").read_text().count("list")
        assert cb.load_instance(tmp_path / "mine.txt").workload.account.jobs == jobs * lists


def test_no_name_reaches_the_terminal_as_a_control_code(tmp_path):
    (tmp_path / "log.csv").write_text('route,ms\n\x1b[2Ja,1\n\x1b[2JA,2\n"\x9b\nerror",0\n')
    done = compare(tmp_path / "log.csv", *BY_ROUTE)
    assert "'\\x1b[2Ja' and '\\x1b[2JA'" in done.stderr
    assert not re.search("[\x1b\x9b]|^error", done.output, re.MULTILINE)


def test_a_chance_of_size_0_is_refused_with_the_way_to_write_it():
    with pytest.raises(cb.BadInput, match="add 0.25 to the end of initial.* last entries 1, 1,"):
        case("atom-at-zero")
    law = cb.phase_type([0.5, 0.25, 0.25], [[-2, 1, 1], [0, -1, 1], [0, 0, 0]])
    queue = cb.RealQueue(0.8, [(0.5, cb.exponential(0.25)), (0.5, law)])
    assert float(queue.decay_rate) == pytest.approx(0.23795006, abs=1e-8)


def follow_the_advice(folder, content, *options):
    """Paste into a shell the option that the refusal suggests."""
    (path := folder / "log.txt").write_text(content)
    refused = compare(path, *options)
    assert refused.exit_code == 2
    advice = re.search("give (--.*)", refused.stderr)[1]
    words = subprocess.run(
        ["sh", "-c", f"printf '%s\\0' {advice}"],
        cwd=folder,
        capture_output=True,
        text=True,
        check=True,
    )
    assert [x.name for x in folder.iterdir()] == ["log.txt"]
    return json.loads(compare(path, *options, *words.stdout.split("\0")[:-1], "--json").stdout)


@pytest.mark.parametrize("column", ["ms", "it's a=b"])
@pytest.mark.parametrize(
    "cell",
    ["didn't run", "'; touch oops; '", "$(touch oops) `touch oops`", "x y" * 200, "9" * 151],
    ids=range(5),
)
def test_a_suggested_condition_is_safe_to_paste_and_works(column, cell, tmp_path):
    content = f"route,{column}\na,1\nb,{cell}\nb,5\n"
    found = follow_the_advice(tmp_path, content, "--size", column, "--type", "route")
    assert (found["log"]["jobs"], found["log"]["skipped"]["not chosen by where"]) == (2, 1)


@pytest.mark.parametrize("cell", ["x" * 5000, "\x1b[2J"], ids=["long", "control"])
def test_no_condition_is_suggested_that_cannot_be_printed(cell):
    with pytest.raises(cb.BadInput, match="mend or remove such rows$"):
        read(f"route,ms\na,1\nb,{cell}\n")


IN_DOUBT = {
    'route,ms,q\na,1,"5 by\nb,2,x"\nb,3,y\n': ["1", "3"],
    "route ms bytes\na 1 5\nb 2\n": ["1", "2"],
    'route,ms\na,1\nb,it\'s "off"\nb,4\n': ["1", "4"],
}


@pytest.mark.parametrize("content", IN_DOUBT, ids=range(3))
def test_a_log_in_doubt_is_read_with_the_option_that_is_offered(content, tmp_path):
    found = follow_the_advice(tmp_path, content, *BY_ROUTE)
    assert [x["exact"] for x in found["mean_sizes"]] == IN_DOUBT[content]
    text = '[workload]\nload = 0.8\ntrace = {{ file = "log.txt", size = "ms", type = "route"{} }}'
    (mine := tmp_path / "mine.toml").write_text(text.format(""))
    with pytest.raises(cb.BadInput, match="add to the trace") as refusal:
        cb.load_instance(mine)
    mine.write_text(text.format("," + str(refusal.value).partition("add to the trace")[2]))
    assert [str(mean) for mean, _ in cb.load_instance(mine).workload.moments] == IN_DOUBT[content]


def test_a_long_line_is_read_and_threads_leave_csv_alone():
    before, long = csv.field_size_limit(), "x, " * 1_500_000
    content = f'route,ms,note\na,1,"{long}"\nb,2,"{long}\nmore"\nb,2,\n'
    with ThreadPoolExecutor(4) as pool:
        readings = [pool.submit(read, text) for text in (content, "route,ms\na,1\n") * 2]
        assert csv.field_size_limit() == before
    assert [x.result().account.jobs for x in readings] == [3, 1, 3, 1]
    assert csv.field_size_limit() == before


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("route,ms\na," + "1" * 151, "line 2: .* limit of 150 characters"),
        ("title\n" * 100 + "route,ms\na,1\n", "limit of the first 100 lines"),
        ("route,ms" + ",c" * 100_000 + "\na,1\n", "line 1: .* limit of 100,000 columns"),
        ('route,ms\na,1\na"b,2' + "," * 100_000 + '"', "line 3: .* limit of 100,000 columns"),
        ("route,ms\n" + "a" * 100_001 + ",1", "line 2: .* limit of 100,000 characters"),
    ],
    ids=range(5),
)
def test_a_refusal_names_its_limit(content, cause):
    with pytest.raises(cb.BadInput, match=cause):
        read(content)


@pytest.mark.skipif(sys.platform != "linux", reason="the cap on memory is Linux's")
@pytest.mark.parametrize(("filler", "lines", "cause"), [(b",", 100, "columns"), (b"7", 500, "150")])
def test_a_small_file_that_unpacks_to_much_is_refused_in_little_memory(
    filler, lines, cause, tmp_path
):
    long = gzip.compress(filler * 3_999_000 + b"\n")
    rows = (gzip.compress(b"a,%d" % n) + long for n in range(1, lines + 1))
    (path := tmp_path / "log.gz").write_bytes(gzip.compress(b"route,ms\n") + b"".join(rows))
    line = sys.executable, "-m", "counterboost", "compare", path, "--load", "0.8", *BY_ROUTE
    capped = ["sh", "-c", 'ulimit -v 2000000 && exec "$@"', "sh", *line]
    done = subprocess.run(capped, capture_output=True, text=True)
    assert (done.returncode, "limit" in done.stderr, cause in done.stderr) == (2, True, True)


@pytest.mark.parametrize(
    ("where", "noted"),
    [
        (["route!=Search"], ["no row has 'Search' in the column 'route'.*did you mean 'search'"]),
        (["route!=put", "route!=gone"], ["no row has 'gone' .* left nothing out$"]),
        (["ms!=9", "route!=put"], []),  # one row meets both
        (["route=search"], []),
    ],
)
def test_a_condition_that_leaves_nothing_out_gets_a_note(where, noted):
    notes = read("ms,route\n1,search\n2,search\n9,put\n", where=tuple(where)).notes
    found = [note for note in notes if note.startswith("no row")]
    assert len(found) == len(noted) and all(map(re.match, noted, found))


SECONDS = [375, Fraction(1, 10**6), 93_600, Fraction(86_401_500, 1000), 0]
DURATIONS = pd.Series([pd.Timedelta(microseconds=int(x * 10**6)) for x in SECONDS])


@pytest.mark.parametrize(
    ("written", "form"),
    [
        (str, "as clocks"),
        (lambda x: str(x.to_pytimedelta()), "as clocks"),
        (pd.Timedelta.isoformat, "as ISO 8601 durations"),
    ],
)
def test_durations_as_pandas_and_python_write_them_are_seconds(written, form):
    sizes = [*map(written, DURATIONS), "NaT"]
    found = read(pd.DataFrame({"route": "a", "ms": sizes}).to_csv(index=False))
    assert jobs_in(found) == Counter(("a", x) for x in SECONDS)
    assert form in found.notes[-1] and "now in seconds" in found.notes[-1]


@pytest.mark.parametrize(
    ("size", "seconds"),
    [("PT6M15S", 375), ("P2W", 1_209_600), ("PT0,5H", 1800), ("P0Y0M1DT1M", 86_460)],
)
def test_an_iso_duration(size, seconds):
    assert jobs_in(read(f"route;ms\na;{size}\na;2s\n")) == {("a", seconds): 1, ("a", 2): 1}


@pytest.mark.parametrize(
    ("size", "cause"),
    [
        ("P1M", "months or years"),
        ("P1YT5S", "months or years"),
        ("-PT5S", "is negative"),
        ("-1 days +23:59:00", "is negative"),
        ("PT", "cannot read"),
        ("P", "cannot read"),
        ("5", "has no unit"),
    ],
)
def test_a_duration_of_no_fixed_length_is_refused(size, cause):
    with pytest.raises(cb.BadInput, match=cause):
        read(f"route,ms\na,PT1S\na,{size}\n")


@pytest.mark.parametrize(
    "text",
    [
        '"route" "ms"\n"1" "get" 5\n"2" "put" 7\n"3" "put" NA\n',
        '"ms","route"\r\n"1",5,"get"\r\n"2",7,"put"\r\n\r\n',
        "route,ms,bytes\n1,get,5,10\n# more\n2,put,7,\n",
        "route\tms\nx\tget\t5\ny\tput\t7\n",
        "  route ms\n1   get  5\n2   put  7 \n",
    ],
)
def test_row_names_as_r_writes_them_are_passed_over(text):
    found = read(text)
    assert jobs_in(found) == {("get", 5): 1, ("put", 7): 1}
    assert "taken for its name" in found.notes[-1]


NAMED_ROWS = "route,ms\n" + "".join(f"r{n},get,5\n" for n in range(300))


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("route,ms\nget,1,5\nput,2,25\n", "line 2: .*decimal comma.*row names"),
        ("ms,route\n1,5,get\n2,7,put\n", "line 2: .*decimal comma.*row names"),
        ("ms,route,x\n1,7,404,2\n2,8,200,1\n", "line 2: .*decimal comma"),
        ("ms route\n5 GET /a\n7 GET /b\n", "line 2: it has 3 cells"),
        ("route ms\nGET /a 5\nGET /b 7\n", "line 3: .*starts as an earlier one"),
        (NAMED_ROWS + "r7,get,5\n", "line 302: .*starts as an earlier one"),
        (NAMED_ROWS + "get,5\n", "line 302: .*has 2 cells"),
    ],
    ids=range(7),
)
def test_an_extra_cell_that_may_be_no_row_name_is_refused(text, cause):
    with pytest.raises(cb.BadInput, match=cause):
        read(text)


def test_a_separator_at_the_end_of_each_row_is_no_row_name():
    found = read("ms;route\n1;2;\n3;4;\n")
    assert (jobs_in(found), found.notes) == ({("2", 1): 1, ("4", 3): 1}, ())
