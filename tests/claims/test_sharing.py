import os
import time

import pytest

import counterboost as cb
from counterboost.claims.sharing import shared_out
from counterboost.formats import json_output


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
