"""What the proof starts from: a workload, a policy, and the choices that the paper leaves free."""

from collections.abc import Sequence
from dataclasses import KW_ONLY, dataclass

from counterboost.exact.arguments import listed
from counterboost.exact.convert import Number
from counterboost.model.policy import Policy, require_policy
from counterboost.model.workload import Workload
from counterboost.outcomes import BadInput


@dataclass(frozen=True)
class Instance:
    """The contents of an instance file.

    `digits` is n of Lemma 3, `shift` is c of Lemma 4 and `q` the extra increment; each defaults
    to the extreme valid value. `target` gives b* directly, in place of a workload. `swapped` is
    a second policy, one swap away from `policy`, for conjectures about swaps.
    """

    workload: Workload | None = None
    policy: Policy | None = None
    _: KW_ONLY
    digits: int | None = None
    shift: Number = None
    q: Number = None
    target: Sequence[Number] | None = None
    swapped: Policy | None = None
    name: str = "untitled instance"

    def __post_init__(self) -> None:
        if not isinstance(self.workload, Workload | None):
            raise BadInput(f"workload must be a Workload, not {type(self.workload).__name__}")
        for policy in (policy for policy in (self.policy, self.swapped) if policy is not None):
            require_policy(policy)
        if self.target is not None:
            vars(self)["target"] = listed(self.target, "target")
        if self.workload is not None and self.target is not None:
            raise BadInput("give a workload or a target, not both: the workload fixes the target")
        types = {part.types for part in (self.workload, self.policy) if part is not None}
        if len(types | ({len(self.target)} if self.target is not None else set())) > 1:
            raise BadInput("the policy and the workload or target differ in their number of types")

    @property
    def notes(self) -> tuple[str, ...]:
        """What was adjusted, because rounded numbers did not add up."""
        return () if self.workload is None else self.workload.notes

    def require_workload(self) -> Workload:
        if self.workload is None:
            raise BadInput(f"{self.name} has no [workload], which prefactors need")
        return self.workload

    def require_policy(self) -> Policy:
        if self.policy is None:
            raise BadInput(f'{self.name} has no [policy]; add one, such as boosts = "fcfs"')
        return self.policy
