"""The outcome of a verification on a terminal. The summary fits one of 80 by 24."""

from itertools import groupby

from counterboost.claims.claim import ClaimResult
from counterboost.claims.verification import Verification
from counterboost.outcomes import Evidence, Verdict
from counterboost.paper.audit.invariants import STATEMENTS
from counterboost.views.terminal import NARROW, say, show_table, show_verdict
from counterboost.views.wording import EVIDENCE, PROVERS, verification_meaning


def _verdict(result: ClaimResult) -> str:
    return "assumed" if result.evidence is Evidence.ASSUMED else result.verdict


def _show_in_full(result: ClaimResult) -> None:
    claim = result.claim
    rows = [(claim.id, claim.statement), ("place", claim.place)]
    if claim.depends_on:
        rows.append(("rests on", ", ".join(claim.depends_on)))
    rows += [("verdict", _verdict(result)), ("evidence", f"{result.evidence}: {result.covered}")]
    if result.theorem is not None:
        rows.append(("proved in Coq", result.theorem))
    rows += [("proved by Z3", statement) for statement in result.proved_parts.values()]
    rows += [("checked", part) for part in result.checked_parts]
    if claim.gap and result.theorem is None:
        rows.append(("not proved", claim.gap))
    show_table(rows)
    say()


def _cells(result: ClaimResult) -> tuple[str, str]:
    if result.verdict is not Verdict.HOLDS:
        return _verdict(result), result.covered
    how = PROVERS.get(result.prover or "") or EVIDENCE[result.evidence]
    return how, result.claim.summary


def _show_summary(verification: Verification) -> None:
    show_verdict(verification.verdict, verification_meaning(verification), NARROW)
    rows = []
    # The invariants share a row when they fared alike.
    for (_, cells), alike in groupby(
        verification.claims, lambda x: (x.id in STATEMENTS or x.id, _cells(x))
    ):
        rows.append((" ".join(result.id for result in alike), *cells))
    show_table(rows, ("claim", "result", "subject (`--only CLAIM` says more)"), width=NARROW)
    if unsuited := [result.id for result in verification.claims if result.used_built_in]:
        why = "Your instance would test nothing, or is too large, so built-in ones stood in for"
        say(f"{why}: {', '.join(unsuited)}.", width=NARROW)
    if trusted := verification.trusted:
        say(
            f"Theorem 4 rests on these, not fully proved in this run: {', '.join(trusted)}.",
            width=NARROW,
        )
    else:
        say(
            "No step is left on trust. You must still accept Queue.v's and Statements.v's "
            "definitions, that a `law` is a distribution, and Coq's kernel and four axioms.",
            width=NARROW,
        )


def show_verification(verification: Verification, in_full: bool = False) -> None:
    """Print a verification as `counterboost verify` does.

    Parameters
    ----------
    verification : Verification
        What `verify` returned.
    in_full : bool, default False
        Print each claim with what it covered and what is proved of it, as `--only` does.

    Examples
    --------
    >>> import counterboost as cb
    >>> cb.show_verification(cb.verify(only="rationalise"), in_full=True)  # doctest: +ELLIPSIS
    rationalise...
    """
    if not in_full:
        _show_summary(verification)
        return
    for result in verification.claims:
        _show_in_full(result)
    failed = [result.id for result in verification.claims if result.verdict is verification.verdict]
    meaning = "no check failed" if verification.verdict is Verdict.HOLDS else ", ".join(failed)
    show_verdict(verification.verdict, meaning)
