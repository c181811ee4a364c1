"""How often the intervals cover, and the warnings fire, on seeded logs whose truth is known.

`python benchmarks/reliability.py [LOGS]` prints the tables of docs/real-queues.md.
"""

import sys
from collections import Counter
from concurrent.futures import ProcessPoolExecutor
from itertools import product

import numpy as np

import counterboost as cb
from counterboost.practice.advice.reliability import Assessment

LOGS = int(sys.argv[1]) if len(sys.argv) > 1 else 400
SEEDS = range(100, 100 + LOGS)  # the first hundred served to choose the thresholds
CHANCES, MEANS = (0.7, 0.3), np.array([0.5, 2])
LIGHT = {
    "exponential": (cb.exponential, lambda random, mean: random.exponential(mean)),
    "gamma": (lambda mean: cb.gamma(2, mean=mean), lambda random, mean: random.gamma(2, mean / 2)),
    "uniform": (
        lambda mean: cb.uniform(0, 2 * mean),
        lambda random, mean: random.uniform(0, 2 * mean),
    ),
}
HEAVY = {
    "Weibull 0.5": lambda random, mean: mean * random.weibull(0.5, len(mean)),
    "Pareto 2.5": lambda random, mean: mean * (1 + random.pareto(2.5, len(mean))),
    "Pareto 3": lambda random, mean: mean * (1 + random.pareto(3, len(mean))),
    "lognormal, σ = 1": lambda random, mean: mean * random.lognormal(0, 1, len(mean)),
}


def log_of(draw, jobs, *seed):
    random = np.random.default_rng(seed)
    types = random.choice(2, jobs, p=CHANCES)
    return draw(random, MEANS[types]).round(4), types


def coverage(setting):
    name, load, by_rate = setting
    law, draw = LIGHT[name]
    truth, seen = cb.RealQueue(load, list(zip(CHANCES, map(law, MEANS)))), Counter()
    decay, ratio = float(truth.decay_rate), float(cb.optimal_ratio(truth))
    given = {"arrival_rate": truth.arrival_rate} if by_rate else {"load": load}
    for seed in SEEDS:
        try:
            queue = cb.RealQueue.from_samples(*log_of(draw, 5000, seed, round(100 * load)), **given)
        except cb.BadInput:  # the measured load is above 1, and there is no interval
            seen.update(flagged=1, either=1, warned=1)
            continue
        found = (assessment := Assessment(queue)).bootstrap(seed)
        covers = found.decay_rate[0] <= decay <= found.decay_rate[1]
        seen.update(covers=covers, flagged=not found.reliable, either=covers or not found.reliable)
        seen.update(
            ratio=found.ratio[0] <= ratio <= found.ratio[1], warned=bool(assessment.warnings())
        )
    shares = (
        f"{seen[key] / LOGS:.0%}" for key in ("covers", "flagged", "either", "ratio", "warned")
    )
    return " | ".join(("", name, str(load), "arrival rate" if by_rate else "load", *shares, ""))


def share_warned(words, logs, **given):
    queues = (cb.RealQueue.from_samples(*log, **given) for log in logs)
    return f"{np.mean([words in ' '.join(Assessment(queue).warnings()) for queue in queues]):.0%}"


def heavy(name):
    shares = []
    for load in (0.5, 0.8, 0.95):
        logs = (log_of(HEAVY[name], 10_000, seed, round(100 * load)) for seed in SEEDS)
        shares.append(share_warned("heavy-tailed", logs, load=load))
    return " | ".join(("", name, *shares, ""))


def drift(kind):
    def logs():
        for seed in SEEDS:
            sizes, types = log_of(LIGHT["exponential"][1], 4000, seed)
            yield np.where((types == kind) & (np.arange(4000) >= 2000), 2 * sizes, sizes), types

    return f"type {kind + 1} doubles half-way: {share_warned('halves', logs(), load=0.8)}"


if __name__ == "__main__":
    with ProcessPoolExecutor() as pool:
        for title, work, settings in (
            ("sizes, load, given by; covers, marked, either, ratio covers, any warning", coverage,
             product(LIGHT, (0.3, 0.5, 0.8, 0.95), (False, True))),
            ("a warning of heavy tails, at loads 0.5, 0.8 and 0.95", heavy, HEAVY),
            ("a warning that the halves disagree", drift, (0, 1)),
        ):  # fmt: skip
            print(title)
            for row in pool.map(work, settings):
                print(row.strip(), flush=True)
