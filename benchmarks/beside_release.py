"""This checkout beside release 858d8c4, in turns in one run. Needs the git history.

With --tests it also times both test suites, Coq's tests aside: about ten minutes more.
"""

import os
import subprocess
import sys
from collections.abc import Callable
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory

from measure import command, random_instance, timed

import counterboost as cb

RELEASE = "858d8c4"
ROOT = Path(__file__).parent.parent


def in_turns(release: Path, what: str, seconds: Callable[[Path], float], count: int = 7) -> None:
    """Each round gives its own ratio, as a machine's speed can drift between rounds."""
    rounds = [[seconds(root) for root in (release, ROOT)] for _ in range(count)]
    old, new = map(median, zip(*rounds))
    ratios = [theirs / ours for theirs, ours in rounds]
    print(f"{what}: {new:.1f} s; release {old:.1f} s; {median(ratios):.2f} times as fast ", end="")
    print(f"({min(ratios):.2f} to {max(ratios):.2f})", flush=True)


def compare(release: Path, what: str, *arguments: object) -> None:
    in_turns(
        release, what, lambda root: command(*arguments, PYTHONPATH=str(root / "verify")).seconds
    )


def suite_seconds(root: Path) -> float:
    line = [sys.executable, "-m", "pytest", "-q", "-n", "auto", "-k", "not coq"]
    environment = os.environ | {"PYTHONPATH": str(root / "verify")}
    options = {"cwd": root, "env": environment, "text": True}
    output, seconds = timed(lambda: subprocess.check_output(line, **options))
    print(f"  {output.splitlines()[-1]}", flush=True)
    return seconds


if __name__ == "__main__":
    with TemporaryDirectory() as folder:
        release, file, certificate = (Path(folder, x) for x in ("release", "i.toml", "c.json"))
        subprocess.run(["git", "clone", "-q", ROOT, release], check=True)
        subprocess.run(["git", "-C", release, "checkout", "-q", RELEASE], check=True)
        for root in (release, ROOT):  # so that numba has compiled
            command("verify", PYTHONPATH=str(root / "verify"))
        compare(release, "verify", "verify")
        cb.save_instance(random_instance(3, 2), file)
        compare(release, "replay, 243 contexts", "replay", file, "--prefactors", "every-step")
        command("replay", file, "--prefactors", "ends", "--certificate", certificate)
        compare(release, "check, 243 contexts", "check", certificate)
        if "--tests" in sys.argv:
            in_turns(release, "tests", suite_seconds, count=3)
