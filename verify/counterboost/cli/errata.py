from counterboost.cli.common import AsJson, print_json
from counterboost.outcomes import Verdict


def errata(as_json: AsJson = False) -> Verdict:
    """List the slips in the paper, each with a computed witness."""
    from counterboost.claims.errata import ERRATA, W_IS
    from counterboost.views.terminal import say, show_table

    entries = []
    for erratum in ERRATA:
        confirmed, witness = erratum.compute()
        texts = {key: getattr(erratum, key) for key in ("place", "issue", "correction", "effect")}
        entries.append(texts | {"witness": witness, "confirmed": confirmed})
    verdict = Verdict.HOLDS if all(entry["confirmed"] for entry in entries) else Verdict.REFUTED
    if as_json:
        print_json({"verdict": verdict, "errata": entries})
        return verdict
    say(f"None of these affects the theorem. {W_IS}")
    for number, entry in enumerate(entries, start=1):
        say()
        say(f"{number}. {entry['place']}{'' if entry['confirmed'] else ' (NOT CONFIRMED)'}", "bold")
        show_table(
            [(f"   {key}", str(entry[key])) for key in ("issue", "correction", "witness", "effect")]
        )
    return verdict
