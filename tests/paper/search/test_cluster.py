"""Real Dask workers on this machine, each with the package, another version of it, or none."""

import os
import pickle
import pickletools
import shutil
from pathlib import Path

import pytest

import counterboost as cb
from counterboost.paper.search import cluster, sweep, workers
from forks import Fork

WORKLOAD = cb.example("contextual").workload
WORKER = "from distributed.cli.dask_worker import main; main()"
OTHER_PYTHON = "import platform; platform.python_version_tuple = lambda: ('3', '99', '0'); "


@pytest.fixture
def scheduler():
    from distributed import LocalCluster

    options = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0"}
    with LocalCluster(n_workers=0, **options) as local:
        yield local


@pytest.fixture
def join(scheduler, tmp_path):
    """Starts a worker whose package is "same", "edited" or "missing", or on another Python."""
    started = []

    def start(package):
        folder = tmp_path / f"worker-{len(started)}"
        copy = shutil.copytree(Path(cb.__file__).parent, folder / "counterboost")
        if package in ("edited", "missing"):
            change = "raise ImportError" if package == "missing" else "# edited"
            with open(copy / "paper" / "search" / "shard.py", "a") as source:
                source.write(f"{change}\n")
        line = [scheduler.scheduler_address, "--host", "127.0.0.1", "--no-nanny", "--nthreads", 1]
        line += ["--no-dashboard", "--dashboard-address", "127.0.0.1:0"]
        with open(os.devnull, "w") as nowhere:
            script = OTHER_PYTHON + WORKER if package == "other Python" else WORKER
            started.append(Fork(*line, script=script, cwd=folder, stderr=nowhere.fileno()))
        with scheduler.get_client() as client:
            client.wait_for_workers(sum(x.process.is_alive() for x in started), timeout=100)
        return started[-1].process

    yield start
    for worker in started:
        worker.process.kill()
        worker.finish()


def search(scheduler, **options):
    return cb.exhaust(WORKLOAD, 1, 2, scheduler=scheduler.scheduler_address, **options)


def test_a_cluster_that_loses_a_worker_gives_the_same_answer(scheduler, join):
    victims = [join("same"), join("same")][:1]

    def kill(state):
        if victims and 5_000 < state.policies < 45_000:
            victims.pop().kill()

    result, local = search(scheduler, on_state=kill), cb.exhaust(WORKLOAD, 1, 2)
    assert not victims
    assert repr(result) == repr(local)  # which has each policy as code that rebuilds it
    assert result.policies == 54_633


@pytest.mark.parametrize(
    ("package", "cause"),
    [("edited", "other code"), ("missing", "lacks"), ("other Python", "runs Python 3.99")],
)
def test_a_worker_without_our_code_is_refused(scheduler, join, package, cause):
    join(package)
    with pytest.raises(cb.BadInput, match=f"the worker at .* {cause}"):
        search(scheduler)


def test_no_bytecode_travels_to_a_worker():
    """Plain pickle cannot hold code, and this one names nothing but the standard library."""
    sent = pickle.dumps(cluster._guarded(None), protocol=0)
    named = {argument for code, argument, _ in pickletools.genops(sent) if code.name == "GLOBAL"}
    assert {name.split()[1] for name in named} == {"partial", "eval"}


def test_a_worker_that_joins_late_is_checked_too(scheduler, join):
    good = [join("same")]

    def swap_workers(state):
        if state.policies and good:
            join("edited")
            good.pop().kill()

    with pytest.raises(cb.BadInput, match="joined late has other code"):
        search(scheduler, on_state=swap_workers)


def test_a_deserted_search_says_so_stops_and_resumes(scheduler, join, monkeypatch, caplog):
    monkeypatch.setattr(cluster, "DESERTED_SECONDS", 0.1)
    monkeypatch.setattr(sweep, "POLL_SECONDS", 0.1)
    worker, states = join("same"), []

    def leave(state):
        states.append(state)
        if state.policies:
            worker.kill()

    with pytest.raises(cb.Undecided, match="no workers for 0.1 s"):
        search(scheduler, on_state=leave)
    assert "no workers left; waiting 0.1 s" in caplog.text
    assert 0 < states[-1].policies < cb.exhaust(WORKLOAD, 1, 2, resume=states[-1]).policies


def test_windows_gets_no_more_processes_than_its_pool_allows(monkeypatch):
    monkeypatch.setattr(workers.sys, "platform", "win32")
    monkeypatch.setattr(workers, "ProcessPoolExecutor", lambda *_, **__: workers.InProcess())
    with workers.local_workers(62) as pool:
        assert pool.in_flight == 3 * 61


def test_caps_and_a_list_on_a_cluster(scheduler, join):
    join("same")
    options = {"at_most": {2: 1}, "top": 10}
    found, local = search(scheduler, **options), cb.exhaust(WORKLOAD, 1, 2, **options)
    assert [x.boosts for x in found.top] == [x.boosts for x in local.top]
    assert (len(found.top), found.best_ratio) == (10, 1)
