"""Follow the prefactor through a replay, and hold it against the Single Swap formulas."""

from counterboost.exact.convert import real
from counterboost.exact.real import Real
from counterboost.exact.surd import Surd
from counterboost.outcomes import Refuted, shorten
from counterboost.paper.model.contexts import Contexts
from counterboost.paper.model.policy import Table
from counterboost.paper.model.transfer import transfer_for
from counterboost.paper.model.workload import Scalars
from counterboost.paper.proof.account import Effect
from counterboost.paper.proof.single_swap import Swap, share_changes


def _direction(old: Real, new: Real) -> int | None:
    """The sign of new − old. For two enclosures it is None unless their intervals are apart."""
    if (exact := old.rational()) is not None and isinstance(new, Surd):
        return new.compare(exact)
    if isinstance(old, Surd) and isinstance(new, Surd):
        return (new - old).sign()
    before, after = old.ball(128), new.ball(128)
    return 1 if after > before else -1 if after < before else None


class Course:
    """Holds each ratio that is computed against the effects of the steps since the one before."""

    def __init__(self, ratio: Real) -> None:
        self._ratio, self._effects = ratio, set[Effect | None]()

    def expect(self, effect: Effect | None) -> None:
        if effect in ("falls", "rises", None):
            self._effects.add(effect)

    def reach(self, ratio: Real) -> Real:
        old, effects = self._ratio, self._effects
        if ratio is old and not effects:
            return ratio
        expected = ("rises" in effects) - ("falls" in effects)
        if _direction(old, ratio) not in (expected, None) and None not in effects:
            raise Refuted(
                "single-swap",
                f"c/c_FCFS went from {old.decimal()} to {ratio.decimal()}, but by the criterion it "
                f"should {('stay as it was', 'rise', 'fall')[expected]}",
            )
        self._ratio = ratio
        effects.clear()
        return ratio


class PrefactorAudit:
    """Theorem 2 on a changing table. A walk is redone when an entry that it reads changes."""

    def __init__(self, workload: Scalars, contexts: Contexts, table: Table, reach: int) -> None:
        self._workload, self._contexts = workload, contexts
        self._transfer = transfer_for(workload, contexts, reach)
        self.rows = [list(row) for row in table]
        self._columns = [list(column) for column in zip(*table)]
        self._pasts = list(map(self._transfer.past, range(contexts.count), self.rows))
        self._futures = list(map(self._transfer.future, range(contexts.count), self._columns))
        self._stale_rows, self._stale_columns = set[int](), set[int]()
        self._shares = self._transfer.shares(self._pasts, self._futures)
        self.ratio = real(self._transfer.ratio(self._shares))

    def _walk_again(self) -> None:
        transfer, pasts, futures = self._transfer, self._pasts, self._futures
        self._shares = shares = list(self._shares)
        for context in self._stale_rows | self._stale_columns:
            old = pasts[context] * futures[context]
            if context in self._stale_rows:
                pasts[context] = transfer.past(context, self.rows[context])
            if context in self._stale_columns:
                futures[context] = transfer.future(context, self._columns[context])
            change = transfer.chance[context] * (pasts[context] * futures[context] - old)
            shares[self._contexts.job_types[context]] += change
        self._stale_rows, self._stale_columns = set(), set()

    def record(self, swap: Swap) -> None:
        level = swap.k if swap.added else swap.k - 1
        if level > self._transfer.reach:
            raise Refuted("optimality", f"{swap.describe(self._contexts)} overshoots both ends")
        self.rows[swap.newer][swap.older] = self._columns[swap.older][swap.newer] = level
        newer, older, k, _ = swap
        mirrors = self._contexts.mirrors
        if self._transfer.visits(newer, older, k):
            self._stale_rows.add(newer)
        if self._transfer.visits(mirrors[older], mirrors[newer], k):
            self._stale_columns.add(older)

    def recompute(self) -> None:
        """Bring `ratio` up to date. It must not be above the last one."""
        if self._stale_rows or self._stale_columns:
            old, old_shares = self.ratio, self._shares
            self._walk_again()
            if self._shares != old_shares:
                self.ratio = real(self._transfer.ratio(self._shares))
                if _direction(old, self.ratio) == 1:
                    raise Refuted(
                        "optimality",
                        f"the prefactor rose from {old.decimal()} to {self.ratio.decimal()}",
                    )

    def record_and_check(self, swap: Swap) -> bool:
        """Record one swap, and check that each type's prefactor moved as the formulas say.

        Returns whether any moved: none does if the two contexts cannot stand that far apart.
        """
        row, future = self.rows[swap.newer], self._futures[swap.newer]
        predicted = share_changes(self._workload, self._transfer, swap, row, future)
        before = self._shares
        self.record(swap)
        self.recompute()
        if before is self._shares and predicted.count(0) == len(predicted):
            return False
        for job, (old, new, change) in enumerate(zip(before, self._shares, predicted), start=1):
            if new - old != change:
                raise Refuted(
                    "single-swap",
                    f"{swap.describe(self._contexts)} moved the share of type {job} by "
                    f"{shorten(str(real(new - old)))}; the formulas give {shorten(str(change))}",
                )
        return bool(before != self._shares)
