"""The answer for a real queue, in a few sentences for someone who must decide."""

from collections.abc import Sequence
from math import inf, isfinite

from counterboost.exact.convert import real
from counterboost.outcomes import Verdict
from counterboost.practice.advice.halves import did_harm, ratio_text
from counterboost.practice.advice.rivals import Comparison
from counterboost.practice.simulation.agreement import (
    DIFFERS_BEYOND,
    USEFUL,
    Estimate,
    would_have_shown,
)
from counterboost.practice.simulation.percentiles import Percentile
from counterboost.practice.simulation.simulation import Simulation
from counterboost.views.wording import Facts

ASSUMPTIONS = (
    "This assumes one server, Poisson arrivals, and sizes that are service times. Most logs record "
    "latency, which includes the wait, and for such a log the answer is wrong."
)
MOST_NAMED = 6
BY_TYPE_HEADER = "jobs", "tail under γ-CounterBoost / under FCFS"
BY_TYPE_IN_WORDS = (
    "A type whose ratio is above 1 has more very late jobs, and so pays for the gain."
)
PERCENTILE_HEADER = "jobs", "percentile", "policy", "FCFS", "change"


def _type_names(result: Comparison) -> Sequence[str]:
    return result.queue.names or [f"type {name}" for name in result.queue.type_names]


def rows_by_type(result: Comparison) -> list[tuple[str, str]]:
    ratios = result.ratios["counterboost"], *result.ratios_by_type
    return [
        (name, real(x).decimal(6)) for name, x in zip(("all jobs", *_type_names(result)), ratios)
    ]


def _rule(result: Comparison) -> str:
    queue, names = result.queue, _type_names(result)
    boosts = "in the table below"
    if queue.types <= MOST_NAMED:
        boosts = ", ".join(f"{real(b).fixed(4)} for {x}" for x, b in zip(names, result.boosts))
    return (
        "Number the jobs as they arrive, and serve the waiting job with the lowest number minus "
        f"boost. The boosts are {boosts}."
    )


def _gain(result: Comparison) -> str:
    ratio, saved = float(real(result.ratios["counterboost"])), real(result.time_saved).decimal(4)
    return (
        f"The ratio to FCFS is {ratio_text(ratio)}. That is the share of very late jobs that "
        "remains, and not a speed-up: each high percentile of the response time falls by about "
        f"{saved}, in the unit of the sizes. `counterboost simulate` gives the percentiles "
        "themselves."
    )


def _trial(result: Comparison) -> str:
    if result.held_out_ratio is None:
        return f"The boosts could not be tried on other jobs, because {result.not_held_out}."
    harm = " That is above 1, so there they did harm: FCFS would have been better."
    return (
        "Boosts chosen from the first half of the log give a ratio of "
        f"{ratio_text(result.held_out_ratio)} on the second half."
        f"{harm * did_harm(result.held_out_ratio)}"
    )


def advice(result: Comparison) -> list[str]:
    """Paragraphs: what to deploy, what it buys, and what it assumes."""
    if not any(map(any, result.n_star)):
        first = ["Keep FCFS: under the best boosts, no job would ever pass another."]
    else:
        first = [_rule(result), _gain(result)]
        if result.bootstrap is not None:
            first[1] += f" {_trial(result)}"
    if result.warnings:
        first[0] += " But first read the warnings at the end."
    return [*first, ASSUMPTIONS]


def _with_error(time: Estimate) -> str:
    if isfinite(time.error):
        return f"{time.value:.4g} ± {float(f'{time.error:.2g}'):g}"
    return "too few seen"


def _change(times: Percentile) -> str:
    is_known = isfinite(times.policy.error + times.fcfs.error) and times.fcfs.value > 0
    return f"{times.policy.value / times.fcfs.value - 1:+.1%}" if is_known else ""


def percentile_rows(run: Simulation) -> list[tuple[str, ...]]:
    groups = [("all", run.percentiles), *zip(run.type_names, run.percentiles_by_type)]
    return [
        (name * (level == "50"), level, *map(_with_error, times), _change(times))
        for name, table in groups[: 1 if len(groups) == 2 else None]
        for level, times in table.items()
    ]


def simulation_facts(run: Simulation) -> Facts:
    found = run.measurement
    method = f"{'with' if run.importance_sampling else 'without'} importance sampling"
    simulated = "too few late jobs were seen"
    if isfinite(found.noise):
        simulated = f"{found.ratio:.4f} ± {2 * found.noise * found.ratio:.4f} (95%)"
    settled = f"from t = {run.settling_time:.4g} on, the true ratio is within 0.1% of its limit"
    if run.settling_time > run.time_limit:
        settled = "the ratio may near its limit only at times too late to simulate"
    facts = [
        ("run", f"{run.jobs:,} jobs, seed {run.seed}, {method}"),
        ("simulated ratio", f"{simulated}, pooled over t = {found.start:.4g} to {found.end:.4g}"),
        (
            "exact limit",
            "no formula" if run.exact_ratio is None else real(run.exact_ratio).fixed(6),
        ),
        ("settled", settled),
    ]
    if found.bias == inf:
        facts.pop()
    if run.fcfs_limit is not None:
        why = (
            "No job ever passes another, so this policy is FCFS. The ratio is that of its "
            f"simulated tail to c_FCFS·e^(−γt), where c_FCFS = {run.fcfs_limit.prefactor:.6g}."
        )
        facts.insert(1, ("compared", why))
    if run.resolution < 1:
        facts.append(("resolution", would_have_shown(run.resolution)))
    return facts


def simulation_meaning(run: Simulation) -> str:
    if run.verdict is Verdict.HOLDS:
        return f"simulated, not proved; {would_have_shown(run.resolution)}"
    if run.verdict is Verdict.REFUTED:
        return f"the exact ratio is over {DIFFERS_BEYOND:g} standard errors off, beyond any bias"
    if run.measurement.bias == inf:
        return str(run.advice)
    if run.resolution <= USEFUL:
        return f"the two ratios neither agree nor clearly differ; {run.advice}"
    return f"an error of {USEFUL:.0%} might not have shown; {run.advice}"
