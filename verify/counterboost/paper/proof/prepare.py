"""From an instance to the start of the raising procedure, by Lemmas 3 and 4."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from flint import fmpq

from counterboost.outcomes import BadInput
from counterboost.paper.model.optimal import gamma_counterboost, n_star
from counterboost.paper.model.policy import Policy, Table
from counterboost.paper.model.transfer import check_affordable
from counterboost.paper.proof.basis import Basis
from counterboost.paper.proof.instance import Instance
from counterboost.paper.proof.lookahead import HeapLookahead, LiteralLookahead
from counterboost.paper.proof.parts import PARTS
from counterboost.paper.proof.perturb import (
    Perturbation,
    Perturbed,
    build_basis,
    check_perturbed,
    choose_shift,
    perturbation_of,
)
from counterboost.paper.proof.raising import (
    ChooseQ,
    any_q,
    constant_q,
    largest_power_of_ten,
    predicted_step_count,
    raise_boosts,
)
from counterboost.paper.proof.rationalise import check_rationalised, choose_digits, rounded
from counterboost.paper.proof.state import Step

MAX_STEPS = 100_000_000


class Recipe(NamedTuple):
    """The pieces of the proof that `parts` may replace, each as the paper has it."""

    digits: Callable[..., int] = choose_digits
    perturbation: Callable[..., Perturbation] = perturbation_of
    is_independent: bool = True
    shift: Callable[..., fmpq] = choose_shift
    q: int | None = None
    """A q to take even outside the paper's bounds."""
    steps: Callable[[Iterable[Step]], Iterator[Step]] = iter

    @classmethod
    def without(cls, part: str | None) -> "Recipe":
        return cls() if part is None else PARTS[part].alter(cls())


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
    without: str | None = None
    """The part of the proof that is left out, if one is."""
    target: Policy | None = None
    """Before Lemma 3. A pickle of an earlier release lacks it."""

    @property
    def basis(self) -> Basis:
        return self.perturbed.basis

    @property
    def reach(self) -> int:
        """No table on the way has a larger entry, for each floor moves in one direction only."""
        return max(self.rounded_start.reach, self.rounded_target.reach)

    @property
    def choose_q(self) -> ChooseQ:
        if (q := Recipe.without(self.without).q) is not None:
            return any_q(fmpq(q))
        return largest_power_of_ten if self.instance.q is None else constant_q(self.instance.q)

    def steps(self, literal: bool = False) -> Iterator[Step]:
        """The procedure from here, with nothing checked."""
        lookahead = LiteralLookahead if literal or not self.basis.is_independent else HeapLookahead
        return Recipe.without(self.without).steps(
            raise_boosts(self.basis, self.choose_q, lookahead)
        )

    def check_lemmas(self) -> None:
        """Raises `Refuted` if a conclusion of Lemma 3 or 4 fails."""
        start, target = self.instance.require_policy(), self.target or given_target(self.instance)
        check_rationalised(start, self.rounded_start)
        check_rationalised(target, self.rounded_target, "b*")
        check_perturbed(self.rounded_start, self.rounded_target.widened(start.window), self.basis)


def given_target(instance: Instance) -> Policy:
    if instance.workload is not None:
        return gamma_counterboost(instance.workload)
    if instance.target is None:
        raise BadInput(f"{instance.name} needs a [workload], or a target under [replay]")
    return Policy(instance.target)


def prepare(instance: Instance) -> Setup:
    """Apply both lemmas and check their conclusions; raises `Refuted` if one fails."""
    setup = apply_lemmas(instance)
    setup.check_lemmas()
    return setup


def apply_lemmas(instance: Instance, without: str | None = None) -> Setup:
    start, workload, target = instance.require_policy(), instance.workload, given_target(instance)
    optimal = target.table if workload is None else n_star(workload)
    reach = max(start.reach, target.reach)
    if workload is not None and workload.exact is not None:
        check_affordable(workload.exact, start.contexts, reach)
    _check_step_count(_least_step_count(start, optimal), "at least ")

    recipe = Recipe.without(without)
    digits = recipe.digits(instance.digits, start, target)  # Lemma 3
    rounded_start, rounded_target = rounded(start, digits), rounded(target, digits)
    both = rounded_start, rounded_target.widened(start.window)
    perturbed = build_basis(*both, instance.shift, recipe.perturbation, recipe.shift)  # Lemma 4
    perturbed.basis.is_independent = recipe.is_independent
    steps = predicted_step_count(perturbed.basis)
    _check_step_count(steps)
    return Setup(
        instance, optimal, digits, rounded_start, rounded_target, perturbed, steps, without, target
    )


def _least_step_count(start: Policy, optimal: Table) -> int:
    """Each step changes one entry of N by at most 1. This is known before the lemmas are run."""
    types = list(start.contexts.job_types)
    wanted = np.array(optimal, np.int32)[types][:, types]
    return int(abs(start.circle.floors().clip(0) - wanted).sum(dtype="int64"))


def _check_step_count(steps: int, qualifier: str = "") -> None:
    if steps > MAX_STEPS:
        raise BadInput(f"this replay takes {qualifier}{steps:,} steps; the limit is {MAX_STEPS:,}")
