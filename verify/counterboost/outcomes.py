"""The ways a check can end, and how much a success is worth."""

import sys
from collections.abc import Callable, Iterable
from decimal import Decimal
from difflib import get_close_matches
from enum import StrEnum
from typing import NamedTuple, Protocol

Progress = Callable[[int, int], None]
"""Told (done, total) now and then during long work."""


class Verdict(StrEnum):
    """How a check ended: `holds`, `refuted` or `undecided`.

    A verdict is a string, and compares equal to its name. As a truth value, `holds` is true and
    `refuted` is false. `undecided` means that the check could not tell, so asking for its truth
    raises `Undecided`. Every result that has a `verdict` has the same truth value.

    Attributes
    ----------
    exit_status : int
        What a command exits with: 0 if it holds, 1 if refuted and 3 if undecided.

    Examples
    --------
    >>> import counterboost as cb
    >>> verdict = cb.replay(cb.example("paper-example")).verdict
    >>> verdict == "holds", bool(verdict), verdict.exit_status
    (True, True, 0)
    """

    HOLDS = "holds"
    REFUTED = "refuted"
    UNDECIDED = "undecided"

    @property
    def exit_status(self) -> int:
        return {"holds": 0, "refuted": 1, "undecided": 3}[self]

    def __bool__(self) -> bool:
        if self is Verdict.UNDECIDED:
            raise Undecided("a verdict of `undecided` was used as a truth value")
        return self is Verdict.HOLDS

    def __str__(self) -> str:
        # np.all and np.any copy a string's text and never ask for its truth. Only "" is false.
        is_for_truth = sys._getframe(1).f_code.co_name == "_wrapreduction_any_all"
        return "" if is_for_truth and not self else self.value


class _Judged(Protocol):
    @property
    def verdict(self) -> Verdict: ...


class HasVerdict:
    """A result that is as true as its verdict."""

    def __bool__(self: _Judged) -> bool:
        return bool(self.verdict)


def overall(verdicts: Iterable[Verdict]) -> Verdict:
    """The verdict on a conjunction. Nothing checked is nothing decided."""
    seen = set(verdicts)
    if Verdict.REFUTED in seen:
        return Verdict.REFUTED
    return Verdict.HOLDS if seen == {Verdict.HOLDS} else Verdict.UNDECIDED


class Evidence(StrEnum):
    """What stands behind a verdict of `holds`, strongest first.

    Attributes
    ----------
    PROVED
        It holds for every input, by Coq or by the solver Z3.
    EXHAUSTED
        It holds for every member of some finite classes of policies.
    CHECKED
        It holds exactly on the instances that were run.
    SAMPLED
        It held at some points, which proves nothing about the others.
    SIMULATED
        A simulation agreed with it, to a stated resolution.
    ASSUMED
        Nothing could be tested.

    Examples
    --------
    >>> import counterboost as cb
    >>> print(cb.verify(only="rationalise")["rationalise"].evidence)
    proved
    """

    PROVED = "proved"
    EXHAUSTED = "exhausted"
    CHECKED = "checked"
    SAMPLED = "sampled"
    SIMULATED = "simulated"
    ASSUMED = "assumed"


class BadInput(ValueError):
    """The input is malformed, impossible or past a stated limit.

    This is a `ValueError`. A command prints its message, and exits with status 2.

    Parameters
    ----------
    message : str
        The cause, and where in the input it lies.

    Examples
    --------
    >>> import counterboost as cb
    >>> try:
    ...     cb.Workload([0.5, 0.5], [1, 2])
    ... except cb.BadInput as error:
    ...     print(error)
    transforms must be above 1; entry 1 is 1
    """


class Undecided(Exception):
    """Neither ever narrower intervals nor exact arithmetic could settle a question.

    This is raised in place of a guess. A command then exits with status 3.

    Parameters
    ----------
    message : str
        The comparison that could not be settled.

    Examples
    --------
    >>> import counterboost as cb
    >>> import sympy
    >>> try:
    ...     cb.sign(sympy.sin(1) ** 2 + sympy.cos(1) ** 2 - 1)
    ... except cb.Undecided:
    ...     print("this may be exactly 0")
    this may be exactly 0
    """


class Cell(NamedTuple):
    """A place in a replay's tables: a dimension of one number, or with none its value.

    `kind` is "boosts", "D_a" or "D_c" in a step's table, and "b₀" or "b*" in the lemmas'.
    """

    kind: str
    contexts: tuple[int, ...]
    dimension: int | None = None


class Refuted(Exception):
    """A check found a witness against a statement.

    Your own conjecture may raise this too, to say why an instance fails.

    Parameters
    ----------
    claim : str
        The id of the statement, such as "i4".
    witness : str
        What was found.
    step : int, optional
        The step of the raising procedure at which it was found.

    Examples
    --------
    >>> import counterboost as cb
    >>> print(cb.Refuted("i4", "b(1) − b(2) is a whole number", step=3))
    step 3: i4 fails: b(1) − b(2) is a whole number
    """

    cells: frozenset[Cell] = frozenset()
    """Where the witness can be seen."""

    def __init__(self, claim: str, witness: str, step: int | None = None) -> None:
        super().__init__(claim, witness, step)
        self.claim, self.witness, self.step = claim, witness, step

    def at(self, cells: Iterable[Cell]) -> "Refuted":
        self.cells = frozenset(cells)
        return self

    def in_step(self, step: int | None) -> "Refuted":
        return Refuted(self.claim, self.witness, step).at(self.cells)

    def __str__(self) -> str:
        place = "" if self.step is None else f"step {self.step}: "
        return f"{place}{self.claim} fails: {self.witness}"


def count_of(number: int, noun: str, plural: str = "") -> str:
    return f"{number:,} {noun if number == 1 else plural or noun + 's'}"


def shorten(text: str, width: int = 60) -> str:
    """Cut a value down to what a one-line message can quote."""
    return text if len(text) <= width else f"{text[: width - 12]}…{text[-11:]}"


def briefly(number: object) -> str:
    """An exact number for a sentence. By default Python prints no integer past 4,300 digits."""
    return shorten(f"{Decimal(number):f}" if isinstance(number, int) else str(number))


def unknown(kind: str, word: str, known: Iterable[str]) -> BadInput:
    """The error for a name that is not among the known ones, with a suggestion."""
    names = list(known)
    close = get_close_matches(word[:100], names, n=1)
    hint = f"did you mean '{close[0]}'?" if close else f"expected one of: {', '.join(names)}"
    return BadInput(f"unknown {kind} '{shorten(word)}'; {hint}")
