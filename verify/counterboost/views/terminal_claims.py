"""The outcome of a verification on a terminal."""

from counterboost.claims.claim import ClaimResult
from counterboost.claims.verification import Verification
from counterboost.outcomes import Evidence, Verdict
from counterboost.views.terminal import say, show_table, show_verdict


def _verdict(result: ClaimResult) -> str:
    return "assumed" if result.evidence is Evidence.ASSUMED else result.verdict


def _show_in_full(result: ClaimResult) -> None:
    claim = result.claim
    rows = [(claim.id, claim.statement), ("place", claim.place)]
    if claim.depends_on:
        rows.append(("rests on", ", ".join(claim.depends_on)))
    rows += [("verdict", _verdict(result)), ("evidence", f"{result.evidence}: {result.covered}")]
    rows += [("proved", statement) for statement in result.proved_parts.values()]
    if claim.gap:
        rows.append(("not proved", claim.gap))
    show_table(rows)
    say()


def show_verification(verification: Verification, in_full: bool = False) -> None:
    """A table of the claims and what is taken on trust, or `in_full` each with its proved parts."""
    if in_full:
        for result in verification.claims:
            _show_in_full(result)
    else:
        rows = []
        for result in verification.claims:
            parts = len(result.proved_parts) if result.evidence is not Evidence.PROVED else 0
            evidence = result.evidence + (f" +{parts}" if parts else "")
            rows.append((result.id, _verdict(result), evidence, result.covered))
        show_table(rows, ("statement", "verdict", "evidence", "covered"))
        say("+n: that many parts are proved for every input; --only ID lists them.", "dim")
    failed = [result.id for result in verification.claims if result.verdict is verification.verdict]
    meaning = "no check failed" if verification.verdict is Verdict.HOLDS else ", ".join(failed)
    if in_full:
        show_verdict(verification.verdict, meaning)
    else:
        show_verdict(verification.verdict, f"{meaning}. The main theorem still takes on trust:")
        show_table([(f"  {claim}", gap) for claim, gap in verification.trusted.items()])
