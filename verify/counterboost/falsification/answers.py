"""What a user's predicate or check means by its answer."""

from collections.abc import Awaitable, Collection, Iterator, Mapping
from inspect import isroutine

from counterboost.outcomes import BadInput, Verdict, overall, shorten


def _stated(answer: object) -> Verdict | None:
    """The verdict that the answer is, carries or spells."""
    word = getattr(answer, "verdict", answer)
    return Verdict(word) if isinstance(word, str) and word in tuple(Verdict) else None


def _members(answer: object) -> list[object]:
    """What a container holds; for a dict, its keys too. An array has a truth value of its own."""
    if not isinstance(answer, Collection) or isinstance(answer, str | bytes | range):
        return []
    if hasattr(answer, "ndim"):
        return []
    return [*answer, *answer.values()] if isinstance(answer, Mapping) else list(answer)


def _verdict_inside(member: object) -> Verdict:
    """In a set or a dict only truth values and verdicts count, for a 0 there may be a tally."""
    if type(member).__name__ in ("bool", "BooleanFalse") and not member:
        return Verdict.REFUTED
    if (stated := _stated(member)) is not None:
        return stated
    return overall([Verdict.HOLDS, *map(_verdict_inside, _members(member))])


def verdict_of(answer: object) -> Verdict:
    """What a user's check says. Python alone takes "refuted", and (False, "why"), for true."""
    if (stated := _stated(answer)) is not None:
        return stated
    if not answer:
        return Verdict.REFUTED
    in_order = isinstance(answer, tuple | list)
    parts = map(verdict_of if in_order else _verdict_inside, _members(answer))
    if (together := overall([Verdict.HOLDS, *parts])) is Verdict.REFUTED:
        raise BadInput(
            f"a check gave the {type(answer).__name__} {shorten(repr(answer))}, which holds a "
            "false value, but which Python takes for true. Give one truth value, such as "
            "all(…) or any(…); to say why an example fails, use `assert ok, why`"
        )
    return together


def notes_on(answer: object) -> set[str]:
    """A note, if the answer is work that was never run. Python takes all of those for true."""
    if members := _members(answer):
        return {note for part in members for note in notes_on(part)}
    if not (isinstance(answer, Iterator | Awaitable) or isroutine(answer)):
        return set()
    return {
        f"A check gave an object of type {type(answer).__name__}, which Python takes for true "
        "without running it, so nothing in it was tested. Is an all(…) or a call missing?"
    }
