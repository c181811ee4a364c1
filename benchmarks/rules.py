"""`rule_ratio` at its longest reaches, with the check that the rule is an order."""

import resource
from concurrent.futures import ProcessPoolExecutor

from measure import timed

import counterboost as cb


def gamma_counterboost_as_a_rule(means: tuple[float, ...], load: float) -> str:
    queue = cb.RealQueue(load, [(f"1/{len(means)}", cb.exponential(mean)) for mean in means])
    table = cb.n_star(queue)
    reach = max(map(max, table))

    def passes(types: tuple[int, ...], distance: int) -> bool:
        return distance <= table[types.newer - 1][types.older - 1]

    digits, seconds = timed(lambda: cb.rule_ratio(queue, passes, reach).evalf(30))
    if digits != cb.optimal_ratio(queue).evalf(30):
        raise SystemExit("the rule's ratio is not γ-CounterBoost's")
    megabytes = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024
    return f"{len(means)} types, reach {reach}: {seconds:.1f} s, {megabytes:.0f} MB"


if __name__ == "__main__":
    for case in (((1, 4.35), 0.9), ((1, 2, 3), 0.9)):
        with ProcessPoolExecutor(1) as alone:  # so that each has its own peak of memory
            print(alone.submit(gamma_counterboost_as_a_rule, *case).result())
