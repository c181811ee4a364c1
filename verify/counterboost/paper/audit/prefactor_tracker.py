"""When, and on which numbers, the prefactor of a run is checked."""

from typing import Literal

from counterboost.exact.real import Real
from counterboost.outcomes import BadInput, Refuted
from counterboost.paper.audit.prefactor_audit import Course, PrefactorAudit
from counterboost.paper.model.contexts import Contexts
from counterboost.paper.model.prefactor import (
    compare_ratios,
    least_ratio,
    policy_ratio,
    table_ratio,
)
from counterboost.paper.model.stand_in import stand_in
from counterboost.paper.model.transfer import check_affordable, work_per_context
from counterboost.paper.model.workload import Scalars, Workload
from counterboost.paper.proof.account import Effect, Standard, effect_of
from counterboost.paper.proof.prepare import Setup
from counterboost.paper.proof.single_swap import Swap
from counterboost.paper.proof.state import State, Step

Schedule = Literal["every-step", "target-steps", "ends"]
"""Only at every step can each swap's formulas be checked."""

EVERY_STEP_WORK = 100_000_000
TARGET_STEPS_WORK = 12_000_000_000
ENCLOSED_STEPS_UP_TO = 8
"""With more contexts, a workload that needs a stand-in has its own ratio reported at the ends."""
FURTHEST_OVERSHOOT = 1000
"""A huge q may make N far larger than at either end. Past this, no ratio is computed."""
NOT_EVERY_STEP = "this run does not compute the prefactor at every step"


def affordable_schedule(workload: Scalars, contexts: Contexts, reach: int, steps: int) -> Schedule:
    work = work_per_context(workload, contexts, reach)
    if steps * work <= EVERY_STEP_WORK:
        return "every-step"
    return "target-steps" if contexts.count**2 * work <= TARGET_STEPS_WORK else "ends"


def ratio_in(state: State, workload: Workload) -> Real:
    """c/c_FCFS from scratch. Raises `BadInput` past a limit."""
    policy, basis = state.policy(), state.basis
    if policy.reach > max(basis.start.reach, basis.target.reach) + FURTHEST_OVERSHOOT:
        raise BadInput(f"N is more than {FURTHEST_OVERSHOOT:,} past both its start and its target")
    return policy_ratio(workload, policy)


class PrefactorTracker:
    """Follows c/c_FCFS through a run. This base class is for one with no workload to follow."""

    schedule: Schedule | None = None
    stand_in: Workload | None = None
    ratio: Real | None = None
    """At the start; and then after the latest step, if it was computed there."""
    unchecked = ""
    """Why the latest swap was not held against the Single Swap formulas, if it was not."""
    swaps_tested = 0
    """Swaps that changed the prefactor, and whose change was held against the formulas."""

    def follow(self, step: Step, swap: Swap | None, effect: Effect | None, allowed: bool) -> None:
        """`allowed` says that the step met the Single Swap criterion."""

    def finish(self) -> None:
        """Called once the last table is known to be N*."""


class ExactTracker(PrefactorTracker):
    """Checks exactly, on the workload or on a rational one with the same N*."""

    def __init__(self, setup: Setup, workload: Workload, schedule: Schedule | None) -> None:
        self._workload, self._audited = workload, stand_in(workload)
        self._contexts = contexts = setup.basis.contexts
        exact, steps = self._audited.require_exact(), setup.predicted_step_count
        self.schedule = schedule or affordable_schedule(exact, contexts, setup.reach, steps)
        self.unchecked = "" if self.schedule == "every-step" else NOT_EVERY_STEP
        self.stand_in = None if self._audited is workload else self._audited
        self._audit = PrefactorAudit(exact, contexts, setup.basis.start.table, setup.reach)
        self.ratio = self._audit.ratio if self.stand_in is None else self._enclosed_ratio()
        self._course = Course(self.ratio)
        # A stand-in need not tie where the workload does, so its swaps have effects of their own.
        self._stand_in_standard = Standard((), setup.n_star, self._audited)
        self._stand_in_course = Course(self._audit.ratio)

    def _enclosed_ratio(self) -> Real:
        return table_ratio(self._workload, self._contexts, tuple(map(tuple, self._audit.rows)))

    def _record(self, swap: Swap, effect: Effect | None) -> None:
        self._course.expect(effect)
        if self.stand_in is not None:
            self._stand_in_course.expect(effect_of(swap, self._contexts, self._stand_in_standard))
        if self.schedule == "every-step":
            self.swaps_tested += self._audit.record_and_check(swap)
        else:
            self._audit.record(swap)

    def follow(self, step: Step, swap: Swap | None, effect: Effect | None, allowed: bool) -> None:
        self.ratio, last = None, not step.after.rising
        if not allowed:
            return
        if swap is not None:
            self._record(swap, effect)
        if self.schedule != "every-step":  # at every step, `_record` has recomputed already
            if not (last or (self.schedule == "target-steps" and step.k is None)):
                return
            self._audit.recompute()
        if self.stand_in is None:
            self.ratio = self._course.reach(self._audit.ratio)
            return
        self._stand_in_course.reach(self._audit.ratio)
        if last or self._contexts.count <= ENCLOSED_STEPS_UP_TO:
            self.ratio = self._course.reach(self._enclosed_ratio())

    def finish(self) -> None:
        last, least = self._audit.ratio, least_ratio(self._audited)
        if last != least:
            raise Refuted(
                "optimality",
                f"the last ratio is {last.decimal()}; γ-CounterBoost has {least.decimal()}",
            )


class EndsTracker(PrefactorTracker):
    """Compares the two ends by enclosures, where a stand-in's ratios would be too long."""

    schedule, unchecked = "ends", NOT_EVERY_STEP

    def __init__(self, setup: Setup, workload: Workload) -> None:
        self._workload, self._start = workload, (setup.basis.contexts, setup.basis.start.table)
        self._end = Contexts(workload.types, 0), setup.n_star
        self.ratio = table_ratio(workload, *self._start)
        self._course = Course(self.ratio)

    def follow(self, step: Step, swap: Swap | None, effect: Effect | None, allowed: bool) -> None:
        self._course.expect(effect)
        self.ratio = None
        if not step.after.rising:
            self.ratio = self._course.reach(table_ratio(self._workload, *self._end))

    def finish(self) -> None:
        if compare_ratios(self._workload, self._start, self._end) < 0:
            raise Refuted("optimality", "the first policy has a lower prefactor than the last")


class FreshTracker(PrefactorTracker):
    """For one step of a `Procedure`. It works from scratch, so the step may follow a failure."""

    def __init__(self, workload: Workload, before: Real | None) -> None:
        self._workload, self._before = workload, before

    def follow(self, step: Step, swap: Swap | None, effect: Effect | None, allowed: bool) -> None:
        try:
            self.ratio = ratio_in(step.after, self._workload)
            if swap is not None and allowed:
                before, exact = step.before.policy(), stand_in(self._workload).require_exact()
                audit = PrefactorAudit(exact, before.contexts, before.table, before.reach + 1)
                audit.record_and_check(swap)
        except BadInput as limit:
            self.unchecked = str(limit)
        if self._before is not None and self.ratio is not None:
            course = Course(self._before)
            course.expect(effect)
            course.reach(self.ratio)


def tracker_for(setup: Setup, schedule: Schedule | None) -> PrefactorTracker:
    workload = setup.instance.workload
    if workload is None:
        return PrefactorTracker()
    if workload.exact is None and schedule in (None, "ends"):
        try:
            check_affordable(stand_in(workload).require_exact(), setup.basis.contexts, setup.reach)
        except BadInput:
            return EndsTracker(setup, workload)
    return ExactTracker(setup, workload, schedule)
