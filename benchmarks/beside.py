"""This checkout's times over those of an earlier commit: python benchmarks/beside.py COMMIT.

The two take turns, so that a machine whose speed drifts treats them alike.
"""

import subprocess
import sys
from pathlib import Path
from tempfile import TemporaryDirectory

from measure import command
from traces import OPTIONS, write_trace

ROOT, ROUNDS = Path(__file__).parent.parent, 3

with TemporaryDirectory() as folder:
    archive = subprocess.run(
        ["git", "archive", sys.argv[1]], cwd=ROOT, capture_output=True, check=True
    )
    subprocess.run(["tar", "-x", "-C", folder], input=archive.stdout, check=True)
    write_trace(log := Path(folder, "requests.csv"), 10**6, 10**5)
    here, earlier = ({"PYTHONPATH": str(Path(root, "verify"))} for root in (ROOT, folder))
    for place in (here, earlier):
        command("verify", **place)  # so that numba has compiled
    compare = ("compare", log, *OPTIONS, "--type", "route")
    whole = ("verify", "--coq")
    alone = {claim: (*whole, "--only", claim) for claim in ("optimality", "lightest-tail")}
    for old_line, lines in ((compare, {"compare": compare}), (whole, {"--coq": whole, **alone})):
        runs = [(old_line, earlier), *((line, here) for line in lines.values())]
        rounds = [[command(*line, **place).seconds for line, place in runs] for _ in range(ROUNDS)]
        then, *means = (sum(times) / ROUNDS for times in zip(*rounds))
        for name, now in zip(lines, means):
            print(f"{name}: {now:.1f} s against {then:.1f} s, a ratio of {now / then:.2f}")
