"""The simulation's verdict on random true instances, and on formulas that are wrong on purpose.

python benchmarks/calibration.py [INSTANCES [JOBS]]. Exits 1 if any verdict is wrong.
"""

import sys
from collections import Counter
from concurrent.futures import ProcessPoolExecutor
from fractions import Fraction
from random import Random
from statistics import median

import counterboost as cb
from counterboost.practice.laws.named import LAWS, Law

LOADS = ("0.1", "0.2", "0.3", "0.4", "0.5", "0.6", "0.7", "0.8", "0.9", "0.95")


def random_law(random: Random, name: str, scale: Fraction) -> Law:
    parameters = {
        "exponential": [scale],
        "erlang": [scale, random.randint(2, 12)],
        "hyperexponential": [scale, random.randint(2, 10), Fraction(random.randint(2, 8), 10)],
        "phase-type": [[1, 0], [[-3 / scale, 2 / scale], [1 / (2 * scale), -1 / scale]]],
        "discrete": [[0, scale / 2, 4 * scale], [1, random.randint(1, 20), 1]],
        "gamma": [Fraction(random.randint(2, 40), 10), scale],
        "coxian": [[4 / scale, 2 / scale, 1 / scale], [Fraction(random.randint(0, 9), 10), 0.5, 1]],
        "triangular": [0, scale * random.randint(0, 4) / 2, 2 * scale],
        "hyper-erlang": [[0.5, 0.5], [2, random.randint(3, 250)], [4 / scale, 100 / scale]],
        "weibull": [Fraction(random.randint(11, 40), 10), scale],
        "deterministic": [scale],
        "uniform": [scale * random.randint(0, 9) / 10, 2 * scale],
    }
    return LAWS[name](*parameters[name])


def random_trace(random: Random) -> cb.RealQueue:
    """Lognormal sizes to two decimals, as measured service times often look."""
    spread, count = random.choice((0.3, 0.7, 1.2)), random.choice((200, 5000, 50_000))
    sizes = [round(random.lognormvariate(1, spread), 2) for _ in range(count)]
    return cb.RealQueue.from_samples(sizes, buckets=random.randint(2, 4), load=random.choice(LOADS))


def random_case(seed: int) -> tuple[cb.RealQueue, cb.Policy | str | None]:
    """About a third have a rare slow type. Policies may be far worse than FCFS."""
    random, names = Random(seed), sorted(LAWS)
    if seed % 10 == 1:
        share, size = Fraction(random.randint(1, 9), 10), Fraction(random.randint(11, 100), 10)
        types = [(share, cb.exponential(1)), (1 - share, cb.exponential(size))]
        return cb.RealQueue(random.choice(LOADS), types), "departure-aware"
    if seed % 10 == 2:
        return random_trace(random), random.choice((None, "gamma-boost"))
    d = random.choice((2, 2, 3))
    weights = [Fraction(random.randint(1, 9)) for _ in range(d)]
    scales = [Fraction(random.randint(2, 30), 10) for _ in range(d)]
    if seed % 3 == 0:
        weights[-1] /= 10 ** random.randint(2, 5)
        scales[-1] = max(scales) * random.choice((2, 3, 10, 30))
    laws = [random_law(random, random.choice(names), scale) for scale in scales]
    queue = cb.RealQueue(random.choice(LOADS), zip((w / sum(weights) for w in weights), laws))
    kind = random.choice(("optimal", "gamma-boost", "boosts", "boosts", "contexts"))
    if kind == "optimal":  # where N* is 0, this tests c_FCFS
        return queue, None
    if kind == "gamma-boost":
        return queue, kind
    window, spread = (1, 3) if kind == "contexts" else (0, random.choice((2, 4, 12)))
    boosts = [Fraction(random.randint(0, 4 * spread), 4) for _ in range(d ** (2 * window + 1))]
    boosts[random.randrange(len(boosts))] = min(boosts) + spread + 1  # so that it is not FCFS
    return queue, cb.Policy(boosts, window)


def run_case(seed: int, jobs: int) -> tuple[str, int, float, float]:
    """The outcome, how many wrong formulas held, the resolution, and its `deviations`."""
    try:
        run = cb.simulate(*random_case(seed), jobs=jobs, seed=seed)
    except cb.BadInput:
        return "past a limit", 0, 0, 0
    exact, found = float(run.exact_ratio), run.measurement
    off = 2 * min(run.resolution, 0.45)
    held = sum(run.against(exact * (1 + side * off)).verdict == "holds" for side in (-1, 1))
    outcome = str(run.verdict)
    if outcome == "undecided":
        outcome += ", with a number of jobs advised" if run.jobs_needed else ", for good"
    if outcome == "refuted" or held:
        print(f"seed {seed}: {outcome}, {held} wrong formulas held; {exact} against {found}")
    return outcome, held, run.resolution, found.deviations(exact)


if __name__ == "__main__":
    count = int(sys.argv[1]) if len(sys.argv) > 1 else 300
    jobs = int(sys.argv[2]) if len(sys.argv) > 2 else 20_000_000
    with ProcessPoolExecutor() as pool:
        results = list(pool.map(run_case, range(count), [jobs] * count))
    outcomes = Counter(outcome for outcome, *_ in results)
    for outcome, number in outcomes.most_common():
        print(f"{outcome}: {number} of {count} ({number / count:.0%})")
    wrong = sum(held for _, held, *_ in results)
    print(f"formulas wrong by twice the resolution that held: {wrong}")
    resolutions = [resolution for outcome, _, resolution, _ in results if outcome == "holds"]
    print(f"median resolution where it holds: {median(resolutions):.2%}")
    largest = max(row[3] for row in results if row[2] < 1)
    print(f"largest deviation, where 6 would refute: {largest:.1f} standard errors")
    sys.exit(1 if wrong or outcomes["refuted"] else 0)
