"""A claim, the instances on which it is checked, and the result."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace

from counterboost.examples import example
from counterboost.outcomes import (
    Evidence,
    HasVerdict,
    Progress,
    Refuted,
    Undecided,
    Verdict,
    count_of,
)
from counterboost.paper.audit.replay import Replay, replay
from counterboost.paper.model.workload import Workload
from counterboost.paper.proof.instance import Instance

BUILT_IN = (
    *("paper-example", "exact-tie", "contextual", "irrational", "three-types", "wide-window"),
    "contextual-queue",
)
BUILT_IN_MARK = " (built-in)"
LITERAL_UP_TO = 1000
"""Contexts times steps, up to which a replay is also run by the literal path."""


@dataclass
class Subject:
    """The user's instance, or with none the built-in ones. All claims share their replays."""

    own: Instance | None = None
    thorough: bool = False
    replayed: list[Replay] = field(default_factory=list)
    progress: Progress | None = None
    workers: int = 1
    fell_back: bool = field(default=False, init=False)

    def instances(self, suits: Callable[[Instance], bool], *names: str) -> list[Instance]:
        """The user's instance if it suits a check, and otherwise the built-in ones that do."""
        if self.own is not None and suits(self.own):
            return [self.own]
        self.fell_back = self.own is not None
        return [instance for instance in map(example, names or BUILT_IN) if suits(instance)]

    def workloads(self, suits: Callable[[Workload], bool], *names: str) -> list[Workload]:
        chosen = self.instances(lambda x: x.workload is not None and suits(x.workload), *names)
        return [instance.require_workload() for instance in chosen]

    def replays(self, claim: str) -> list[Replay]:
        """The replays, unless one failed on this claim or stopped before its end."""
        if not self.replayed:
            self.replayed = [
                _replay_both_ways(x, self.progress) for x in self.instances(lambda _: True)
            ]
        for result in self.replayed:
            if isinstance(failure := result.failure, Refuted) and failure.claim == claim:
                raise Refuted(claim, f"{failure.witness}, in {result.instance.name}", failure.step)
        for result in self.replayed:
            if result.verdict is not Verdict.HOLDS:
                raise Undecided(f"the replay of {result.instance.name} stopped: {result.failure}")
        return self.replayed

    def steps_checked(self, claim: str) -> str:
        return count_of(sum(result.step_count for result in self.replays(claim)), "step")


def _replay_both_ways(instance: Instance, progress: Progress | None) -> Replay:
    fast = replay(instance, progress=progress)
    size = instance.require_policy().contexts.count * fast.step_count
    if fast.verdict is Verdict.HOLDS and size <= LITERAL_UP_TO:
        return replay(instance, literal=True)
    return fast


@dataclass(frozen=True)
class Claim:
    """`check` says what it covered, or raises `Refuted`, `Undecided` or `Unexamined`.

    `evidence` is what a pass is worth: `proved` only if the claim's obligations cover all of it.
    Otherwise `gap` says what is left to the reader. `parts` checks pieces of the claim exactly,
    whatever its own evidence, and says what each covered.
    """

    id: str
    statement: str
    place: str
    depends_on: tuple[str, ...]
    evidence: Evidence
    check: Callable[[Subject], str]
    gap: str = ""
    parts: Callable[[Subject], tuple[str, ...]] = lambda _: ()


class Unexamined(Exception):
    """Nothing could be run for or against the claim, so it is assumed."""


@dataclass(frozen=True)
class ClaimResult(HasVerdict):
    """`covered` is the witness or the reason when the verdict is not `holds`.

    `proved_parts` are Z3's obligations. `theorem` names the Coq theorem, if one proved the claim.
    """

    claim: Claim
    verdict: Verdict
    evidence: Evidence
    covered: str
    proved_parts: Mapping[str, str]
    theorem: str | None = None
    checked_parts: tuple[str, ...] = ()

    @property
    def id(self) -> str:
        return self.claim.id

    @property
    def used_built_in(self) -> bool:
        """Whether the user's instance did not suit the check, so that built-in ones were used."""
        return self.covered.endswith(BUILT_IN_MARK)

    @property
    def prover(self) -> str | None:
        if self.evidence is not Evidence.PROVED:
            return None
        return "z3" if self.theorem is None else "coq"

    def failed(self, verdict: Verdict, why: str) -> "ClaimResult":
        evidence = Evidence.CHECKED if self.evidence is Evidence.PROVED else self.evidence
        return replace(self, verdict=verdict, evidence=evidence, covered=why, theorem=None)
