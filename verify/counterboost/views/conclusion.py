"""The last line of a script."""

from collections.abc import Iterable

from counterboost.falsification.answers import notes_on, verdict_of
from counterboost.outcomes import Verdict, count_of, overall
from counterboost.printing import complain
from counterboost.views.terminal import show_verdict


def conclude(statement: str, checks: Iterable[object]) -> int:
    """End a script: print whether all its checks are true, and give its exit status.

    Parameters
    ----------
    statement : str
        What the checks are meant to show.
    checks : iterable
        Each is a truth value, a `Verdict`, or a result that has one, such as a `Replay`.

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
    """
    verdicts, notes = [], set[str]()
    for answer in checks:
        verdicts.append(verdict_of(answer))
        notes |= notes_on(answer)
    verdict, failed = overall(verdicts), verdicts.count(Verdict.REFUTED)
    tally = count_of(len(verdicts), "check")
    show_verdict(verdict, f"{statement} ({f'{failed} of {tally} failed' if failed else tally})")
    for note in sorted(notes):
        complain(f"note: {note}")
    return verdict.exit_status
