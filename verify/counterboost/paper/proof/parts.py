"""The parts of the proof that can be taken out, so that a reader sees what each is for."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from counterboost.outcomes import unknown
from counterboost.paper.proof.basis import EPSILON
from counterboost.paper.proof.state import Step


class Part(NamedTuple):
    """`instead` finishes the sentence "This run …". `purpose` says why the proof has the part."""

    instead: str
    purpose: str


PARTS = {
    "digits": Part(
        "rounds the boosts to whole numbers in Lemma 3, and not to enough decimal places",
        "Rounding must move every gap by less than its distance from a whole number. Otherwise N "
        "changes, and the rest of the proof is about another policy.",
    ),
    "roots": Part(
        "adds no square roots in Lemma 4, and does not ask that the boosts be independent",
        "Independent boosts never tie. So only one thing happens in a step, and the Single Swap "
        "Theorem covers only one change at a time.",
    ),
    "order": Part(
        "gives the larger boosts the smaller roots in Lemma 4",
        "A gap that is a whole number must grow a little. If it shrinks, its floor falls and N "
        "changes.",
    ),
    "shift": Part(
        "does not lift the targets above the start in Lemma 4",
        "The procedure only raises boosts, so each must start below its target. Adding one "
        "constant to all the targets ensures that, and changes no gap.",
    ),
    "epsilon": Part(
        "takes q = 0, so that a crossing stops just as its gap is a whole number",
        "At a whole number, only one of the pair's two floors has changed. Going on by qε changes "
        "the other too. Otherwise that one would change together with the next pair's floor.",
    ),
    "bound": Part(
        "takes q = 1, whatever room there is for qε",
        "qε must be so small that no other floor changes, and no boost reaches its target.",
    ),
    "fixing": Part(
        "leaves a context in W⁺ when it reaches its target",
        "A boost must stop at its target. Only then is each target's dimension unused while its "
        "context rises, which (i4) and (i5) rely on.",
    ),
    "clearing": Part(
        "measures I_a and I_c from where a crossing was, before qε was added",
        "Each distance must hold −qε, so that the next step takes qε out again. Then one ε is a "
        "new dimension at every crossing, and a boost stops exactly at its target.",
    ),
}


def checked_part(name: object) -> str | None:
    if name is not None and str(name) not in PARTS:
        raise unknown("part of the proof", str(name), PARTS)
    return None if name is None else str(name)


def to_see(part: str) -> str:
    """For the end of a refusal."""
    return f'. To see what would go wrong, use `replay --without {part}`, or without="{part}"'


def altered(steps: Iterable[Step], without: str | None) -> Iterator[Step]:
    """The steps of a procedure that lacks this part, up to the first that differs."""
    for step in steps:
        before, basis = step.before, step.before.basis
        if without == "fixing":
            yield step._replace(after=before._replace(lift=step.after.lift))
            return
        if without == "clearing" and (last_q := before.lift[EPSILON]) and step.to_crossing:
            extra = basis.multiple(last_q, EPSILON)
            i_a, i_c = (
                x._replace(length=x.length + extra) for x in (step.to_target, step.to_crossing)
            )
            yield step._replace(after=step.after.raised(extra), to_target=i_a, to_crossing=i_c)
            return
        yield step
