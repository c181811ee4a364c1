"""What each command prints under --json. Keys may be added, but never renamed or removed."""

from __future__ import annotations

from dataclasses import asdict
from math import isfinite
from typing import TYPE_CHECKING, Any

from counterboost.exact.convert import Number, real
from counterboost.outcomes import Refuted
from counterboost.paper.model.policy import Policy
from counterboost.paper.search.question import NONE_MEETS

if TYPE_CHECKING:
    from counterboost.claims.verification import Verification
    from counterboost.falsification.falsify import Hunt
    from counterboost.paper.audit.replay import Replay
    from counterboost.paper.proof.state import Event
    from counterboost.paper.search.exhaust import Exhaustion
    from counterboost.practice.advice.rivals import Comparison
    from counterboost.practice.simulation.agreement import Estimate, Measurement
    from counterboost.practice.simulation.percentiles import Percentiles
    from counterboost.practice.simulation.simulation import Simulation

Json = dict[str, Any]


def number(value: Number | None) -> Json | None:
    if value is None:
        return None
    exact = real(value).rational()
    return {"exact": None if exact is None else str(exact), "decimal": real(value).decimal(30)}


def step(event: Event) -> Json:
    """As in a certificate."""
    if event.fixed is None:
        return {"event": "target", "context": event.rising}
    return {"event": "crossing", "rising": event.rising, "fixed": event.fixed, "k": event.k}


def policy(value: Policy) -> Json:
    boosts = list(map(number, value.values))
    return {"window": value.window, "boosts": boosts, "contexts": value.contexts.names}


def replay(result: Replay, with_steps: bool, numbers: range | None = None) -> Json:
    """With `numbers`, only those steps are listed, and each has its own."""
    failure, setup = result.failure, result.setup
    output: Json = {
        "verdict": result.verdict,
        "evidence": "checked",
        "step_count": result.step_count,
        "ratio": number(result.ratio),
        "optimal_ratio": number(result.optimal_ratio),
        "prefactors": result.prefactors,
        "stand_in": result.stand_in and list(map(number, result.stand_in.transforms)),
        "without": result.without,
        "also_in_sympy": result.also_in_sympy,
    }
    if setup is not None:
        output |= {"n_star": setup.n_star, "digits": setup.digits}
        output["shift"] = number(setup.perturbed.shift)
    if isinstance(failure, Refuted):
        output["failure"] = {
            "step": failure.step,
            "claim": failure.claim,
            "witness": failure.witness,
        }
    elif failure is not None:
        output["reason"] = str(failure)
    if with_steps:
        output["steps"] = [
            ({} if numbers is None else {"step": each.number})
            | step(each.event)
            | {"effect": each.effect}
            | ({} if each.ratio is None else {"ratio": number(each.ratio)})
            for each in result.passed_steps()
            if numbers is None or each.number in numbers
        ]
    return output


def verification(result: Verification) -> Json:
    claims = [
        {
            "id": claim.id,
            "verdict": claim.verdict,
            "evidence": claim.evidence,
            "covered": claim.covered,
            "statement": claim.claim.statement,
            "place": claim.claim.place,
            "depends_on": claim.claim.depends_on,
            "proved_parts": list(claim.proved_parts),
            "checked_parts": claim.checked_parts,
            "prover": claim.prover,
            "theorem": claim.theorem,
        }
        for claim in result.claims
    ]
    return {
        "verdict": result.verdict,
        "claims": claims,
        "trusted": result.trusted,
        "coq_version": result.coq_version,
    }


def exhaustion(result: Exhaustion) -> Json:
    ratios = ("best_ratio", "optimal_ratio", "champion_ratio", "worst_ratio", "runner_up_ratio")
    return {
        "verdict": result.verdict,
        "evidence": "exhausted",
        "policies": result.policies,
        **{key: number(getattr(result, key)) for key in (*ratios, "runner_up_gap")},
        "ties": result.ties,
        "contains_optimal": result.contains_optimal,
        "best": result.best and policy(result.best),
        "worst": result.worst and policy(result.worst),
        "top": [policy(x) | {"ratio": number(y)} for x, y in zip(result.top, result.top_ratios)],
        "at_most": {name: number(cap) for name, cap in result.at_most},
        "contexts_help": result.contexts_help,
        "by_overlap": result.by_overlap,
    } | ({} if result.best else {"reason": NONE_MEETS})


def hunt(result: Hunt) -> Json:
    keys = ("verdict", "evidence", "statement", "tried", "witness", "coverage", "covered")
    return {key: getattr(result, key) for key in keys}


def comparison(result: Comparison) -> Json:
    queue = result.queue
    edges, intervals = queue.bucket_edges, result.bootstrap
    return {
        "types": queue.type_names,
        "probabilities": list(map(number, queue.probabilities)),
        "mean_sizes": [number(mean) for mean, _ in queue.moments],
        "bucket_edges": None if edges is None else list(map(number, edges)),
        "bootstrap": intervals and {"evidence": "statistical"} | asdict(intervals),
        "warnings": result.warnings,
        "load": number(queue.load),
        "decay_rate": number(queue.decay_rate),
        "fcfs_prefactor": number(queue.fcfs_prefactor),
        "workload_prefactor": number(queue.workload_prefactor),
        "transforms": list(map(number, queue.transforms)),
        "boosts": list(map(number, result.boosts)),
        "n_star": result.n_star,
        "ratios": {name: number(ratio) for name, ratio in result.ratios.items()},
        "ratios_by_type": list(map(number, result.ratios_by_type)),
        "ratios_by_size": result.ratios_by_size,
        "time_saved": number(result.time_saved),
        "held_out_ratio": result.held_out_ratio,
        "not_held_out": result.not_held_out,
    }


def simulation(result: Simulation) -> Json:
    def finite(value: float) -> float | None:
        return value if isfinite(value) else None

    def estimate(value: Estimate | Measurement) -> Json:
        return {key: finite(x) for key, x in value._asdict().items()}

    def percentiles(table: Percentiles) -> Json:
        return {
            level: {"policy": estimate(x.policy), "fcfs": estimate(x.fcfs)}
            for level, x in table.items()
        }

    return {
        "verdict": result.verdict,
        "evidence": "simulated",
        "exact_ratio": number(result.exact_ratio),
        "compared_with": "simulated FCFS" if result.fcfs_limit is None else "c_FCFS",
        "jobs": result.jobs,
        "seed": result.seed,
        "importance_sampling": result.importance_sampling,
        "settling_time": finite(result.settling_time),
        "resolution": finite(result.resolution),
        "measurement": estimate(result.measurement),
        "advice": result.advice,
        "jobs_needed": result.jobs_needed,
        "types": result.type_names,
        "percentiles": percentiles(result.percentiles),
        "percentiles_by_type": list(map(percentiles, result.percentiles_by_type)),
        "tail": [
            {
                "time": time,
                "policy": estimate(own),
                "fcfs": estimate(fcfs),
                "ratio": estimate(ratio),
            }
            for time, own, fcfs, ratio in result.points
        ],
    }
