"""Save and restore the state of an exhaustive search."""

import os
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from hashlib import sha256
from time import monotonic

import msgspec

from counterboost.files import AnyPath, check_writable, read_bytes, write_atomically
from counterboost.outcomes import BadInput
from counterboost.paper.model.workload import Workload
from counterboost.paper.search.classes import PolicyClass
from counterboost.paper.search.question import PLAIN, Question
from counterboost.paper.search.sweep import Problem, SearchState

FORMAT, VERSION = "counterboost-checkpoint", 2
MAX_BYTES = 1 << 26
SECONDS_BETWEEN_SAVES = 0.5


class _Header(msgspec.Struct):
    format: str
    version: int


def _version(problem: Problem) -> int:
    """The oldest that can hold it, so that an older release reads all that it can run."""
    return VERSION if problem.at_most or problem.top != 1 else 1


class _Stored(_Header):
    problem: Problem
    state: SearchState
    checksum: str


def _checksum(problem: Problem, state: SearchState) -> str:
    """Over the values in hexadecimal, which no library's way of printing floats can change."""
    candidates = [(c.value.hex(), c.path, c.ties) for c in state.candidates]
    fields = msgspec.structs.astuple(problem)[: 4 if _version(problem) == 1 else None]
    parts = fields, state.pending, state.policies, candidates
    return sha256(msgspec.json.encode(parts)).hexdigest()


def _load(path: AnyPath, problem: Problem) -> SearchState:
    data = read_bytes(path, MAX_BYTES)
    try:
        header = msgspec.json.decode(data, type=_Header)
        if header.format != FORMAT:
            raise BadInput(f"{path} is not a checkpoint")
        if header.version not in (1, VERSION):
            raise BadInput(f"{path} has version {header.version}; this release reads 1 and 2")
        stored = msgspec.json.decode(data, type=_Stored)
    except (msgspec.DecodeError, RecursionError, UnicodeDecodeError) as error:
        raise BadInput(f"{path} is not a checkpoint, or is damaged: {error}") from None
    if stored.checksum != _checksum(stored.problem, stored.state):
        raise BadInput(f"{path} is damaged: its checksum does not match")
    problem.require_same(stored.problem, f"{path} is a checkpoint")
    return stored.state


@contextmanager
def checkpointing(
    path: AnyPath, workload: Workload, policies: PolicyClass, question: Question = PLAIN
) -> Iterator[tuple[SearchState | None, Callable[[SearchState], None]]]:
    """The `resume` and `on_state` for `exhaust`. However it ends, its last state is saved."""
    problem = Problem.of(workload, policies, question)
    check_writable(path)
    resume = _load(path, problem) if os.path.exists(path) else None
    unsaved: SearchState | None = None
    due = 0.0

    def save(state: SearchState) -> None:
        state = SearchState(state.pending, state.policies, state.candidates)
        stored = _Stored(FORMAT, _version(problem), problem, state, _checksum(problem, state))
        write_atomically(path, msgspec.json.encode(stored) + b"\n")

    def on_state(state: SearchState) -> None:
        nonlocal unsaved, due
        unsaved = state
        if monotonic() >= due:
            save(state)
            unsaved, due = None, monotonic() + SECONDS_BETWEEN_SAVES

    try:
        yield resume, on_state
    finally:
        if unsaved is not None:
            save(unsaved)
