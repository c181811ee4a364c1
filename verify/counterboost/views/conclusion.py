"""The last line of a script."""

from collections.abc import Iterable, Mapping

from counterboost.falsification.answers import notes_on, verdict_of
from counterboost.outcomes import Verdict, count_of, overall
from counterboost.printing import complain, printable, write
from counterboost.views.terminal import show_verdict

MOST_NAMED = 10


def conclude(statement: str, checks: Iterable[object] | Mapping[str, object]) -> int:
    """End a script: print whether all its checks are true, and give its exit status.

    Parameters
    ----------
    statement : str
        What the checks are meant to show.
    checks : dict or iterable
        Each is a truth value, a `Verdict`, or a result that has one, such as a `Replay`. A dict has
        them by name. Those that do not hold are listed first, by name or else by number.

    Returns
    -------
    int
        0 if all hold, 1 if one is false, and 3 if one is undecided or there are none.

    Raises
    ------
    BadInput
        If a check is a tuple, list, set or dict that holds a false value.
    Refuted
        If producing a check raises it, as a loop over a failed replay does.

    Examples
    --------
    >>> import counterboost as cb
    >>> cb.conclude("squares are not negative", (n * n >= 0 for n in (-1, 0, 1)))
    holds: squares are not negative (3 checks)
    0
    >>> cb.conclude("these are prime", {"2 is": True, "9 is": 9 % 3 != 0})
    this check fails: 9 is
    refuted: these are prime (1 of 2 checks failed)
    1
    """
    named = ((f"number {n}", answer) for n, answer in enumerate(checks, start=1))
    verdicts, notes, amiss = [], set[str](), []
    for name, answer in checks.items() if isinstance(checks, Mapping) else named:
        verdicts.append(verdict_of(answer))
        notes |= notes_on(answer)
        if verdicts[-1] is not Verdict.HOLDS:
            how = "fails" if verdicts[-1] is Verdict.REFUTED else "is undecided"
            why = getattr(answer, "failure", None)
            amiss.append(f"this check {how}: {name}" + (f" ({why})" if why else ""))
    if len(amiss) > MOST_NAMED:
        amiss[MOST_NAMED:] = [f"and {len(amiss) - MOST_NAMED:,} more"]
    for line in amiss:
        write(printable(line))
    verdict, failed = overall(verdicts), verdicts.count(Verdict.REFUTED)
    tally = count_of(len(verdicts), "check")
    show_verdict(verdict, f"{statement} ({f'{failed} of {tally} failed' if failed else tally})")
    for note in sorted(notes):
        complain(f"note: {note}")
    return verdict.exit_status
