"""The exhaustive search for d = 2, M = 1: beside counting alone, the plain twin, and one core.

Then the large classes of reach 1, which are ranked without being listed.
"""

import json
from itertools import islice

from measure import command, timed

import counterboost as cb
from counterboost.paper.search.float_filter import FloatFilter
from counterboost.paper.search.ranking import exact_order
from counterboost.paper.search.shard import Cuts, Shard, run_shard

PLAIN_SAMPLE = 100_000

if __name__ == "__main__":
    workload, policies = cb.example("contextual").workload, cb.PolicyClass(2, 1, 3)
    float_filter = FloatFilter.of(workload, policies)
    run_shard(float_filter, Shard(()), Cuts(), budget=1)
    counted, counting = timed(lambda: run_shard(float_filter, Shard(()), Cuts(), 2**62, False))
    _, one = timed(lambda: cb.exhaust(workload, 1, 3, workers=1))
    order = exact_order(workload, policies)
    _, plain = timed(lambda: min(map(order, islice(policies, PLAIN_SAMPLE))))
    plain *= counted.policies / PLAIN_SAMPLE
    print(f"U = 3 in process, one core: {counted.policies:,} counted in {counting:.2f} s")
    print(f"  counted and compared in {one:.2f} s, {one / counting:.1f} times as long")
    print(f"  plain twin {plain:.0f} s, from its first {PLAIN_SAMPLE:,}: {plain / one:.0f} times")
    for reach in (3, 4):
        line = ("exhaust", "contextual", "--window", 1, "--reach", reach, "--json", "--workers")
        single, double = command(*line, 1), command(*line, 2)
        result = json.loads(double.output)
        print(f"U = {reach} as a process: {result['policies']:,} policies, {result['verdict']}")
        print(
            f"  best {result['best_ratio']}, ties {result['ties']}, gap {result['runner_up_gap']}"
        )
        print(f"  one core {single}; two {double}; gain {single.seconds / double.seconds:.2f}")
    for cap in ("2=1.08", "2=1", "1=0.43"):  # it binds; FCFS meets it exactly; few policies meet it
        free, capped = command(*line, 2), command(*line, 2, "--top", 10, "--at-most", cap)
        print(
            f"  the best 10 with {cap}: {capped}, {capped.seconds / free.seconds:.2f} times as long"
        )
    idle = command("exhaust", "exact-tie", "--window", 0, "--reach", 0)
    for name, window in (("three-types", 1), ("exact-tie", 2), ("setting-a", 1)):
        run = command("exhaust", name, "--window", window, "--reach", 1)
        beyond = run.seconds - idle.seconds
        print(f"{name}, window {window}, reach 1: {run}, of which {beyond:.2f} s beyond start-up")
