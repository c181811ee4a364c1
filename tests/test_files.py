import json
import os
import shutil

import pytest

from counterboost.files import write_atomically
from counterboost.formats.checkpoint import checkpointing
from counterboost.outcomes import BadInput
from counterboost.paper.search.classes import PolicyClass
from counterboost.paper.search.exhaust import exhaust
from forks import Fork
from support import CONTEXTUAL, ROOT, TIE

STORED = ROOT / "tests" / "formats" / "checkpoint-version-1.json"
POLICIES = PolicyClass(2, 1, 2)


def test_a_failed_write_leaves_the_old_file(tmp_path, monkeypatch):
    def full(_):
        raise OSError(28, "No space left on device")

    write_atomically(tmp_path / "out", "old")
    monkeypatch.setattr(os, "fsync", full)
    with pytest.raises(BadInput, match="No space"):
        write_atomically(tmp_path / "out", "new")
    assert [path.read_text() for path in tmp_path.iterdir()] == ["old"]


def test_links_and_permissions_survive(tmp_path):
    (tmp_path / "real").touch(0o600)
    (tmp_path / "link").symlink_to("real")
    write_atomically(tmp_path / "link", "new")
    assert ((tmp_path / "real").read_text(), (tmp_path / "real").stat().st_mode & 0o777) == (
        "new",
        0o600,
    )


def test_a_stored_checkpoint_resumes(tmp_path):
    path = shutil.copy(STORED, tmp_path)
    with checkpointing(path, TIE, POLICIES) as (resume, on_state):
        assert 0 < resume.policies < 54_633
        resumed = exhaust(TIE, 1, 2, resume=resume, on_state=on_state)
    whole = exhaust(TIE, 1, 2)
    for key in ("policies", "ties", "best_ratio", "runner_up_ratio", "worst_ratio"):
        assert getattr(resumed, key) == getattr(whole, key)


def edited(**changes):
    return json.dumps(json.loads(STORED.read_text()) | changes)


@pytest.mark.parametrize(
    ("text", "workload", "policies", "message"),
    [
        (edited(), CONTEXTUAL.workload, POLICIES, "another workload"),
        (edited(), TIE, PolicyClass(2, 1, 3), "another problem: window 1 and reach 2"),
        (edited(version=3), TIE, POLICIES, "version 3"),
        (edited(format="other"), TIE, POLICIES, "not a checkpoint"),
        (edited(state={"pending": [], "policies": 1}), TIE, POLICIES, "checksum"),
        (edited()[:200], TIE, POLICIES, "damaged"),
        ("my notes", TIE, POLICIES, "not a checkpoint"),
    ],
    ids=range(7),
)
def test_a_wrong_checkpoint_is_refused_and_left_alone(tmp_path, text, workload, policies, message):
    (tmp_path / "x").write_text(text)
    with pytest.raises(BadInput, match=message), checkpointing(tmp_path / "x", workload, policies):
        pass
    assert (tmp_path / "x").read_text() == text


AS_NOBODY = """
import os, tempfile
from counterboost.files import check_writable, make_folder
from counterboost.outcomes import BadInput
with tempfile.TemporaryDirectory() as folder:
    path, root = os.path.join(folder, "out"), os.getuid() == 0
    open(path, "w").close()
    os.chmod(path, 0o666)
    for mode, check, argument in (
        (0o555, check_writable, path),
        (0o555, make_folder, folder),
        (0o1777 if root else 0o555, check_writable, path),
        (0o777, check_writable, path),
    ):
        os.chmod(folder, mode)
        if root:  # who may write anywhere
            os.setresuid(65534, 65534, 0)
        try:
            check(argument)
            print("accepted")
        except BadInput as error:
            print("denied" if "permission denied" in str(error) else error)
        if root:
            os.setresuid(0, 0, 0)
"""


def test_a_file_that_could_not_be_replaced_is_refused_before_the_work():
    assert Fork(script=AS_NOBODY).finish() == (0, "denied\ndenied\ndenied\naccepted\n", "")
