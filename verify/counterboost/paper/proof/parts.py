"""The proof with one thing altered, so that a reader sees a check fail.

Each alteration takes the paper's `Recipe`, and puts something else in place of one of its pieces.
This file loads no arithmetic, for `--help` lists the parts from it.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from typing import TYPE_CHECKING, NamedTuple

from counterboost.outcomes import unknown

if TYPE_CHECKING:
    from counterboost.paper.proof.prepare import Recipe
    from counterboost.paper.proof.state import Step


class Part(NamedTuple):
    """`instead` finishes the sentence "This run …". `purpose` says why the proof is as it is."""

    instead: str
    purpose: str
    alter: Callable[[Recipe], Recipe]
    is_planted: bool = False
    """Whether this is a fault that we plant, and not a choice of the paper's that is left out."""
    goes_on: bool = False
    """Whether the steps are still taken once a lemma has failed."""


def _without_roots(paper: Recipe) -> Recipe:
    return paper._replace(
        perturbation=lambda *given: replace(paper.perturbation(*given), scale=0),
        is_independent=False,
    )


def _with_primes_reversed(paper: Recipe) -> Recipe:
    return paper._replace(
        perturbation=lambda policy, primes, root: paper.perturbation(policy, primes[::-1], root)
    )


def _never_fixing(steps: Iterable[Step]) -> Iterator[Step]:
    """The first step reaches a target, and is already wrong."""
    step = next(iter(steps))
    yield step._replace(after=step.before._replace(lift=step.after.lift))


def _never_clearing(steps: Iterable[Step]) -> Iterator[Step]:
    """The steps up to the first that follows a crossing, in which both distances keep its qε."""
    last_q = None
    for step in steps:
        if last_q and step.to_crossing:
            extra = step.before.basis.nudge(last_q)
            i_a, i_c = (
                x._replace(length=x.length + extra) for x in (step.to_target, step.to_crossing)
            )
            yield step._replace(after=step.after.raised(extra), to_target=i_a, to_crossing=i_c)
            return
        yield step
        last_q = step.q


PARTS = {
    "roots": Part(
        "adds no square roots in Lemma 4, and does not ask that the boosts be independent",
        "Independent boosts never tie. So only one thing happens in a step, and the Single Swap "
        "Theorem covers only one change at a time.",
        _without_roots,
    ),
    "order": Part(
        "gives the larger boosts the smaller roots in Lemma 4",
        "A gap that is a whole number must grow a little. If it shrinks, its floor falls and N "
        "changes.",
        _with_primes_reversed,
    ),
    "shift": Part(
        "does not lift the targets above the start in Lemma 4",
        "The paper speaks of raising boosts, so each must start below its target. Adding one "
        "constant to all the targets ensures that, and changes no gap.",
        lambda paper: paper._replace(shift=lambda *_: 0),
        goes_on=True,
    ),
    "epsilon": Part(
        "takes q = 0, so that a crossing stops just as its gap is a whole number",
        "At a whole number, only one of the pair's two floors has changed. Going on by qε changes "
        "the other too. Otherwise that one would change together with the next pair's floor.",
        lambda paper: paper._replace(q=0),
    ),
    "bound": Part(
        "takes q = 1, whatever room there is for qε",
        "qε must be so small that no other floor changes, and no boost reaches its target.",
        lambda paper: paper._replace(q=1),
    ),
    "digits": Part(
        "rounds the boosts to whole numbers in Lemma 3, and not to enough decimal places",
        "Rounding must move every gap by less than its distance from a whole number. Otherwise N "
        "changes, and the rest of the proof is about another policy.",
        lambda paper: paper._replace(digits=lambda *_: 0),
        is_planted=True,
    ),
    "fixing": Part(
        "leaves a context in W⁺ when it reaches its target",
        "A boost must stop at its target. Only then is each target's dimension unused while its "
        "context rises, which (i4) and (i5) rely on.",
        lambda paper: paper._replace(steps=_never_fixing),
        is_planted=True,
    ),
    "clearing": Part(
        "measures I_a and I_c from where a crossing was, before qε was added",
        "Each distance must hold −qε, so that the next step takes qε out again. Then one ε is a "
        "new dimension at every crossing, and a boost stops exactly at its target.",
        lambda paper: paper._replace(steps=_never_clearing),
        is_planted=True,
    ),
}


def checked_part(name: object) -> str | None:
    if name is not None and str(name) not in PARTS:
        raise unknown("part of the proof", str(name), PARTS)
    return None if name is None else str(name)


def how_altered(part: str) -> str:
    return f"with the planted fault '{part}'" if PARTS[part].is_planted else f"without '{part}'"


def to_see(part: str) -> str:
    """For the end of a refusal."""
    return f'. To see what would go wrong, use `replay --without {part}`, or without="{part}"'
