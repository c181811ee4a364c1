"""Save and restore the state of an exhaustive search."""

import os
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from hashlib import sha256
from time import monotonic

import msgspec

from counterboost.exact.convert import real
from counterboost.exact.real import Real
from counterboost.files import AnyPath, check_writable, read_bytes, write_atomically
from counterboost.outcomes import BadInput, shorten
from counterboost.paper.model.stand_in import entries
from counterboost.paper.model.workload import Workload
from counterboost.paper.search.classes import PolicyClass
from counterboost.paper.search.question import PLAIN, Question
from counterboost.paper.search.sweep import SearchState

FORMAT, VERSION = "counterboost-checkpoint", 2
MAX_BYTES = 1 << 26
SECONDS_BETWEEN_SAVES = 0.5


class _Header(msgspec.Struct):
    format: str
    version: int


class _Problem(msgspec.Struct, frozen=True, omit_defaults=True):
    """`workload` has each p_i and S_i, and `at_most` each cap after its type's number from 1."""

    types: int
    window: int
    reach: int
    workload: tuple[str, ...]
    at_most: tuple[tuple[int, str], ...] = ()
    top: int = 1

    @property
    def version(self) -> int:
        """The oldest that can hold it, so that an older release reads all that it can run."""
        return VERSION if self.at_most or self.top != 1 else 1


class _Stored(_Header):
    problem: _Problem
    state: SearchState
    checksum: str


def _checksum(problem: _Problem, state: SearchState) -> str:
    """Over the values in hexadecimal, which no library's way of printing floats can change."""
    candidates = [(c.value.hex(), c.path, c.ties) for c in state.candidates]
    fields = msgspec.structs.astuple(problem)[: 4 if problem.version == 1 else None]
    parts = fields, state.pending, state.policies, candidates
    return sha256(msgspec.json.encode(parts)).hexdigest()


def _text(number: Real) -> str:
    """Exactly where it is rational, and otherwise to 100 digits."""
    return number.decimal(100) if number.rational() is None else str(number)


def _problem(workload: Workload, policies: PolicyClass, question: Question) -> _Problem:
    texts = tuple(_text(real(x)) for x in entries(workload))
    caps = tuple((i + 1, _text(cap)) for i, cap in question.caps)
    return _Problem(policies.types, policies.window, policies.reach, texts, caps, question.top)


def _load(path: AnyPath, problem: _Problem) -> SearchState:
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
    if (other := stored.problem) != problem:
        which = "another workload" if other.workload != problem.workload else "this workload"
        caps = ", ".join(f"{i}={shorten(cap)}" for i, cap in other.at_most)
        raise BadInput(
            f"{path} is a checkpoint of another problem: window {other.window} and reach "
            f"{other.reach} on {which}, for the best {other.top:,} under "
            + (f"the caps {caps}" if caps else "no cap")
        )
    return stored.state


@contextmanager
def checkpointing(
    path: AnyPath, workload: Workload, policies: PolicyClass, question: Question = PLAIN
) -> Iterator[tuple[SearchState | None, Callable[[SearchState], None]]]:
    """The `resume` and `on_state` for `exhaust`. However it ends, its last state is saved."""
    problem = _problem(workload, policies, question)
    check_writable(path)
    resume = _load(path, problem) if os.path.exists(path) else None
    unsaved: SearchState | None = None
    due = 0.0

    def save(state: SearchState) -> None:
        stored = _Stored(FORMAT, problem.version, problem, state, _checksum(problem, state))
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
