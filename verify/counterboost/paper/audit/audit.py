"""Check a sequence of steps, whoever made them. It shares no state with the raising loop."""

from counterboost.exact.real import Real
from counterboost.outcomes import Refuted
from counterboost.paper.audit import step_checks
from counterboost.paper.audit.floor_record import FloorRecord, HeapFloorRecord, LiteralFloorRecord
from counterboost.paper.audit.invariants import CHECKS, Scope, check_invariants
from counterboost.paper.audit.prefactor_tracker import Schedule, tracker_for
from counterboost.paper.audit.quick import COVERED, crossing_keeps_invariants
from counterboost.paper.proof.prepare import Setup
from counterboost.paper.proof.state import State, Step


class Audit:
    """Feed it every step in order, then call `finish`. Any of the three may raise `Refuted`."""

    def __init__(self, setup: Setup, literal: bool = False, schedule: Schedule | None = None):
        self._setup, self._literal, self._contexts = setup, literal, setup.basis.contexts
        self._state, self._count = State.initial(setup.basis), 0
        self._uncovered = [] if literal else [x for x in CHECKS.values() if x not in COVERED]
        if literal:
            check_invariants(self._state, Scope.everything(self._state))
        for check in self._uncovered:
            check(self._state, Scope.everything(self._state), None)
        self._floor_record: FloorRecord = (LiteralFloorRecord if literal else HeapFloorRecord)(
            self._state
        )
        self.tracker = tracker_for(setup, schedule)

    def check(self, step: Step) -> Real | None:
        """Returns the ratio after the step, if the schedule has it recomputed here."""
        self._count += 1
        try:
            if step.number != self._count or step.before != self._state:
                raise Refuted("optimality", "the step does not start where the last one ended")
            if self._literal:
                check_invariants(step.after, Scope.everything(step.after), step)
            elif not crossing_keeps_invariants(step):
                check_invariants(step.after, Scope.changed_by(step), step, among=COVERED)
            for check in self._uncovered:
                check(step.after, Scope.everything(step.after), step)
            step_checks.check_case(step, self._floor_record)
            if self._literal:
                step_checks.check_bound_on_q(step)
            changes = self._floor_record.advance(step)
            swap = step_checks.check_single_swap(changes, self._contexts, self._setup.n_star)
            step_checks.check_floors(step, changes)
            if swap is not None:
                self.tracker.record(swap)
            self._state = step.after
            return self.tracker.after(step)
        except Refuted as failure:
            raise failure.in_step(self._count) from None

    def finish(self) -> None:
        names = self._contexts.names
        if self._state.rising:
            raise Refuted("termination", f"context {names[self._state.rising[0]]} is still in W⁺")
        if self._count != self._setup.predicted_step_count:
            raise Refuted(
                "termination",
                f"{self._count} steps, but the formula for their number gives "
                f"{self._setup.predicted_step_count}",
            )
        step_checks.check_end(self._floor_record.floors, self._contexts, self._setup.n_star)
        self.tracker.finish()
