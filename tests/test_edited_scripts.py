"""A script whose inputs are edited still holds, or says in a sentence why it does not take them."""

import ast
import re
import runpy
from collections import Counter

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from support import ROOT

TIE = 'cb.Workload(["2/3", "1/3"], ["3/2", 3])'
TWO = 'cb.Workload(["1/2", "1/2"], ["sqrt(2)", 3])'
THREE = 'cb.Workload(["1/3", "1/3", "1/3"], ["6/5", 2, 3])'
ONE = "cb.Workload([1], [2])"
CONTEXTS = 'cb.Policy({"default": 0, "112": 2}, window=1, types=2)'
CONTEXTS_3 = 'cb.Policy({"default": 0, "112": 2}, window=1, types=3)'
TIED_LAWS = '[("2/3", cb.exponential(rate=3)), ("1/3", cb.exponential(rate="3/2"))]'
TIED_QUEUE = f"cb.RealQueue(types={TIED_LAWS}, arrival_rate=1)"
QUEUE_3 = 'cb.RealQueue(0.6, [("1/3", cb.exponential(m)) for m in (100, 200, 600)])'
INSTANCES = [
    'cb.example("contextual")',
    'cb.example("exact-tie")',
    f"cb.Instance({THREE}, cb.fcfs(3))",
    f"cb.Instance({ONE}, cb.fcfs(1))",
    'cb.example("two-exponentials")',
]
HOLDS = [
    *(("01", {"policy": f"cb.Policy({x})"}) for x in ([0, 2], [1, 1, 0, 1.5], [0], [0, "sqrt(2)"])),
    ("02", {"workload": TWO}),
    ("02", {"workload": THREE, "policy": "cb.Policy([1, 0, 2])"}),
    ("02", {"workload": THREE, "policy": CONTEXTS_3.replace("2}", "1}")}),
    ("02", {"workload": 'cb.example("two-exponentials").workload', "policy": "cb.Policy([1, 0])"}),
    ("03", {"distances": "(4,)"}),
    *(("04", {"b": x}) for x in ("[0.95, -0.05]", "[1]", '["1/3", 1, 1, 2.1, "sqrt(2)"]')),
    ("05", {"start": "[0, 1]", "target": "[2, 0]"}),
    ("05", {"start": "[0]", "target": "[0.5]"}),
    ("05", {"start": "[0, 0, 1, 1, 0, 0, 2, 0]", "target": "[1, 1, 0, 0] * 2"}),
    *((f"{n:02}", {"instance": x}) for n in range(6, 12) for x in INSTANCES),
    ("12", {"policy": CONTEXTS_3}),
    ("12", {"workload": TIE, "policy": CONTEXTS}),
    ("12", {"workload": TIE, "policy": "cb.fcfs(2)"}),
    ("12", {"workload": 'cb.example("two-exponentials").workload', "policy": CONTEXTS}),
    *(("14", {"workload": x}) for x in (TIE, TWO, ONE)),
    ("14", {"workload": TIE, "policies": "cb.PolicyClass(2, 1, 1)"}),
    *(("15", {"workload": x}) for x in (TIE, TWO, THREE, ONE)),
    ("15", {"rival": CONTEXTS}),
    *(("16", {"workload": x}) for x in (TIE, TWO, 'cb.Workload(["1/2", "1/2"], [2, 2])')),
    ("17", {"means": "(3, 30)"}),
    ("17", {"p": '["1/3"] * 3', "laws": "[cb.deterministic(m) for m in (1, 1, 4)]"}),
    ("18", {"queue": TIED_QUEUE}),
    ("18", {"queue": QUEUE_3, "policy": CONTEXTS_3}),
    ("19", {"queue": QUEUE_3}),
    ("19", {"types": '[("1/2", cb.exponential(0.4))] * 2'}),
    ("19", {"types": '[("1/2", cb.exponential(0.1)), ("1/2", cb.exponential(1.7))]'}),
    ("20", {"queue": TIED_QUEUE}),
    ("20", {"queue": QUEUE_3}),
    ("20", {"rival": CONTEXTS}),
    ("20", {"rival": "cb.gamma_counterboost(queue)"}),
    *(("22", {"workload": x}) for x in (TIE, TWO, THREE)),
    ("23", {"K": "1", "types": '"ABC"', "sizes": "[3, 1, 1]"}),
]
REFUSED = [
    ("01", {"policy": CONTEXTS}, "window 0"),
    ("02", {"workload": THREE}, "same number of types"),
    ("02", {"policy": "cb.Policy([30, 0])"}, "too many strings"),
    ("05", {"start": '["sqrt(2)", 0, 0, 0]'}, "rational"),
    ("05", {"start": "[0, 1]"}, "same length"),
    ("05", {"start": "[0, 0, 0, 50]"}, "c = 10 is too small"),
    ("12", {"policy": CONTEXTS}, "same number of types"),
    ("14", {"policies": "cb.PolicyClass(2, 1, 1)"}, "same number of types"),
    ("15", {"workload": 'cb.example("two-exponentials").workload'}, "exact transforms"),
    ("15", {"rival": "cb.Policy([0, 30])"}, "too far"),
    ("16", {"workload": THREE}, "two types"),
    ("16", {"workload": 'cb.Workload(["1/2", "1/2"], [3, 2])'}, "smaller transform"),
    ("16", {"workload": 'cb.Workload(["1/2", "1/2"], [1.01, 1.1])'}, "too many"),
    ("17", {"p": '["1/3"] * 3'}, "one law"),
    ("18", {"queue": TIE}, "RealQueue"),
    ("19", {"types": "[(1, cb.exponential(0.5))]"}, "types"),
    ("20", {"rival": CONTEXTS_3}, "same number of types"),
    ("21", {"arrivals": "[0, 1, 2, 2, 3, 40]"}, "before the old work ends"),
    ("21", {"sizes": "[1, 1]"}, "for each job"),
    ("22", {"workload": ONE}, "type 2"),
    ("22", {"sizes": "[1] * 8"}, "outlast"),
    ("22", {"rank": "[0] * 8"}, "rank of its own"),
    ("23", {"types": '"ABCAAA"'}, "at least K"),
    ("23", {"sizes": "[1] * 6"}, "first service"),
]


def edited(number, inputs):
    """Each input is on a line of its own, before any output, loop or refusal."""
    (path,) = (ROOT / "proofs").glob(f"{number}_*.py")
    source = path.read_text("utf-8")
    for name, value in inputs.items():
        line = re.search(rf"^{name} = .*", source, re.MULTILINE)
        assert not re.search(
            r"^(for|if|print)\b", source[: line.start()].split('"""')[2], re.MULTILINE
        )
        source = source.replace(line[0], f"{name} = {value}", 1)
    return source


def run_script(source, folder):
    (folder / "script.py").write_text(source, "utf-8")
    with pytest.raises(SystemExit) as done:
        runpy.run_path(str(folder / "script.py"))
    return done.value.code


@pytest.mark.parametrize(("number", "inputs"), HOLDS, ids=[number for number, _ in HOLDS])
def test_an_edited_script_holds(number, inputs, tmp_path, capsys, shared_runs):
    status, output = run_script(edited(number, inputs), tmp_path), capsys.readouterr().out
    assert status == 0, output
    assert "paper's running example" not in output


@pytest.mark.parametrize(("number", "inputs", "why"), REFUSED, ids=[x[0] for x in REFUSED])
def test_a_script_says_why_it_does_not_take_an_input(number, inputs, why, tmp_path, capsys):
    assert run_script(edited(number, inputs), tmp_path) == 2
    last = capsys.readouterr().out.splitlines()[-1]
    assert why in last and last.endswith(".")


def test_every_script_with_a_workload_or_a_policy_is_edited():
    def takes_one(path):
        lines = (x for x in ast.parse(path.read_text("utf-8")).body if isinstance(x, ast.Assign))
        return any(
            ast.unparse(x.targets[0]) in ("workload", "policy", "instance", "queue") for x in lines
        )

    scripts = {x.name[:2] for x in (ROOT / "proofs").glob("[0-9]*.py") if takes_one(x)}
    assert len(scripts) > 15 and scripts <= {number for number, _ in HOLDS}


def test_contexts_are_printed_by_name(tmp_path, capsys):
    run_script(edited("06", {"instance": INSTANCES[0]}), tmp_path)
    run_script(edited("12", {"workload": TIE, "policy": CONTEXTS}), tmp_path)
    output = capsys.readouterr().out
    assert set(map(len, re.findall(r"b\*\((\d+)\)", output))) == {3}
    assert "reached so far: b*(221)\n" in output
    assert re.search(r"N\(112, \d{3}\) falls from 2 > N\*\(1, \d\)", output)


def six(numbers):
    return st.lists(numbers, min_size=6, max_size=6)


PATHS = {
    "21": {
        "arrivals": six(st.integers(0, 4)).map(sorted),
        "sizes": six(st.integers(0, 5)),
        "boosts": six(st.integers(0, 5)),
        "m": st.integers(0, 4),
    },
    "22": {
        "types": six(st.integers(1, 2)),
        "gaps": six(st.integers(1, 2)),
        "sizes": six(st.integers(2, 7)),
        "rank": st.permutations(range(6)),
        "m": st.integers(1, 4),
    },
}


@pytest.mark.parametrize("number", PATHS)
def test_no_path_is_called_a_counterexample(number, tmp_path):
    statuses = Counter()

    @settings(max_examples=60)
    @given(st.fixed_dictionaries(PATHS[number]))
    def check(path):
        statuses[run_script(edited(number, path), tmp_path)] += 1

    check()
    assert statuses.keys() == {0, 2} and statuses[0] >= 15
