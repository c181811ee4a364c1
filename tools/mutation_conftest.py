"""The tests' conftest.py during a mutation run.

A mutant meets the tests of its own layer first, quickest first. It counts as surviving once it has
passed MUTANT_SECONDS of them, so a short budget can only lower the score.
"""

import json
import os
import signal
import sys
from pathlib import Path
from time import monotonic

import pytest
from hypothesis import HealthCheck, Phase, settings

settings.register_profile(
    "mutants",
    derandomize=True,
    deadline=None,
    database=None,
    max_examples=15,
    phases=[Phase.generate],
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("mutants")

DEADLINE = pytest.StashKey[float]()
SECONDS = pytest.StashKey[float]()


def pytest_collection_modifyitems(config, items):
    mutant = os.environ.get("MUTANT_UNDER_TEST", "")
    if "__mutmut_" in mutant:
        seconds = json.loads(Path("mutmut-stats.json").read_text())["duration_by_test"]
        own = f"tests/{mutant.split('.')[1]}/"
        for item in items:
            item.stash[SECONDS] = seconds.get(item.nodeid, 0)
        items.sort(key=lambda item: item.stash[SECONDS] * (1 if own in item.nodeid else 20))
        config.stash[DEADLINE] = monotonic() + float(os.environ.get("MUTANT_SECONDS", 4))


def _clear_caches():
    """Or a mutant would be served the original's results."""
    for name, module in list(sys.modules.items()):
        if name.startswith("counterboost."):
            for value in vars(module).values():
                if hasattr(value, "cache_clear") and value.__module__ == name:
                    value.cache_clear()


def pytest_runtest_setup(item):
    _clear_caches()
    if DEADLINE in item.config.stash:
        if monotonic() > item.config.stash[DEADLINE]:
            pytest.exit("the mutant has survived its budget", returncode=0)
        signal.alarm(int(2 + 5 * item.stash[SECONDS]))  # ends a mutant that loops for ever


def pytest_runtest_teardown():
    signal.alarm(0)


def _looping(*_):
    os._exit(1)


signal.signal(signal.SIGALRM, _looping)
