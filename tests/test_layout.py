"""The two wings stay apart, and what earlier releases could import or pickle still loads."""

import importlib
import pickle
import re
import subprocess
import sys

import numpy as np
import pytest

import counterboost as cb
from counterboost.moved import EMPTIED, MOVED, RENAMED
from support import ROOT

RELEASED = ROOT / "tests" / "released"
COMMAND = "from counterboost.cli.main import app; app({!r}.split(), standalone_mode=False)"


def modules_after(code, folder):
    script = f"import sys, counterboost as cb; {code}; print(*sys.modules)"
    done = subprocess.run(
        [sys.executable, "-c", script],
        cwd=folder,
        capture_output=True,
        encoding="utf-8",
        check=True,
    )
    return done.stdout.splitlines()[-1].split()


@pytest.mark.parametrize(
    "code",
    [
        COMMAND.format("replay mine.toml --tables --certificate out.json"),
        COMMAND.format("replay mine.txt --json"),
        COMMAND.format("exhaust contextual --window 0 --reach 2 --checkpoint saved.json"),
        COMMAND.format("exhaust mine.toml --window 0 --reach 2 --against mine.toml"),
        "x = cb.load_instance('mine.toml'); assert cb.replay(x) and cb.exhaust(x.workload, 1, 1)",
    ],
    ids=range(5),
)
def test_a_rational_instance_loads_nothing_of_the_practical_wing(code, tmp_path):
    for name in ("mine.toml", "mine.txt"):
        cb.save_instance(cb.example("contextual"), tmp_path / name)
    loaded = modules_after(code, tmp_path)
    assert "counterboost.paper.model.policy" in loaded
    assert [name for name in loaded if name.startswith("counterboost.practice")] == []


def test_a_real_queue_does_load_it(tmp_path):
    assert "counterboost.practice" in modules_after("cb.example('setting-a')", tmp_path)


def test_every_module_of_every_release_imports():
    for name in (RELEASED / "modules.txt").read_text().split():
        module, old = importlib.import_module(name), name.removeprefix("counterboost.")
        assert module.__name__ == (f"counterboost.{MOVED[old]}" if old in MOVED else name)
        package, _, last = name.rpartition(".")
        assert not package or getattr(__import__(package, fromlist=[last]), last) is module
    assert all(hasattr(sys.modules[f"counterboost.{x}"], y) for x in RENAMED for y in RENAMED[x])
    assert callable(cb.falsify)
    released = sys.modules["counterboost.queue.float_transforms"].float_transform
    assert released(cb.exponential(1), np.array([0.5])) == [2]


def test_our_own_files_use_no_old_path():
    old = re.compile(rf"counterboost\.({'|'.join(map(re.escape, (*MOVED, *EMPTIED)))})\b")
    folders = "verify", "tests", "tools", "benchmarks", "proofs"
    files = (file for folder in folders for file in (ROOT / folder).rglob("*.py"))
    assert [x.name for x in files if old.search(x.read_text("utf-8"))] == ["test_layout.py"]


def test_a_pickle_of_release_0_3_opens_whole():
    old = pickle.loads((RELEASED / "results-0.3.0.pickle").read_bytes())
    now = cb.replay(cb.example("paper-example"))
    assert (old["replay"].events, old["replay"].cases, bool(old["replay"])) == (
        now.events,
        now.cases,
        True,
    )
    assert old["replay"].optimal_ratio == old["replay"].steps[-1].ratio == now.optimal_ratio
    with pytest.raises(cb.Refuted, match="step 2"):
        list(old["stopped"].steps)
    assert (old["search"].policies, bool(old["search"])) == (5, False)
    queue = old["queue"]
    assert (queue.names, queue.account.jobs) == (("get", "put"), 4)
    assert old["boosts"] == cb.gamma_counterboost(queue).boosts


def test_each_way_round_a_library_is_listed_with_a_test():
    table = (ROOT / "docs" / "architecture.md").read_text("utf-8").partition("round a library")[2]
    package = ROOT / "verify" / "counterboost"
    trick = re.compile(
        r"_getframe|currentframe|mock import|meta_path|@dispatch|\bdis\.|_mp[fc]_|unraisablehook ="
        r"|sys.set_int_max"
    )
    found = {x.name for x in package.rglob("*.py") if trick.search(x.read_text("utf-8"))}
    # Those two are listed as `Verdict.__str__` and as `moved.py`.
    assert {name for name in found if name not in table} == {"outcomes.py", "__init__.py"}
    tests = "".join(x.read_text("utf-8") for x in (ROOT / "tests").rglob("*.py"))
    named = re.findall(r"`(test_\w+)`", table)
    assert len(named) > 5 and [x for x in named if f"def {x}(" not in tests] == []
