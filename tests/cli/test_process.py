"""What the system around the command can do to it: streams, signals, folders and settings."""

import io
import json
import os
import shutil
import signal
import subprocess
import sys
import time
from pathlib import Path

import pytest

import counterboost as cb
from forks import COMMAND_LINE, Fork

COMMAND = f"{sys.executable} -m counterboost"


def shell(line, cwd):
    return subprocess.run(line, shell=True, cwd=cwd, capture_output=True, text=True)


@pytest.mark.parametrize(
    ("path", "descriptor"), [("/dev/stdout", 1), ("/dev/fd/99", 99), ("link", 1), ("log", 1)]
)
def test_a_redirected_stream_is_not_replaced(tmp_path, path, descriptor):
    (tmp_path / "log").write_text("precious\n")
    (tmp_path / "link").symlink_to("/dev/stdout")
    appending = f"import os; os.dup2(os.open('log', os.O_WRONLY | os.O_APPEND), {descriptor})"
    line = "replay", "exact-tie", "--certificate", path
    assert Fork(*line, script=f"{appending}\n{COMMAND_LINE}", cwd=tmp_path).finish()[0] == 0
    log = (tmp_path / "log").read_text()
    assert log.startswith("precious\n" + cb.certificate_text(cb.replay(cb.example("exact-tie"))))
    assert ("holds: " in log) == (descriptor == 1)


@pytest.mark.parametrize("line", ["--help", "--version", "verify --help", "example"])
def test_a_closed_pipe_is_never_a_verdict(line):
    reader, writer = os.pipe()
    os.close(reader)
    done = subprocess.run(f"{COMMAND} {line}".split(), stdout=writer, stderr=subprocess.PIPE)
    assert (done.returncode, done.stderr) == (141, b"")


@pytest.mark.parametrize(
    "line",
    [
        "--help > /dev/full",
        "--version > /dev/full",
        "example > /dev/full",
        "replay exact-tie --json > /dev/full",
        "--version >&-",
    ],
)
def test_output_that_cannot_be_written(tmp_path, line):
    done = shell(f"{COMMAND} {line}", tmp_path)
    assert (done.returncode, done.stderr.count("\n")) == (2, 1)
    assert done.stderr.startswith("error: cannot write the output")


@pytest.mark.parametrize("line", ["replay missing.toml", "no-such-command"])
def test_a_full_standard_error_keeps_the_status(tmp_path, line):
    assert shell(f"{COMMAND} {line} 2> /dev/full", tmp_path).returncode == 2


def interrupted(script):
    """Run the command line after a script that prints a line when it is time for Ctrl-C."""
    child = Fork("verify", "--only", "i3", script=f"{script}\n{COMMAND_LINE}")
    child.stdout.readline()
    time.sleep(0.2)
    child.send(signal.SIGINT)
    return child.finish()


ENDLESS_PROOF = """
import z3
from counterboost.paper.provers.obligations.obligation import Obligation
a, b, c = z3.Ints("a b c")
hard, discharge = Obligation("i3", "n", "s", {}, a**3 + b**3 + c**3 != 114), Obligation.discharge
Obligation.discharge = lambda _: print(flush=True) or discharge(hard, 10**6)
"""
SLOW_DESTRUCTOR = """
import time
from counterboost.claims import verification
class Slow:
    def __del__(self):
        print(flush=True)
        time.sleep(60)
verify = verification.verify
verification.verify = lambda *a, **k: Slow() and verify(*a, **k)
"""


@pytest.mark.parametrize("script", [ENDLESS_PROOF, SLOW_DESTRUCTOR], ids=["z3", "destructor"])
def test_ctrl_c_is_never_swallowed(script):
    assert interrupted(script) == (130, "", "interrupted: there is no verdict\n")


def test_with_nowhere_to_write_a_cache(tmp_path):
    # Root may write anywhere, so a file stands where each folder would go.
    package = shutil.copytree(
        Path(cb.__file__).parent, tmp_path / "counterboost", ignore=lambda *_: ["__pycache__"]
    )
    for blocked in (package / "paper" / "search" / "__pycache__", tmp_path / "home"):
        blocked.touch()
    home = dict.fromkeys(["HOME", "XDG_CACHE_HOME", "NUMBA_CACHE_DIR"], str(tmp_path / "home"))
    line = "exhaust", "contextual", "--window", 1, "--reach", 2, "--json"
    script = f"import numba; numba.core.config.reload_config()\n{COMMAND_LINE}"
    child = Fork(*line, script=script, cwd=tmp_path, NUMBA_OPT="0", **home)
    assert json.loads(child.finish()[1])["policies"] == 54_633


def test_a_users_matplotlib_settings_do_not_reach_our_plots():
    import matplotlib

    result = cb.replay(cb.example("exact-tie"))
    expected = cb.plot_replay(result)._repr_png_()
    with matplotlib.rc_context({"text.usetex": True, "font.size": 40}):
        figure = cb.plot_replay(result)
        figure.savefig(io.BytesIO())
        assert cb.plot_replay(result)._repr_png_() == expected
        assert "<svg" in cb.report_html(result)
        assert matplotlib.rcParams["text.usetex"]


def test_a_table_on_a_legacy_stream(monkeypatch):
    stream = io.TextIOWrapper(io.BytesIO(), "cp1252", write_through=True)
    monkeypatch.setattr(sys, "stdout", stream)
    cb.show_verification(cb.verify(cb.example("exact-tie"), only="optimality"), in_full=True)
    assert rb"\u03b3-CounterBoost" in stream.buffer.getvalue()
