"""Drive the compiled search over all shards, through states from which it can be resumed."""

from collections.abc import Callable, Iterator
from concurrent.futures import (
    FIRST_COMPLETED,
    BrokenExecutor,
    CancelledError,
    Future,
    wait,
)
from dataclasses import dataclass
from itertools import islice
from typing import Any, Self

import msgspec

from counterboost.exact.real import Real
from counterboost.outcomes import BadInput, Undecided, shorten
from counterboost.paper.model.policy import Table
from counterboost.paper.model.stand_in import entries
from counterboost.paper.model.workload import Workload
from counterboost.paper.search.classes import PolicyClass
from counterboost.paper.search.cluster import cluster_workers
from counterboost.paper.search.float_filter import FloatFilter, check_table_size
from counterboost.paper.search.question import Question
from counterboost.paper.search.ranking import Place, Podium
from counterboost.paper.search.shard import Candidate, Cuts, Harvest, Shard, prune, run_shard
from counterboost.paper.search.tree import Tree
from counterboost.paper.search.workers import Workers, local_workers

MAX_CANDIDATES = 512
POLL_SECONDS = 1.0


def _text(number: Real) -> str:
    """Exactly where it is rational, and otherwise to 100 digits."""
    return number.decimal(100) if number.rational() is None else str(number)


class Problem(msgspec.Struct, frozen=True, omit_defaults=True):
    """All on which the state of a search depends, as a checkpoint stores it.

    `workload` has each p_i and S_i, and `at_most` each cap after its type's number from 1.
    """

    types: int
    window: int
    reach: int
    workload: tuple[str, ...]
    at_most: tuple[tuple[int, str], ...] = ()
    top: int = 1

    @classmethod
    def of(cls, workload: Workload, policies: PolicyClass, question: Question) -> Self:
        texts = tuple(map(_text, entries(workload)))
        caps = tuple((i + 1, _text(cap)) for i, cap in question.caps)
        return cls(policies.types, policies.window, policies.reach, texts, caps, question.top)

    def require_same(self, other: "Problem", holder: str) -> None:
        if other != self:
            which = "another workload" if other.workload != self.workload else "this workload"
            caps = ", ".join(f"{i}={shorten(cap)}" for i, cap in other.at_most)
            raise BadInput(
                f"{holder} of another problem: window {other.window} and reach {other.reach} on "
                f"{which}, for the best {other.top:,} under "
                + (f"the caps {caps}" if caps else "no cap")
            )


@dataclass(frozen=True)
class SearchState:
    """Every leaf is either counted in `policies` or lies in exactly one `pending` shard."""

    pending: tuple[Shard, ...]
    policies: int = 0
    candidates: tuple[Candidate, ...] = ()


@dataclass(frozen=True)
class StateOfProblem(SearchState):
    """What `on_state` is given. A checkpoint keeps the problem beside the state instead."""

    problem: Problem | None = None


class Sweep:
    def __init__(
        self,
        tree: Tree,
        float_filter: FloatFilter,
        order: Callable[[Table], Any],
        is_allowed: Callable[[Table], bool],
    ):
        self._tree, self._filter, self._order = tree, float_filter, order
        self._is_allowed = is_allowed

    def _podium(self, candidates: list[Candidate]) -> Podium[Candidate]:
        """The exact ranking of what the filter let through."""
        podium = Podium[Candidate](self._filter.top)
        # In order of path, so that the same witness is named however the work was shared out.
        for candidate in sorted(candidates, key=lambda candidate: candidate.path):
            podium.add(self._order(self._tree.table(candidate.path)), candidate, candidate.ties)
        return podium

    def _merged(self, candidates: list[Candidate]) -> list[Candidate]:
        """Only those on the podium. The first of a place also stands for the ties that it drops."""
        podium, kept = self._podium(candidates), {}
        for place in podium.last + podium.leaders:
            first, *others = place.items
            kept[first.path] = first._replace(ties=place.ties - len(others))
            kept |= {other.path: other._replace(ties=1) for other in others}
        return list(kept.values())

    def _absorb(self, state: SearchState, shard: Shard, harvest: Harvest) -> SearchState:
        margin, top = self._filter.margin, self._filter.top
        candidates = [
            candidate if candidate.ties else candidate._replace(ties=1)
            for candidate in prune([*state.candidates, *harvest.candidates], margin, top)
            if candidate.ties or self._is_allowed(self._tree.table(candidate.path))
        ]
        if len(candidates) > MAX_CANDIDATES + 3 * (top - 1):
            candidates = self._merged(candidates)
        pending = (harvest.rest if other == shard else other for other in state.pending)
        remaining = tuple(other for other in pending if other is not None)
        return SearchState(remaining, state.policies + harvest.policies, tuple(candidates))

    def finish(
        self,
        resume: SearchState | None,
        processes: int,
        scheduler: str | None,
        on_state: Callable[[SearchState], None],
    ) -> tuple[int, Podium[Table]]:
        """Run to the end, and return the number of policies and their exact ranking."""
        check_table_size(self._tree.policies)
        first = last = resume or SearchState(tuple(map(Shard, self._tree.shards())))
        on_state(first)
        if scheduler is None:
            run_shard(self._filter, Shard(()), Cuts(), budget=1)  # load once, before any fork
        with local_workers(processes) if scheduler is None else cluster_workers(scheduler) as pool:
            for last in self._run(first, pool):
                on_state(last)
        found, podium = self._podium(list(last.candidates)), Podium[Table]()
        podium.leaders, podium.last = (
            [Place(x.key, [self._tree.table(c.path) for c in x.items], x.ties) for x in places]
            for places in (found.leaders, found.last)
        )
        return last.policies, podium

    def _run(self, state: SearchState, workers: Workers) -> Iterator[SearchState]:
        """The state after each task; the last has nothing pending."""
        running: dict[Future[Harvest], Shard] = {}
        try:
            while state.pending:
                cuts = Cuts.of(list(state.candidates), self._filter.margin, self._filter.top)
                started = set(running.values())
                idle = (shard for shard in state.pending if shard not in started)
                for shard in islice(idle, workers.in_flight - len(running)):
                    running[workers.submit(run_shard, self._filter, shard, cuts)] = shard
                done = wait(running, timeout=POLL_SECONDS, return_when=FIRST_COMPLETED).done
                if not done:
                    workers.check_alive()
                for future in done:
                    state = self._absorb(state, running.pop(future), workers.result(future))
                    yield state
        except (BrokenExecutor, CancelledError):
            raise Undecided(
                f"the search is unfinished: its workers were lost after {state.policies:,} "
                f"policies{workers.why_lost()}"
            ) from None
