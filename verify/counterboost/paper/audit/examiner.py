"""Run every check on one step, and give the account of it. It takes no step's word for anything."""

from contextlib import suppress

from counterboost.exact.ties import order
from counterboost.outcomes import BadInput, Refuted, Undecided
from counterboost.paper.audit.floor_record import FloorRecord, LiteralFloorRecord
from counterboost.paper.audit.invariants import CHECKS, Scope, failed_invariants
from counterboost.paper.audit.prefactor_tracker import PrefactorTracker, ratio_in
from counterboost.paper.audit.quick import COVERED, crossing_keeps_invariants
from counterboost.paper.audit.step_checks import STEP_CHECKS, Seen
from counterboost.paper.model.policy import Table
from counterboost.paper.model.workload import Workload
from counterboost.paper.proof.account import Account, Change, Effect, Standard, effect_of
from counterboost.paper.proof.single_swap import Swap
from counterboost.paper.proof.state import State, Step

BY_SIGN: dict[int, Effect] = {-1: "falls", 0: "tie", 1: "rises"}


def standard_of(n_star: Table, workload: Workload | None) -> Standard:
    return Standard((*CHECKS, "single-swap"), n_star, workload)


class Examiner:
    """Give it steps in order, from the state at which `record` and `tracker` were made."""

    def __init__(self, standard: Standard, record: FloorRecord, tracker: PrefactorTracker) -> None:
        self._standard, self._record, self._tracker = standard, record, tracker
        self._is_literal = isinstance(record, LiteralFloorRecord)
        self._quick = [x for x in CHECKS if CHECKS[x] in COVERED and not self._is_literal]
        self._in_full = [claim for claim in CHECKS if claim not in self._quick]

    def invariants_in_full(self, state: State, step: Step | None = None) -> list[Refuted]:
        """The failures of those invariants for which no quick check stands in."""
        if not self._in_full:
            return []
        return failed_invariants(state, Scope.everything(state), step, self._in_full)

    def examine(self, step: Step, was_sound: bool = True) -> Account:
        """All the checks are run, even after one has failed."""
        standard, record, tracker = self._standard, self._record, self._tracker
        failures = self.invariants_in_full(step.after, step)
        if self._quick and not crossing_keeps_invariants(step):
            failures[:0] = failed_invariants(step.after, Scope.changed_by(step), step, self._quick)

        distances, floor_changes = record.least_distances(step.before), record.advance(step)
        changes: tuple[Change, ...] = ()
        for s, t, old, new in floor_changes:
            if old > 0 or new > 0:
                changes += ((s, t, old if old > 0 else 0, new if new > 0 else 0),)
        swap, effect = self._swap_and_effect(step, changes)

        seen = Seen(
            step, distances, record.floors, floor_changes, changes, swap, effect,
            standard.n_star, tracker, self._is_literal, failures, was_sound,
        )  # fmt: skip
        for check in STEP_CHECKS:
            try:
                check(seen)
            except Refuted as failure:
                if all(failure.claim != other.claim for other in failures):
                    failures.append(failure)
        found = tuple(failure.in_step(step.number) for failure in failures) if failures else ()
        return Account(standard, found, changes, swap, effect, tracker.unchecked if swap else "")

    def _swap_and_effect(
        self, step: Step, changes: tuple[Change, ...]
    ) -> tuple[Swap | None, Effect | None]:
        if not changes:
            return None, "none"
        (newer, older, old, new), contexts = changes[0], step.after.basis.contexts
        if len(changes) == 1 and new - old in (1, -1):
            swap = Swap(newer, older, new, True) if new > old else Swap(newer, older, old, False)
            return swap, effect_of(swap, contexts, self._standard)
        # Theorem 3 says nothing of several changes, so both prefactors are computed.
        if not any(
            contexts.can_stand(s, t, k)
            for s, t, *ends in changes
            for k in range(min(ends) + 1, max(ends) + 1)
        ):
            return None, "cannot-meet"
        if (workload := self._standard.workload) is not None:
            with suppress(BadInput, Undecided):
                ratios = ratio_in(step.after, workload), ratio_in(step.before, workload)
                return None, BY_SIGN[order(*ratios)]
        return None, None


def account_of(step: Step) -> Account:
    """The step's own. One that was made by hand is examined now, with no workload."""
    if step.account is not None:
        return step.account
    standard = standard_of(step.before.basis.target.table, None)
    return Examiner(standard, LiteralFloorRecord(step.before), PrefactorTracker()).examine(step)
