"""Compiled code is kept between runs, and nothing that happens to it gives a wrong answer."""

import ast

import pytest

from forks import Fork
from support import ROOT

MODULE = "from counterboost.jit import compiled\n@compiled\ndef double(x):\n    return 2 * x\n"
CALL = "from kept import double; print(double(21), len(double.stats.cache_hits))"


@pytest.mark.parametrize("suffix", ["nbi", "nbc"])
def test_a_spoilt_cache_file_costs_one_compilation(suffix, tmp_path):
    def call():
        return Fork(script=CALL, cwd=tmp_path).finish()

    compiles, loads = (0, "42 0\n", ""), (0, "42 1\n", "")
    (tmp_path / "kept.py").write_text(MODULE)
    assert call() == compiles
    (file,) = tmp_path.rglob(f"*.{suffix}")
    file.write_bytes(b"")
    assert [call(), call()] == [compiles, loads]
    file.unlink()
    file.mkdir()  # which not even root can write to
    assert call() == compiles


def test_a_compiled_module_takes_no_value_from_another_of_ours():
    modules = list((ROOT / "verify").rglob("compiled.py"))
    trees = [ast.parse(module.read_text("utf-8")) for module in modules]
    imported = {x.module for t in trees for x in ast.walk(t) if isinstance(x, ast.ImportFrom)}
    assert (len(modules), imported) == (2, {"math", "typing", "counterboost.jit"})


UPGRADED = """
import sys, numba, numba.extending, numba.core.caching, numba.core.cpu
from unittest.mock import patch

def strict(decorator):
    def refuses(*function, **options):
        if "_nrt" in options and sys._getframe(1).f_globals["__name__"] == "counterboost.jit":
            raise KeyError("Unrecognized options: {'_nrt'}")
        return decorator(*function, **options)
    return refuses

numba.njit = strict(numba.njit)
numba.extending.register_jitable = strict(numba.extending.register_jitable)
cache = numba.core.caching.__dict__.pop("FunctionCache")
with patch.object(numba.core.cpu, "CPUTargetOptions", object):
    import counterboost.jit
numba.core.caching.FunctionCache = cache  # today's numba needs it itself
"""
BORROWING = """
from counterboost.jit import borrowing, inlined
@inlined
def half(x):
    return x // 2
@borrowing
def double(x):
    return 4 * half(x) + 2
"""


def test_a_numba_without_its_private_names_still_compiles_and_keeps_code(tmp_path):
    (tmp_path / "kept.py").write_text(BORROWING)
    runs = [Fork(script=UPGRADED + CALL, cwd=tmp_path).finish() for _ in range(2)]
    assert runs == [(0, "42 0\n", ""), (0, "42 1\n", "")]
