"""This checkout's times over those of an earlier commit: python benchmarks/beside.py COMMIT.

The two take turns, so that a machine whose speed drifts treats them alike.
"""

import subprocess
import sys
from pathlib import Path
from tempfile import TemporaryDirectory

from measure import command
from traces import OPTIONS, write_trace

ROOT, ROUNDS = Path(__file__).parent.parent, 2

with TemporaryDirectory() as folder:
    archive = subprocess.run(
        ["git", "archive", sys.argv[1]], cwd=ROOT, capture_output=True, check=True
    )
    subprocess.run(["tar", "-x", "-C", folder], input=archive.stdout, check=True)
    write_trace(log := Path(folder, "requests.csv"), 10**6, 10**5)
    places = [{"PYTHONPATH": str(Path(root, "verify"))} for root in (ROOT, folder)]
    for place in places:
        command("verify", **place)  # so that numba has compiled
    for line in (("compare", log, *OPTIONS, "--type", "route"), ("verify", "--coq")):
        rounds = [[command(*line, **place).seconds for place in places] for _ in range(ROUNDS)]
        now, then = (sum(times) / ROUNDS for times in zip(*rounds))
        print(
            f"{line[0]}: {now:.1f} s against {then:.1f} s, a ratio of {now / then:.2f}", flush=True
        )
    for claim in ("optimality", "lightest-tail"):
        alone = command("verify", "--coq", "--only", claim, **places[0]).seconds
        print(f"{claim} alone: {alone:.1f} s, {alone / then:.2f} of that commit's whole check")
