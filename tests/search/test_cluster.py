"""Real Dask workers on this machine, each with the package, another version of it, or none."""

import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from distributed import LocalCluster

import counterboost as cb
from counterboost.search import cluster, workers

WORKLOAD = cb.example("contextual").workload


@pytest.fixture
def scheduler():
    options = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0"}
    with LocalCluster(n_workers=0, **options) as local:
        yield local


@pytest.fixture
def join(scheduler, tmp_path):
    """Starts a worker whose package is "same", "edited" or "missing"."""
    started = []

    def start(package):
        folder = tmp_path / package
        copy = shutil.copytree(Path(cb.__file__).parent, folder / "counterboost")
        if package != "same":
            change = "raise ImportError" if package == "missing" else "# edited"
            with open(copy / "search" / "shard.py", "a") as source:
                source.write(f"{change}\n")
        line = [sys.executable, "-m", "distributed.cli.dask_worker", scheduler.scheduler_address]
        line += ["--host", "127.0.0.1", "--no-dashboard", "--no-nanny", "--nthreads", "1"]
        line += ["--dashboard-address", "127.0.0.1:0"]
        started.append(subprocess.Popen(line, cwd=folder, stderr=subprocess.DEVNULL))
        with scheduler.get_client() as client:
            client.wait_for_workers(sum(x.poll() is None for x in started), timeout=100)
        return started[-1]

    yield start
    for worker in started:
        worker.kill()
        worker.wait()


def search(scheduler, **options):
    return cb.exhaust(WORKLOAD, 1, 3, scheduler=scheduler.scheduler_address, **options)


@pytest.mark.parametrize(("package", "cause"), [("edited", "other code"), ("missing", "lacks")])
def test_a_worker_without_our_code_is_refused(scheduler, join, package, cause):
    join(package)
    with pytest.raises(cb.BadInput, match=f"the worker at .* {cause}"):
        search(scheduler)


def test_so_is_one_that_joins_late(scheduler, join):
    good = [join("same")]

    def swap_workers(state):
        if state.policies and good:
            join("edited")
            good.pop().kill()

    with pytest.raises(cb.BadInput, match="joined late has other code"):
        search(scheduler, on_state=swap_workers)


def test_a_deserted_search_says_so_stops_and_resumes(scheduler, join, monkeypatch, caplog):
    monkeypatch.setattr(cluster, "DESERTED_SECONDS", 1)
    worker, states = join("same"), []

    def leave(state):
        states.append(state)
        if state.policies:
            worker.kill()

    with pytest.raises(cb.Undecided, match="no workers for 1 s"):
        search(scheduler, on_state=leave)
    assert "no workers left; waiting 1 s" in caplog.text
    assert 0 < states[-1].policies < cb.exhaust(WORKLOAD, 1, 3, resume=states[-1]).policies


def test_windows_gets_no_more_processes_than_its_pool_allows(monkeypatch):
    monkeypatch.setattr(workers.sys, "platform", "win32")
    monkeypatch.setattr(workers, "ProcessPoolExecutor", lambda *_, **__: workers.InProcess())
    with workers.local_workers(62) as pool:
        assert pool.in_flight == 3 * 61
