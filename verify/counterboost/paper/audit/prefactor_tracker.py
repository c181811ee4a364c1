"""When, and on which numbers, a replay's prefactor is checked."""

from typing import Literal

from counterboost.exact.real import Real
from counterboost.outcomes import BadInput, Refuted
from counterboost.paper.audit.prefactor_audit import PrefactorAudit
from counterboost.paper.model.contexts import Contexts
from counterboost.paper.model.prefactor import compare_ratios, least_ratio, table_ratio
from counterboost.paper.model.stand_in import stand_in
from counterboost.paper.model.transfer import check_affordable, work_per_context
from counterboost.paper.model.workload import Scalars, Workload
from counterboost.paper.proof.prepare import Setup
from counterboost.paper.proof.single_swap import Swap
from counterboost.paper.proof.state import Step

Schedule = Literal["every-step", "target-steps", "ends"]
"""Only at every step can each swap's formulas be checked."""

EVERY_STEP_WORK = 100_000_000
TARGET_STEPS_WORK = 12_000_000_000
ENCLOSED_STEPS_UP_TO = 8
"""With more contexts, a workload that needs a stand-in has its own ratio reported at the ends."""


def affordable_schedule(workload: Scalars, contexts: Contexts, reach: int, steps: int) -> Schedule:
    work = work_per_context(workload, contexts, reach)
    if steps * work <= EVERY_STEP_WORK:
        return "every-step"
    return "target-steps" if contexts.count**2 * work <= TARGET_STEPS_WORK else "ends"


class PrefactorTracker:
    """Follows c/c_FCFS through a replay. This base class is for one with no workload to follow."""

    schedule: Schedule | None = None
    stand_in: Workload | None = None
    first_ratio: Real | None = None
    swaps_tested = 0
    """Swaps that changed the prefactor, and whose change was held against the formulas."""

    def record(self, swap: Swap) -> None:
        pass

    def after(self, step: Step) -> Real | None:
        """The ratio after the step, if it is computed there."""
        return None

    def finish(self) -> None:
        """Called once the last table is known to be N*."""


class ExactTracker(PrefactorTracker):
    """Checks exactly, on the workload or on a rational one with the same N*."""

    def __init__(self, setup: Setup, workload: Workload, schedule: Schedule | None) -> None:
        self._workload, self._audited = workload, stand_in(workload)
        self._contexts = contexts = setup.basis.contexts
        exact, steps = self._audited.require_exact(), setup.predicted_step_count
        self.schedule = schedule or affordable_schedule(exact, contexts, setup.reach, steps)
        self.stand_in = None if self._audited is workload else self._audited
        self._audit = PrefactorAudit(exact, contexts, setup.basis.start.table, setup.reach)
        self.first_ratio = self._own_ratio()

    def _own_ratio(self) -> Real:
        if self.stand_in is None:
            return self._audit.ratio
        return table_ratio(self._workload, self._contexts, tuple(map(tuple, self._audit.rows)))

    def record(self, swap: Swap) -> None:
        if self.schedule == "every-step":
            self.swaps_tested += self._audit.record_and_check(swap)
        else:
            self._audit.record(swap)

    def after(self, step: Step) -> Real | None:
        last = not step.after.rising
        if self.schedule != "every-step":  # at every step, `record` has recomputed already
            if not (last or (self.schedule == "target-steps" and step.k is None)):
                return None
            self._audit.recompute()
        costly = self.stand_in is not None and self._contexts.count > ENCLOSED_STEPS_UP_TO
        return None if costly and not last else self._own_ratio()

    def finish(self) -> None:
        last, least = self._audit.ratio, least_ratio(self._audited)
        if last != least:
            raise Refuted(
                "optimality",
                f"the last ratio is {last.decimal()}; γ-CounterBoost has {least.decimal()}",
            )


class EndsTracker(PrefactorTracker):
    """Compares the two ends by enclosures, where a stand-in's ratios would be too long."""

    schedule = "ends"

    def __init__(self, setup: Setup, workload: Workload) -> None:
        self._workload, self._start = workload, (setup.basis.contexts, setup.basis.start.table)
        self._end = Contexts(workload.types, 0), setup.n_star
        self.first_ratio = table_ratio(workload, *self._start)

    def after(self, step: Step) -> Real | None:
        return None if step.after.rising else table_ratio(self._workload, *self._end)

    def finish(self) -> None:
        if compare_ratios(self._workload, self._start, self._end) < 0:
            raise Refuted("optimality", "the first policy has a lower prefactor than the last")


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
