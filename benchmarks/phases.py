"""Commands on a phase-type law with 200 phases: a chain, as fits usually are, and a full matrix."""

from pathlib import Path
from random import Random
from tempfile import TemporaryDirectory

from measure import command

PHASES = 200


def instance(full: bool) -> str:
    """Every number has six digits, so the entries of `initial` need scaling."""
    random, rows = Random(0), []
    for i in range(PHASES):
        links = range(PHASES) if full else range(i + 1, min(i + 2, PHASES))
        row = [random.uniform(1, 9) if j in links and j != i else 0 for j in range(PHASES)]
        row[i] = -sum(row) - (random.uniform(20, 90) if full else 3 * (not links))
        rows.append(f"[{', '.join(f'{rate:.6g}' for rate in row)}]")
    weights = [random.random() for _ in range(PHASES)]
    initial = ", ".join(f"{weight / sum(weights):.6g}" for weight in weights)
    return queue_with(initial, rows, 0.05 if full else 60)


def queue_with(initial: str, rows: list[str], other_mean: float) -> str:
    return f"""[workload]
load = 0.8
[[workload.types]]
probability = 0.5
size = {{ law = "phase-type", initial = [{initial}], generator = [{", ".join(rows)}] }}
[[workload.types]]
probability = 0.5
size = {{ law = "exponential", mean = {other_mean} }}
[policy]
boosts = [0, 2]
"""


def whole_generator(mended: bool) -> str:
    """With its absorbing state, to six decimals. If each is rounded alone, rows miss a sum of 0."""
    random, rows = Random(0), []
    for i in range(PHASES):
        row = [random.random() * (j != i) for j in range(PHASES + 1)]
        row = row if mended else [round(rate, 6) for rate in row]
        row[i] = -sum(row)
        rows.append(f"[{', '.join(f'{rate:.6f}' for rate in row)}]")
    rows.append(str([0] * (PHASES + 1)))
    return queue_with(str([1] + [0] * PHASES)[1:-1], rows, 1)


if __name__ == "__main__":
    with TemporaryDirectory() as folder:
        for shape, full in (("chain", False), ("full", True)):
            path = Path(folder, f"{shape}.toml")
            path.write_text(instance(full))
            for name, *options in (["compare"], ["replay"], ["simulate", "--jobs", "2000000"]):
                print(f"{shape}, {name}: {command(name, path, *options)}", flush=True)
        seconds = []
        for mended in (False, True):
            path.write_text(whole_generator(mended))
            seconds.append((run := command("compare", path)).seconds)
            print(f"whole generator, {'mended' if mended else 'exact'}, compare: {run}")
        print(f"mending costs {seconds[1] / seconds[0]:.1f} times as much")
