"""The recipe in docs/architecture.md, run as it is printed."""

import re
from unittest.mock import patch

import pytest

import counterboost as cb
from counterboost.practice.laws.named import LAWS
from support import ROOT


def test_a_law_from_the_recipe_is_compared_simulated_and_saved(tmp_path):
    page, names = (ROOT / "docs" / "architecture.md").read_text("utf-8"), {"__name__": __name__}
    with patch.dict(LAWS):
        exec(re.search(r"```python\n(.*?)```", page, re.DOTALL)[1], names)  # noqa: S102
        (tmp_path / "mine.toml").write_text(
            "[workload]\nload = 0.7\ntypes = ["
            '{ probability = 0.7, size = { law = "exponential", mean = 0.5 } },'
            '{ probability = 0.3, size = { law = "sometimes-free", free = 0.25, mean = 4 } }]'
        )
        instance = cb.load_instance(tmp_path / "mine.toml")
        cb.save_instance(instance, tmp_path / "saved.toml")
        assert cb.load_instance(tmp_path / "saved.toml").workload.laws == instance.workload.laws
    same = cb.phase_type([0.75, 0.25], [[-0.25, 0.25], [0, 0]])
    known = cb.compare(cb.RealQueue(0.7, [(0.7, cb.exponential(0.5)), (0.3, same)]))
    found = cb.compare(instance.workload)
    assert found.n_star == known.n_star != ((0, 0), (0, 0))
    assert float(found.ratios["counterboost"]) == pytest.approx(float(known.ratios["counterboost"]))
    run = cb.simulate(instance.workload, jobs=4_000_000)
    assert (run.verdict, run.against(1).verdict) == ("holds", "refuted")
