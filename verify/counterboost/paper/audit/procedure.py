"""The raising procedure driven by hand: a replay's loop and checks, on any two policies."""

from contextlib import suppress
from typing import Self

import sympy

from counterboost.exact.convert import Number, rational, real
from counterboost.exact.surd import Surd
from counterboost.outcomes import BadInput, HasVerdict, Refuted, Verdict, count_of, shorten
from counterboost.paper.audit.examiner import Examiner, standard_of
from counterboost.paper.audit.floor_record import LiteralFloorRecord
from counterboost.paper.audit.invariants import Scope, failed_invariants, failure_of
from counterboost.paper.audit.prefactor_tracker import FreshTracker, PrefactorTracker, ratio_in
from counterboost.paper.model.optimal import n_star
from counterboost.paper.model.policy import Policy, require_policy
from counterboost.paper.model.prefactor import policy_ratio
from counterboost.paper.model.workload import Workload
from counterboost.paper.proof.account import Account
from counterboost.paper.proof.basis import Basis
from counterboost.paper.proof.instance import Instance
from counterboost.paper.proof.lookahead import LiteralLookahead
from counterboost.paper.proof.perturb import check_below
from counterboost.paper.proof.prepare import prepare
from counterboost.paper.proof.raising import any_q, largest_power_of_ten, raise_boosts
from counterboost.paper.proof.state import State, Step

MAX_CONTEXTS = 256
"""Every step looks at every pair of contexts, which at this limit takes seconds."""


def _surds(policy: Policy, symbol: str) -> list[Surd]:
    for name, boost in zip(policy.contexts.names, policy.values):
        if not isinstance(boost, Surd):
            raise BadInput(
                f"{symbol}({name}) = {shorten(str(boost))} is no rational or sum of square roots; "
                "`rationalise` gives a policy with rational boosts and the same N"
            )
    return [boost for boost in policy.values if isinstance(boost, Surd)]


def _basis_of(start: Policy, target: Policy) -> Basis:
    if require_policy(start).types != require_policy(target).types:
        raise BadInput(f"the start has {start.types} types but the target {target.types}")
    window = max(start.window, target.window)
    start, target = start.widened(window), target.widened(window)
    if (count := start.contexts.count) > MAX_CONTEXTS:
        raise BadInput(f"{count:,} contexts are past the limit of {MAX_CONTEXTS}; use `replay`")
    low, high, prime = _surds(start, "b"), _surds(target, "b*"), 2
    radicands = {radicand for boost in low + high for radicand in boost.terms}
    while any(radicand % prime == 0 for radicand in radicands):
        prime = int(sympy.nextprime(prime))
    basis = Basis(start.contexts, low, high, Surd.sqrt(prime))
    basis.is_independent = False
    return basis


class Procedure(HasVerdict):
    """The raising procedure of Theorem 4, one step at a time, with every check after each.

    The two policies are taken exactly as given: neither lemma is applied. So a check may fail,
    which is a result and not an error. `Procedure.from_instance(instance)` applies both lemmas
    first, and so gives the run that `replay` makes.

    Parameters
    ----------
    start, target : Policy
        Their boosts are rationals or sums of square roots. There may be 256 contexts.
    workload : Workload, optional
        With it, Single Swap is checked against the true N*, and each step has its `ratio`. Without
        it, the target's table stands for N*.

    Attributes
    ----------
    checks : dict
        The verdict on "i1" to "i5" and "single-swap", for the start or the latest step. Two more
        appear when they fail: "perturb", if a boost does not start below its target; and
        "optimality", if q is past the paper's bounds, or the run ends away from N*.
    failures : dict
        A `Refuted` for each of those that failed, with its `witness`.
    failure : Refuted or None
        The first failure of the whole run so far.
    verdict : Verdict
        `refuted` after any failure, `holds` at the end of a run with none, and until then
        `undecided`.
    state : State
        The boosts now.
    steps : tuple of Step
        The steps so far.
    is_done : bool
        Whether every context is in W⁰.
    ratio : sympy.Expr or None
        c/c_FCFS now, if there is a workload.
    notes : tuple of str
        What was past a limit in the steps so far, and so was not checked.

    Raises
    ------
    BadInput
        If a boost is of another kind, or the policies and the workload do not fit one another.

    Examples
    --------
    >>> import counterboost as cb
    >>> start, target = cb.Policy([0, "1/3"]), cb.Policy([2, "9/2"])
    >>> run = cb.Procedure(start, target)
    >>> run.step()
    <Step 1: b(1) reaches its target>
    >>> print(run.run().failure)
    step 4: i4 fails: b(1) − b(2) and b(2) − b(1) are equal or differ by an integer: -5/2 and 5/2
    >>> print(cb.Procedure(*cb.perturb(start, target)).run().verdict)
    holds
    """

    def __init__(self, start: Policy, target: Policy, workload: Workload | None = None) -> None:
        self.basis = basis = _basis_of(start, target)
        self.workload = Instance(workload, basis.start).workload
        self.n_star = basis.target.table if workload is None else n_star(workload)
        self._first_ratio = None
        if workload is not None:
            policy_ratio(workload, basis.target)  # refuses now what would be too long at the end
            with suppress(BadInput):  # the steps will say so
                self._first_ratio = ratio_in(State.initial(basis), workload).to_sympy()
        self._standard, self._steps = standard_of(self.n_star, workload), list[Step]()
        self._q: Number | None = None
        found = failed_invariants(self.state, Scope.everything(self.state))
        found += filter(None, [failure_of(check_below, basis)])
        self._start = Account(self._standard, tuple(found))
        self.failure: Refuted | None = next(iter(found), None)

    @classmethod
    def from_instance(cls, instance: Instance) -> Self:
        """The procedure after Lemmas 3 and 4, with the instance's own digits, shift and q.

        >>> import counterboost as cb
        >>> cb.Procedure.from_instance(cb.example("paper-example")).state.boost("1")
        b₀(1) ≈ 2.486
        """
        if not isinstance(instance, Instance):
            raise BadInput(f"this needs an Instance, not {type(instance).__name__}")
        basis = prepare(instance).basis
        run = cls(basis.start, basis.target, instance.workload)
        run._q = instance.q
        return run

    @property
    def steps(self) -> tuple[Step, ...]:
        return tuple(self._steps)

    @property
    def state(self) -> State:
        return self._steps[-1].after if self._steps else State.initial(self.basis)

    @property
    def is_done(self) -> bool:
        return not self.state.rising

    @property
    def ratio(self) -> sympy.Expr | None:
        return self._steps[-1].ratio if self._steps else self._first_ratio

    @property
    def account(self) -> Account:
        """Of the latest step, or of the start."""
        return (self._steps and self._steps[-1].account) or self._start

    @property
    def failures(self) -> dict[str, Refuted]:
        return self.account.failures_by_claim

    @property
    def checks(self) -> dict[str, Verdict]:
        return self.account.checks

    @property
    def notes(self) -> tuple[str, ...]:
        reasons = [x.account.unchecked for x in self._steps if x.account and x.account.unchecked]
        steps = count_of(len(reasons), "step")
        return tuple(
            f"the Single Swap formulas were not checked in {steps}: {x}" for x in reasons[:1]
        )

    @property
    def verdict(self) -> Verdict:
        if self.failure is not None:
            return Verdict.REFUTED
        return Verdict.HOLDS if self.is_done else Verdict.UNDECIDED

    def step(self, q: Number | None = None) -> Step:
        """Take one step and check it, even after a failure.

        `q` is any rational of at least 0, and is used if the step is a crossing. The default is the
        instance's, or else the largest power of ten that the paper allows. Raises `BadInput` if the
        run has ended.
        """
        q = self._q if q is None else q
        exact_q = None if q is None else rational(q, "q")
        if exact_q is not None and exact_q < 0:
            raise BadInput("q must not be negative")
        if self.is_done:
            raise BadInput("the run has ended: every boost is at its target")
        choose_q = largest_power_of_ten if exact_q is None else any_q(exact_q)
        last = self._steps[-1] if self._steps else None
        step = next(raise_boosts(self.basis, choose_q, LiteralLookahead, last))
        tracker = PrefactorTracker()
        if self.workload is not None:
            tracker = FreshTracker(self.workload, None if self.ratio is None else real(self.ratio))
        # The examiner keeps nothing from earlier steps, so that one can be undone.
        examiner = Examiner(self._standard, LiteralFloorRecord(step.before), tracker)
        account = examiner.examine(step, was_sound=self.failure is None)
        ratio = None if tracker.ratio is None else tracker.ratio.to_sympy()
        self._steps.append(step.with_account(account, ratio))
        self.failure = self.failure or next(iter(account.failures), None)
        return self._steps[-1]

    def run(self, q: Number | None = None) -> "Procedure":
        """Step on until the end, or until a check fails. To go past a failure, use `step`."""
        while not (self.is_done or self.account.failures):
            self.step(q)
        return self

    def undo(self) -> Step:
        """Take back the latest step, and return it. Raises `BadInput` at the start."""
        if not self._steps:
            raise BadInput("there is no step to undo")
        if self.failure is not None and self.failure.step == len(self._steps):
            self.failure = None
        return self._steps.pop()

    def __repr__(self) -> str:
        failed = "; ".join(f"{x.claim} fails: {x.witness}" for x in self.account.failures)
        place = f"after {count_of(len(self._steps), 'step')}" if self._steps else "at the start"
        earlier = "" if failed or self.failure is None else f"; earlier, {self.failure}"
        now, notes = failed or "every check holds", "".join(f"; but {x}" for x in self.notes)
        return f"<Procedure {'done ' * self.is_done}{place}: {now}{earlier}{notes}>"
