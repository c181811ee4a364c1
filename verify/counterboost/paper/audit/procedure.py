"""The raising procedure driven by hand: a replay's loop and checks, on any two policies."""

from contextlib import suppress

import sympy

from counterboost.exact.convert import Number, rational
from counterboost.exact.surd import Surd
from counterboost.outcomes import BadInput, HasVerdict, Refuted, Verdict, count_of, shorten
from counterboost.paper.audit import step_checks
from counterboost.paper.audit.floor_record import LiteralFloorRecord
from counterboost.paper.audit.invariants import CHECKS, Scope, failure_of, in_order_of_time
from counterboost.paper.audit.prefactor_audit import PrefactorAudit
from counterboost.paper.model.optimal import n_star
from counterboost.paper.model.policy import Policy, require_policy
from counterboost.paper.model.prefactor import policy_ratio
from counterboost.paper.model.stand_in import stand_in
from counterboost.paper.model.workload import Workload
from counterboost.paper.proof.basis import Basis
from counterboost.paper.proof.instance import Instance
from counterboost.paper.proof.lookahead import LiteralLookahead
from counterboost.paper.proof.perturb import check_below
from counterboost.paper.proof.raising import any_q, largest_power_of_ten, raise_boosts
from counterboost.paper.proof.single_swap import Swap
from counterboost.paper.proof.state import State, Step

MAX_CONTEXTS = 256
"""Every step looks at every pair of contexts, which at this limit takes seconds."""
FURTHEST_OVERSHOOT = 1000
"""A huge q may make N far larger than at either end. Past this, no ratio is computed."""

Failures = dict[str, Refuted]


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
    which is a result and not an error. `Procedure(*perturb(start, target))` is the paper's own
    run.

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
        self._furthest = max(basis.start.reach, basis.target.reach) + FURTHEST_OVERSHOOT
        if workload is not None:
            policy_ratio(workload, basis.target)  # refuses now what would be too long at the end
        self._first_ratio = self._ratio_of(basis.start)
        self._steps: list[Step] = []
        found = [*self._invariants(self.state, None), failure_of(check_below, basis)]
        self._failures: list[Failures] = [{x.claim: x for x in found if x is not None}]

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
    def failures(self) -> Failures:
        return dict(self._failures[-1])

    @property
    def checks(self) -> dict[str, Verdict]:
        failed = dict.fromkeys(self._failures[-1], Verdict.REFUTED)
        return dict.fromkeys([*CHECKS, "single-swap"], Verdict.HOLDS) | failed

    @property
    def failure(self) -> Refuted | None:
        return next((x for found in self._failures for x in found.values()), None)

    @property
    def verdict(self) -> Verdict:
        if self.failure is not None:
            return Verdict.REFUTED
        return Verdict.HOLDS if self.is_done else Verdict.UNDECIDED

    def step(self, q: Number | None = None) -> Step:
        """Take one step and check it, even after a failure.

        `q` is any rational of at least 0, and is used if the step is a crossing. The default is the
        largest power of ten that the paper allows. Raises `BadInput` if the run has ended.
        """
        exact_q = None if q is None else rational(q, "q")
        if exact_q is not None and exact_q < 0:
            raise BadInput("q must not be negative")
        if self.is_done:
            raise BadInput("the run has ended: every boost is at its target")
        choose_q = largest_power_of_ten if exact_q is None else any_q(exact_q)
        last = self._steps[-1] if self._steps else None
        step = next(raise_boosts(self.basis, choose_q, LiteralLookahead, last))
        step = step._replace(ratio=self._ratio_of(step.after.policy()))
        failures = self._judge(step)
        self._steps.append(step)
        self._failures.append(failures)
        return step

    def run(self, q: Number | None = None) -> "Procedure":
        """Step on until the end, or until a check fails. To go past a failure, use `step`."""
        while not (self.is_done or self._failures[-1]):
            self.step(q)
        return self

    def undo(self) -> Step:
        """Take back the latest step, and return it. Raises `BadInput` at the start."""
        if not self._steps:
            raise BadInput("there is no step to undo")
        self._failures.pop()
        return self._steps.pop()

    def _ratio_of(self, policy: Policy) -> sympy.Expr | None:
        with suppress(BadInput):  # N is past a limit
            if self.workload is not None and policy.reach <= self._furthest:
                return policy_ratio(self.workload, policy).to_sympy()
        return None

    def _invariants(self, state: State, step: Step | None) -> list[Refuted | None]:
        scope = Scope.everything(state)
        return [failure_of(CHECKS[claim], state, scope, step) for claim in in_order_of_time(CHECKS)]

    def _judge(self, step: Step) -> Failures:
        """What `Audit.check` asks, but all of it, and with nothing kept from earlier steps."""
        record, contexts = LiteralFloorRecord(step.before), self.basis.contexts
        found = self._invariants(step.after, step)
        found.append(failure_of(step_checks.check_case, step, record))
        found.append(failure_of(step_checks.check_bound_on_q, step))
        changes = record.advance(step)
        try:
            if swap := step_checks.check_single_swap(changes, contexts, self.n_star):
                self._check_formulas(step, swap)
        except Refuted as failure:
            found.append(failure)
        if not (any(found) or self.failure):  # after a failure, other floors are to be expected
            found.append(failure_of(step_checks.check_floors, step, changes))
        if not step.after.rising:
            found.append(failure_of(step_checks.check_end, record.floors, contexts, self.n_star))
        failures: Failures = {}
        for each in filter(None, found):
            failures.setdefault(each.claim, each.in_step(step.number))
        return failures

    def _check_formulas(self, step: Step, swap: Swap) -> None:
        """The prefactor moves as the Single Swap formulas say, and does not rise."""
        if self.workload is not None and step.ratio is not None:
            before, exact = step.before.policy(), stand_in(self.workload).require_exact()
            with suppress(BadInput):  # a real queue's rational stand-in may be past a limit
                audit = PrefactorAudit(exact, before.contexts, before.table, before.reach + 1)
                audit.record_and_check(swap)

    def __repr__(self) -> str:
        failed = "; ".join(f"{x.claim} fails: {x.witness}" for x in self._failures[-1].values())
        place = f"after {count_of(len(self._steps), 'step')}" if self._steps else "at the start"
        earlier = "" if failed or self.failure is None else f"; earlier, {self.failure}"
        now = failed or "every check holds"
        return f"<Procedure {'done ' * self.is_done}{place}: {now}{earlier}>"
