"""A claim, the instances on which it is checked, and the result."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import KW_ONLY, dataclass, field, replace
from typing import Any, Literal, NamedTuple, SupportsIndex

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
from counterboost.paper.provers.obligations.obligation import Obligation

BUILT_IN = (
    *("paper-example", "exact-tie", "contextual", "irrational", "three-types", "wide-window"),
    "contextual-queue",
)
LITERAL_REPLAY_WORK = 1000
"""Contexts times steps, up to which a replay is also run by the literal path."""


@dataclass
class CheckInputs:
    """What the checks run on: the user's instance or the built-in ones, and their replays."""

    own: Instance | None = None
    thorough: bool = False
    replayed: list[Replay] = field(default_factory=list)
    progress: Progress | None = None
    workers: int = 1
    used_built_in: bool = field(default=False, init=False)
    """Whether the check that is running has put built-in instances in place of the user's."""

    def instances(self, suits: Callable[[Instance], bool], *names: str) -> list[Instance]:
        """The user's instance if it suits a check, and otherwise the built-in ones that do."""
        if self.own is not None and suits(self.own):
            return [self.own]
        self.used_built_in = self.own is not None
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
    if fast.verdict is Verdict.HOLDS and size <= LITERAL_REPLAY_WORK:
        return replay(instance, literal=True)
    return fast


class CoqProof(NamedTuple):
    """A theorem of Paper.v, and in words the inputs for which it proves a claim."""

    theorem: str
    covers: str


EVERY_RUN = "every run of the procedure, with any q within the paper's bounds"
EVERY_QUEUE = "every M/G/1 queue that has a decay rate γ, and every policy"


@dataclass(frozen=True)
class Claim:
    """`check` says what it covered, or raises `Refuted`, `Undecided` or `Unexamined`.

    `evidence` is what a pass is worth: `proved` only if the claim's obligations cover all of it.
    Otherwise `gap` says what is left to the reader. `parts` checks pieces of the claim exactly,
    whatever its own evidence, and says what each covered.

    `summary` is its line in the table of results. `script` is its file in proofs/, whose number
    gives the claims their order. `obligations` makes statements for Z3; those that carry this
    claim's id are its own. Claims that share the replays, or numba's compiled code, run in one
    process. `is_replayed` says that a replay alone checks it on an instance.
    """

    id: str
    statement: str
    place: str
    depends_on: tuple[str, ...]
    evidence: Evidence
    check: Callable[[CheckInputs], str]
    gap: str = ""
    parts: Callable[[CheckInputs], tuple[str, ...]] = lambda _: ()
    _: KW_ONLY
    summary: str = ""
    script: str = ""
    coq: CoqProof | None = None
    obligations: Callable[[], Iterable[Obligation]] | None = None
    shares: Literal["replays", "numba"] | None = None
    is_replayed: bool = False

    def __reduce_ex__(self, protocol: SupportsIndex) -> Any:
        """A built-in claim holds functions that pickle refuses, so it goes by its id."""
        is_built_in = _built_in(self.id) is self
        return (_built_in, (self.id,)) if is_built_in else super().__reduce_ex__(protocol)


def _built_in(claim: str) -> Claim | None:
    from counterboost.claims.graph import CLAIMS  # which is made from this module's class

    return CLAIMS.get(claim)


class Unexamined(Exception):
    """Nothing could be run for or against the claim, so it is assumed."""


@dataclass(frozen=True)
class ClaimResult(HasVerdict):
    """`covered` is the witness or the reason when the verdict is not `holds`.

    `proved_parts` are Z3's obligations. `theorem` names the Coq theorem, if one proved the claim.
    `used_built_in` says that the user's instance did not suit the check.
    """

    claim: Claim
    verdict: Verdict
    evidence: Evidence
    covered: str
    proved_parts: Mapping[str, str]
    theorem: str | None = None
    checked_parts: tuple[str, ...] = ()
    used_built_in: bool = False

    @property
    def id(self) -> str:
        return self.claim.id

    @property
    def prover(self) -> str | None:
        if self.evidence is not Evidence.PROVED:
            return None
        return "z3" if self.theorem is None else "coq"

    def failed(self, verdict: Verdict, why: str) -> "ClaimResult":
        evidence = Evidence.CHECKED if self.evidence is Evidence.PROVED else self.evidence
        return replace(
            self, verdict=verdict, evidence=evidence, covered=why, theorem=None, used_built_in=False
        )
