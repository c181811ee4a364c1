import os

import pytest
from hypothesis import HealthCheck, settings

from counterboost.audit import invariants
from counterboost.outcomes import Refuted

settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    database=None,
    max_examples=40,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")


@pytest.fixture
def failing_i5(monkeypatch):
    def fail(*_):
        raise Refuted("i5", "planted")

    monkeypatch.setitem(invariants.CHECKS, "i5", fail)


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport():
    """CI installs all that the tests need, so there a skip hides something."""
    report = yield
    if report.skipped and os.environ.get("COUNTERBOOST_NO_SKIPS"):
        report.outcome, report.longrepr = "failed", f"skipped in CI: {report.longrepr}"
    return report
