"""`compare` on a CSV file of a million requests, on ten times that, and on one past the limit."""

import subprocess
from contextlib import suppress
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
from measure import command, timed

ROUTES = np.array(["search", "thumbnail", "export"])
OPTIONS = "--size", "service_ms", "--load", "0.8"


def write_trace(path: Path, rows: int, distinct: int) -> None:
    """Each of so many sizes comes up equally often, and belongs to one route."""
    random = np.random.default_rng(0)
    kinds = random.choice(3, 2 * distinct, p=[0.6, 0.3, 0.1])
    sizes = random.exponential(np.array([2, 8, 35])[kinds]).round(6)
    kept = random.permutation(np.unique(sizes, return_index=True)[1])[:distinct]
    lines = [f"2026-03-02 09:00:00,{ROUTES[kinds[n]]},{sizes[n]:.6f}\n" for n in kept]
    with open(path, "w") as file:
        file.write("time,route,service_ms\n")
        for _ in range(rows // distinct):
            file.writelines(lines)


def refused(path: Path) -> bool:
    with suppress(subprocess.CalledProcessError):
        return not command("compare", path, *OPTIONS, "--type", "route")
    return True


if __name__ == "__main__":
    with TemporaryDirectory() as folder:
        path = Path(folder, "requests.csv")
        for rows in (10**6, 10**7):
            write_trace(path, rows, rows // 10)
            for types in (("--type", "route"), ("--buckets", "4")):
                run = command("compare", path, *OPTIONS, *types)
                print(f"{rows:,} rows, {rows // 10:,} sizes, {types[0]}: {run}", flush=True)
        path.write_text("route,service_ms" + ",c" * 60_000 + "\n" * 30_001 + "a,1\n")
        run = command("compare", path, *OPTIONS, "--type", "route")
        print(f"60,000 columns, 30,000 blank lines: {run}")
        path.write_text("route,service_ms\n" + "x" * 300_000_000)
        was_refused, seconds = timed(lambda: refused(path))
        print(f"a line of 300 MB: {'refused' if was_refused else 'read'} in {seconds:.1f} s")
        write_trace(path, 21_000_000, 1000)
        was_refused, seconds = timed(lambda: refused(path))
        print(f"21,000,000 rows: {'refused' if was_refused else 'read'} in {seconds:.1f} s")
