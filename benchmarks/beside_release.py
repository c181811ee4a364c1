"""This checkout beside release 858d8c4, in turns in one run. Needs the git history.

With --tests it also times both test suites, Coq's tests aside: about eight minutes more.
"""

import os
import subprocess
import sys
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory

from measure import command, random_instance, timed

import counterboost as cb

RELEASE, ROUNDS = "858d8c4", 3
ROOT = Path(__file__).parent.parent


def report(what: str, old: float, new: float) -> None:
    print(f"{what}: {new:.1f} s; release {old:.1f} s; {old / new:.1f} times as fast", flush=True)


def compare(release: Path, what: str, *arguments: object) -> None:
    rounds = [
        [command(*arguments, PYTHONPATH=str(root / "verify")).seconds for root in (release, ROOT)]
        for _ in range(ROUNDS)
    ]
    report(what, *map(median, zip(*rounds)))


def suite_seconds(root: Path) -> float:
    line = [sys.executable, "-m", "pytest", "-q", "-n", "auto", "-k", "not coq"]
    environment = os.environ | {"PYTHONPATH": str(root / "verify")}
    done, seconds = timed(
        lambda: subprocess.run(line, cwd=root, env=environment, capture_output=True, text=True)
    )
    print(f"  {done.stdout.splitlines()[-1]}", flush=True)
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
            report("tests", suite_seconds(release), suite_seconds(ROOT))
