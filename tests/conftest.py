import gc
import os
from functools import cache

import pytest
from hypothesis import HealthCheck, settings

# Each core has a pytest worker already, and an idle BLAS thread spins. Set before numpy loads.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
gc.set_threshold(100_000)  # as the command line does

settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    database=None,
    max_examples=40,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")


@pytest.fixture(scope="session", autouse=True)
def built_in_obligations_are_solved_once():
    """Every verification asks Z3 the same questions. A new or altered one is always asked."""
    from counterboost.claims.graph import all_obligations
    from counterboost.paper.provers.obligations.obligation import Obligation

    built_in, answers, solve = set(map(id, all_obligations())), {}, Obligation.discharge

    def discharge(obligation, *timeout, **named):
        if timeout or named or id(obligation) not in built_in:
            return solve(obligation, *timeout, **named)
        if id(obligation) not in answers:
            answers[id(obligation)] = solve(obligation)
        return answers[id(obligation)]

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(Obligation, "discharge", discharge)
        yield


@pytest.fixture(scope="session")
def finished_runs():
    return {}


@pytest.fixture
def shared_runs(finished_runs, monkeypatch):
    """The jobs of a simulation are not run again for the same queue, policy, times and seed."""
    from counterboost.practice.simulation import simulation

    run = simulation._run

    def once(queue, discipline, thresholds, *rest):
        arrays = discipline.offsets, discipline.boosts, thresholds
        key = queue.rho, queue.mix, discipline.step, discipline.watches_departures, *rest[:-1]
        key += tuple(array.tobytes() for array in arrays)
        if key not in finished_runs:
            finished_runs[key] = run(queue, discipline, thresholds, *rest)
        return finished_runs[key]

    monkeypatch.setattr(simulation, "_run", once)


@pytest.fixture(scope="session")
def enumerated():
    from counterboost.paper.search.classes import PolicyClass

    members = PolicyClass.__iter__
    return cache(lambda policies: list(members(policies)))


@pytest.fixture(scope="module")
def shared_classes(enumerated):
    """The plain enumeration of a class is made once, whatever the workload."""
    with pytest.MonkeyPatch.context() as patch:
        target = "counterboost.paper.search.classes.PolicyClass.__iter__"
        patch.setattr(target, lambda policies: iter(enumerated(policies)))
        yield


@pytest.fixture
def failing_i5(monkeypatch):
    from counterboost.outcomes import Refuted
    from counterboost.paper.audit import invariants

    def fail(_state, _scope, step):
        if step is not None:  # as the real one, it says nothing of the start
            raise Refuted("i5", "planted")

    monkeypatch.setitem(invariants.CHECKS, "i5", fail)


def pytest_runtest_logfinish():
    gc.freeze()  # mostly libraries, which need not be searched for cycles again


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport():
    """CI installs all that the tests need, so there a skip hides something."""
    report = yield
    if report.skipped and os.environ.get("COUNTERBOOST_NO_SKIPS"):
        report.outcome, report.longrepr = "failed", f"skipped in CI: {report.longrepr}"
    return report
