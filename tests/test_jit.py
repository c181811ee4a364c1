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
