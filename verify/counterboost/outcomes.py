"""The ways a check can end, and how much a success is worth."""

from collections.abc import Callable, Iterable
from difflib import get_close_matches
from enum import StrEnum

Progress = Callable[[int, int], None]
"""Told (done, total) now and then during long work."""


class Verdict(StrEnum):
    """How a check ended."""

    HOLDS = "holds"
    REFUTED = "refuted"
    UNDECIDED = "undecided"

    @property
    def exit_status(self) -> int:
        return {"holds": 0, "refuted": 1, "undecided": 3}[self]


def overall(verdicts: Iterable[Verdict]) -> Verdict:
    """The verdict on a conjunction. Nothing checked is nothing decided."""
    seen = set(verdicts)
    if Verdict.REFUTED in seen:
        return Verdict.REFUTED
    return Verdict.HOLDS if seen == {Verdict.HOLDS} else Verdict.UNDECIDED


class Evidence(StrEnum):
    """What stands behind a `holds`, strongest first."""

    PROVED = "proved"
    EXHAUSTED = "exhausted"
    CHECKED = "checked"
    SAMPLED = "sampled"
    SIMULATED = "simulated"
    ASSUMED = "assumed"


class BadInput(ValueError):
    """The input is malformed, impossible or past a stated limit."""


class Undecided(Exception):
    """Neither enclosures nor exact arithmetic could settle a question."""


class Refuted(Exception):
    """A check found a witness against the statement with this claim id."""

    def __init__(self, claim: str, witness: str, step: int | None = None) -> None:
        super().__init__(claim, witness, step)
        self.claim, self.witness, self.step = claim, witness, step

    def __str__(self) -> str:
        place = "" if self.step is None else f"step {self.step}: "
        return f"{place}{self.claim} fails: {self.witness}"


def count_of(number: int, noun: str, plural: str = "") -> str:
    return f"{number:,} {noun if number == 1 else plural or noun + 's'}"


def shorten(text: str, width: int = 60) -> str:
    """Cut a value down to what a one-line message can quote."""
    return text if len(text) <= width else f"{text[: width - 12]}…{text[-11:]}"


def unknown(kind: str, word: str, known: Iterable[str]) -> BadInput:
    """The error for a name that is not among the known ones, with a suggestion."""
    names = list(known)
    close = get_close_matches(word[:100], names, n=1)
    hint = f"did you mean '{close[0]}'?" if close else f"expected one of: {', '.join(names)}"
    return BadInput(f"unknown {kind} '{shorten(word)}'; {hint}")
