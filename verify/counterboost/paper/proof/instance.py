"""What the proof starts from: a workload, a policy, and the choices that the paper leaves free."""

from collections.abc import Hashable, Sequence
from contextlib import suppress
from dataclasses import KW_ONLY, dataclass, fields

from counterboost.exact.arguments import in_order_of, listed
from counterboost.exact.by_value import ByValue
from counterboost.exact.convert import Number, real
from counterboost.exact.pasting import Pastable, Text, call
from counterboost.outcomes import BadInput
from counterboost.paper.model.policy import Policy, require_policy
from counterboost.paper.model.workload import Workload

UNTITLED = "untitled instance"


def _as_compared(choice: Number | None) -> object:
    """0.001 and "1/1000" are one choice. What is no number is refused only when it is used."""
    with suppress(BadInput):
        return real(choice).to_sympy()
    return repr(choice)


@dataclass(frozen=True, repr=False, eq=False)
class Instance(Pastable, ByValue):
    """A workload with a policy, and any choices for the proof: what an instance file holds.

    Parameters
    ----------
    workload : Workload, optional
        The types' probabilities and transforms. A `RealQueue` will do.
    policy : Policy, optional
        The policy from which the proof starts.
    digits : int, optional
        n of Lemma 3, the decimal places to which boosts are rounded. The default is the least that
        is valid.
    shift : number, optional
        c of Lemma 4, which is added to every target boost. The default is the least valid integer.
    q : number, optional
        The multiple of ε that is added after each crossing. The default is the largest valid power
        of ten at each.
    target : list of numbers, optional
        One target boost for each type, in place of a workload. A replay then has no prefactors.
    swapped : Policy, optional
        A second policy, one swap away from `policy`, for conjectures about swaps.
    name : str, optional
        A title for output.

    Raises
    ------
    BadInput
        If the parts do not fit one another.

    Examples
    --------
    >>> import counterboost as cb
    >>> workload = cb.Workload(["2/3", "1/3"], ["3/2", 3])
    >>> cb.replay(cb.Instance(workload, cb.Policy([0, 1]), name="large jobs first")).ratio
    5/4
    """

    workload: Workload | None = None
    policy: Policy | None = None
    _: KW_ONLY
    digits: int | None = None
    shift: Number | None = None
    q: Number | None = None
    target: Sequence[Number] | None = None
    swapped: Policy | None = None
    name: str = UNTITLED

    def __post_init__(self) -> None:
        if not isinstance(self.workload, Workload | None):
            raise BadInput(f"workload must be a Workload, not {type(self.workload).__name__}")
        for policy in (policy for policy in (self.policy, self.swapped) if policy is not None):
            require_policy(policy)
        if self.target is not None:
            vars(self)["target"] = listed(in_order_of(None, self.target, "target"), "target")
        if self.workload is not None and self.target is not None:
            raise BadInput("give a workload or a target, not both: the workload fixes the target")
        types = {part.types for part in (self.workload, self.policy) if part is not None}
        if len(types | ({len(self.target)} if self.target is not None else set())) > 1:
            raise BadInput("the policy and the workload or target differ in their number of types")

    @property
    def _key(self) -> Hashable:
        choices = map(_as_compared, (self.digits, self.shift, self.q, *(self.target or ())))
        return self.workload, self.policy, self.swapped, self.name, *choices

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

    def as_code(self) -> str:
        given = {field.name: getattr(self, field.name) for field in fields(self)}
        given["name"] = None if self.name == UNTITLED else Text(self.name)
        return call("Instance", **given)

    def in_brief(self) -> str:
        parts = (x for x in (self.workload, self.policy, self.swapped) if x is not None)
        return f"Instance {self.name!r}: {', '.join(map(repr, parts)) or 'no workload or policy'}"
