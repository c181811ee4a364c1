"""From an instance to the start of the raising procedure, by Lemmas 3 and 4."""

from dataclasses import dataclass

import numpy as np

from counterboost.outcomes import BadInput
from counterboost.paper.model.optimal import gamma_counterboost, n_star
from counterboost.paper.model.policy import Policy, Table
from counterboost.paper.model.transfer import check_affordable
from counterboost.paper.proof.basis import Basis
from counterboost.paper.proof.instance import Instance
from counterboost.paper.proof.perturb import Perturbed, build_basis, check_perturbed
from counterboost.paper.proof.raising import (
    ChooseQ,
    constant_q,
    largest_power_of_ten,
    predicted_step_count,
)
from counterboost.paper.proof.rationalise import check_rationalised, choose_digits, rationalise

MAX_STEPS = 100_000_000


@dataclass(frozen=True)
class Setup:
    """Both policies after Lemma 3 with n = `digits`, and the basis after Lemma 4."""

    instance: Instance
    n_star: Table
    digits: int
    rounded_start: Policy
    rounded_target: Policy
    perturbed: Perturbed
    predicted_step_count: int

    @property
    def basis(self) -> Basis:
        return self.perturbed.basis

    @property
    def reach(self) -> int:
        """No table on the way has a larger entry, for each floor moves in one direction only."""
        return max(self.rounded_start.reach, self.rounded_target.reach)

    @property
    def choose_q(self) -> ChooseQ:
        return largest_power_of_ten if self.instance.q is None else constant_q(self.instance.q)


def prepare(instance: Instance) -> Setup:
    """Apply both lemmas and check their conclusions; raises `Refuted` if one fails."""
    start, workload = instance.require_policy(), instance.workload
    if workload is not None:
        optimal, target = n_star(workload), gamma_counterboost(workload)
    elif instance.target is not None:
        target = Policy(instance.target)
        optimal = target.table
    else:
        raise BadInput(f"{instance.name} needs a [workload], or a target under [replay]")
    reach = max(start.reach, target.reach)
    if workload is not None and workload.exact is not None:
        check_affordable(workload.exact, start.contexts, reach)
    _check_step_count(_least_step_count(start, optimal), "at least ")

    digits = choose_digits(instance.digits, start, target)
    rounded_start, rounded_target = rationalise(start, digits), rationalise(target, digits)
    wide_target = rounded_target.widened(start.window)
    perturbed = build_basis(rounded_start, wide_target, instance.shift)
    steps = predicted_step_count(perturbed.basis)
    _check_step_count(steps)

    check_rationalised(start, rounded_start)
    check_rationalised(target, rounded_target)
    check_perturbed(rounded_start, wide_target, perturbed.basis)
    return Setup(instance, optimal, digits, rounded_start, rounded_target, perturbed, steps)


def _least_step_count(start: Policy, optimal: Table) -> int:
    """Each step changes one entry of N by at most 1. This is known before the lemmas are run."""
    types = list(start.contexts.job_types)
    wanted = np.array(optimal, np.int32)[types][:, types]
    return int(abs(start.circle.floors().clip(0) - wanted).sum(dtype="int64"))


def _check_step_count(steps: int, qualifier: str = "") -> None:
    if steps > MAX_STEPS:
        raise BadInput(f"this replay takes {qualifier}{steps:,} steps; the limit is {MAX_STEPS:,}")
