"""This checkout's times over those of an earlier commit: python benchmarks/beside.py COMMIT.

After COMMIT, --no-coq leaves out the slow part. The two take turns, so that a machine whose
speed drifts treats them alike.
"""

import subprocess
import sys
from pathlib import Path
from tempfile import TemporaryDirectory

from measure import command, random_instance
from traces import OPTIONS, write_trace

import counterboost as cb

ROOT, ROUNDS = Path(__file__).parent.parent, 3
HERE = {"PYTHONPATH": str(ROOT / "verify")}
Line = tuple[object, ...]


def by_turns(earlier: dict[str, str], baseline: Line, lines: dict[str, Line]) -> None:
    """Print the mean time of each line here, over that of the baseline in the earlier commit."""
    then, times = 0.0, dict.fromkeys(lines, 0.0)
    for _ in range(ROUNDS):
        then += command(*baseline, **earlier).seconds / ROUNDS
        for name, line in lines.items():
            times[name] += command(*line, **HERE).seconds / ROUNDS
    for name, now in times.items():
        print(f"{name}: {now:.1f} s against {then:.1f} s, a ratio of {now / then:.2f}", flush=True)


with TemporaryDirectory() as folder:
    archive = subprocess.run(
        ["git", "archive", sys.argv[1]], cwd=ROOT, capture_output=True, check=True
    )
    subprocess.run(["tar", "-x", "-C", folder], input=archive.stdout, check=True)
    write_trace(log := Path(folder, "requests.csv"), 10**6, 10**5)
    earlier = {"PYTHONPATH": str(Path(folder, "verify"))}
    for place in (HERE, earlier):
        command("verify", **place)  # so that numba has compiled
    compare, coq = ("compare", log, *OPTIONS, "--type", "route"), ("verify", "--coq")
    by_turns(earlier, compare, {"compare": compare})
    cb.save_instance(random_instance(3, 2), large := Path(folder, "large.toml"))
    for name, file in (("243 contexts", large), ("paper-example", "paper-example")):
        plain = "replay", file, "--numbers", "surds"
        by_turns(earlier, plain, {f"replay of {name}": plain, "  by default": plain[:2]})
    by_turns(earlier, ("verify",), {"verify": ("verify",)})
    if "--no-coq" in sys.argv:
        sys.exit()
    alone = {claim: (*coq, "--only", claim) for claim in ("optimality", "lightest-tail")}
    by_turns(earlier, coq, {"verify --coq": coq, **alone})
