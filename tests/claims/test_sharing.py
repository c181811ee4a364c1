import multiprocessing
import os
import subprocess
import sys
import threading
import time

import pytest

import counterboost as cb
from counterboost.claims.sharing import shared_out
from counterboost.formats import json_output
from counterboost.paper.provers.obligations.solver import with_z3


def wait():
    time.sleep(0.3)
    return "own"


def test_every_task_is_done_once_and_some_elsewhere():
    tasks = [lambda n=n: (n, os.getpid()) for n in range(20)]
    own, *results = shared_out([wait], tasks, 3)
    assert (own, sorted(n for n, _ in results)) == ("own", list(range(20)))
    assert {pid for _, pid in results} - {os.getpid()}


def test_a_task_whose_helper_dies_or_fails_is_done_here():
    here = os.getpid()
    assert list(shared_out([wait], [lambda: os.getpid() == here or os._exit(1)], 2)) == [
        "own",
        True,
    ]
    with pytest.raises(ZeroDivisionError):
        list(shared_out([wait], [lambda: 1 / 0], 2))


def test_sharing_does_not_change_a_verification():
    only = ["contextless-prefactor", "i3", "exchange", "running-example"]
    alone, shared = (cb.verify(cb.example("exact-tie"), only=only, workers=n) for n in (1, 2))
    assert json_output.verification(alone) == json_output.verification(shared)


def test_a_fork_waits_for_the_solver_to_be_free():
    entered = threading.Event()
    busy = threading.Thread(target=with_z3, args=(lambda: entered.set() or time.sleep(0.3),))
    busy.start()
    entered.wait()
    child = multiprocessing.get_context("fork").Process(target=with_z3, args=(int,))
    child.start()
    child.join(20)
    child.kill()
    busy.join()
    assert child.exitcode == 0


def test_the_solver_leaves_no_thread_behind():
    before = threading.active_count()
    assert {with_z3(threading.active_count) - threading.active_count() for _ in range(200)} == {1}
    assert threading.active_count() == before


def test_helpers_end_with_an_error_in_this_process():
    before = multiprocessing.active_children()
    with pytest.raises(ZeroDivisionError):
        list(shared_out([lambda: 1 / 0], [lambda: time.sleep(1000)], 2))
    assert multiprocessing.active_children() == before


def work_that_asks_for_processes():
    verdict = cb.verify(cb.example("exact-tie"), only=["i3", "exchange"], workers=2).verdict
    return verdict, cb.exhaust(cb.example("contextual").workload, 1, 2, workers=2).policies


def test_a_worker_of_a_pool_does_the_work_itself():
    ours, theirs = multiprocessing.Pipe()
    context = multiprocessing.get_context("fork")
    with context.Pool(1, lambda: theirs.send(work_that_asks_for_processes())):
        assert ours.poll(60)
        assert ours.recv() == ("holds", 54_633)


def test_a_thorough_verification_on_one_worker_starts_no_process(monkeypatch):
    monkeypatch.setattr(os, "fork", None)
    result = cb.verify(cb.example("contextual"), only="exhaustive", thorough=True, workers=1)
    assert result.claims[0].covered.endswith("(2, 1, 3), on 1 workload")


UNGUARDED = """
import counterboost as cb
from counterboost.paper.search import workers
workers.sys = type("macOS", (), {"platform": "darwin"})
try:
    cb.exhaust(cb.example("contextual").workload, 1, 2, workers=2)
except cb.Undecided as reason:
    print(reason)
"""


def test_a_missing_main_guard_is_named(tmp_path):
    (tmp_path / "script.py").write_text(UNGUARDED)
    done = subprocess.run([sys.executable, tmp_path / "script.py"], capture_output=True, text=True)
    assert 'if __name__ == "__main__":' in done.stdout
