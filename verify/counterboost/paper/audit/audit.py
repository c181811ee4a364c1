"""Check a sequence of steps, whoever made them. It shares no state with the raising loop."""

from counterboost.exact.real import Real
from counterboost.outcomes import Refuted
from counterboost.paper.audit.floor_record import (
    FloorChange,
    FloorRecord,
    HeapFloorRecord,
    LiteralFloorRecord,
)
from counterboost.paper.audit.invariants import Scope, check_invariants
from counterboost.paper.audit.prefactor_tracker import Schedule, tracker_for
from counterboost.paper.audit.quick import crossing_keeps_invariants
from counterboost.paper.proof.prepare import Setup
from counterboost.paper.proof.single_swap import Swap, check_criterion
from counterboost.paper.proof.state import State, Step


class Audit:
    """Feed it every step in order, then call `finish`. Any of the three may raise `Refuted`."""

    def __init__(self, setup: Setup, literal: bool = False, schedule: Schedule | None = None):
        self._setup, self._literal, self._contexts = setup, literal, setup.basis.contexts
        self._state, self._count = State.initial(setup.basis), 0
        if literal:
            check_invariants(self._state, Scope.everything(self._state))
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
                check_invariants(step.after, Scope.changed_by(step), step)
            self._check_case(step)
            self._check_floors(step, self._floor_record.advance(step))
            self._state = step.after
            return self.tracker.after(step)
        except Refuted as failure:
            raise Refuted(failure.claim, failure.witness, self._count) from None

    def _check_case(self, step: Step) -> None:
        if not step.before.rising:
            raise Refuted(
                "termination", "there is another step after every boost has reached its target"
            )
        to_target, to_crossing = self._floor_record.least_distances(step.before)
        stated = step.to_target.length, step.to_crossing and step.to_crossing.length
        if stated != (to_target, to_crossing):
            raise Refuted("optimality", f"(I_a, I_c) is {to_target, to_crossing}, not {stated}")
        target_first = to_crossing is None or to_target < to_crossing
        if target_first != (step.k is None) or (target_first and step.q is not None):
            raise Refuted(
                "optimality", f"the step takes the wrong case: I_a < I_c is {target_first}"
            )
        before, after = step.before.lift, step.after.lift
        surely_short = after.high < before.low + to_target.low
        if not (target_first or surely_short or after < before + to_target):
            name = self._contexts.names[step.to_target.rising]
            raise Refuted("optimality", f"q = {step.q} takes b({name}) to or past its target")

    def _check_floors(self, step: Step, changes: list[FloorChange]) -> None:
        (_, rising, fixed), k = step.taken, step.k
        expected = set() if k is None else {(rising, fixed, k - 1, k), (fixed, rising, -k, -k - 1)}
        if set(changes) != expected:
            moves = sum(abs(max(new, 0) - max(old, 0)) for _, _, old, new in changes)
            if moves > 1:
                raise Refuted("single-swap", f"N changed more than once: {self._describe(changes)}")
            raise Refuted(
                "optimality", f"these are not the floors of the step: {self._describe(changes)}"
            )
        # N is the positive part of a floor, so a crossing changes N unless k = 0.
        if k and fixed is not None:
            swap = Swap(rising, fixed, k) if k > 0 else Swap(fixed, rising, -k, added=False)
            check_criterion(swap, self._contexts, self._setup.n_star)
            self.tracker.record(swap)

    def _describe(self, changes: list[FloorChange]) -> str:
        names = self._contexts.names
        listed = (
            f"⌊b({names[s]}) − b({names[t]})⌋ {old} → {new}" for s, t, old, new in changes[:6]
        )
        return ", ".join(listed) or "none"

    def finish(self) -> None:
        names, types = self._contexts.names, self._contexts.job_types
        if self._state.rising:
            raise Refuted("termination", f"context {names[self._state.rising[0]]} is still in W⁺")
        if self._count != self._setup.predicted_step_count:
            raise Refuted(
                "termination",
                f"{self._count} steps, but the formula for their number gives "
                f"{self._setup.predicted_step_count}",
            )
        for mine, row in enumerate(self._floor_record.floors):
            optimal = self._setup.n_star[types[mine]]
            for theirs, floor in enumerate(row):
                if max(floor, 0) != optimal[types[theirs]]:
                    raise Refuted(
                        "optimality",
                        f"at the end N({names[mine]}, {names[theirs]}) = {max(floor, 0)}, "
                        f"but N* = {optimal[types[theirs]]}",
                    )
        self.tracker.finish()
