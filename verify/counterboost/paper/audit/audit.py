"""Check a sequence of steps, whoever made them. It shares no state with the raising loop."""

from counterboost.outcomes import Refuted
from counterboost.paper.audit.examiner import Examiner, standard_of
from counterboost.paper.audit.floor_record import HeapFloorRecord, LiteralFloorRecord
from counterboost.paper.audit.prefactor_tracker import Schedule, tracker_for
from counterboost.paper.proof.account import Account
from counterboost.paper.proof.prepare import Setup
from counterboost.paper.proof.state import State, Step


class Audit:
    """Feed it every step in order, then call `finish`. Any of the three may raise `Refuted`."""

    failed: Account | None = None
    """The account of the step that failed a check."""

    def __init__(self, setup: Setup, literal: bool = False, schedule: Schedule | None = None):
        self._setup, self._state, self._count = setup, State.initial(setup.basis), 0
        self.standard = standard_of(setup.n_star, setup.instance.workload)
        self.tracker = tracker_for(setup, schedule)
        record = (LiteralFloorRecord if literal else HeapFloorRecord)(self._state)
        self._examiner = Examiner(self.standard, record, self.tracker)
        for failure in self._examiner.invariants_in_full(self._state):
            raise failure

    def check(self, step: Step) -> Account:
        self._count += 1
        if step.number != self._count or step.before != self._state:
            witness = "the step does not start where the last one ended"
            raise Refuted("optimality", witness, self._count)
        if not step.before.rising:
            witness = "there is another step after every boost has reached its target"
            raise Refuted("termination", witness, self._count)
        if (account := self._examiner.examine(step)).failures:
            self.failed = account
            raise account.failures[0]
        self._state = step.after
        return account

    def finish(self) -> None:
        names = self._setup.basis.contexts.names
        if self._state.rising:
            raise Refuted("termination", f"context {names[self._state.rising[0]]} is still in W⁺")
        if self._count != self._setup.predicted_step_count:
            raise Refuted(
                "termination",
                f"{self._count} steps, but the formula for their number gives "
                f"{self._setup.predicted_step_count}",
            )
        self.tracker.finish()
