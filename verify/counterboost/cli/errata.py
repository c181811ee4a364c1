from counterboost.cli.common import AsJson, print_json
from counterboost.outcomes import Verdict


def errata(as_json: AsJson = False) -> Verdict:
    """List the errors in the paper, and remarks, with witnesses."""
    from counterboost.claims.errata import BY_KIND, ERRATA, REMARKS, W_IS
    from counterboost.views.terminal import say, show_table

    entries: dict[str, dict[str, object]] = {}
    for erratum in ERRATA + REMARKS:
        confirmed, witness = erratum.compute()
        keys = ("id", "kind", "place", "issue", "correction", "effect")
        texts = {key: getattr(erratum, key) for key in keys}
        entries[erratum.id] = texts | {"witness": witness, "confirmed": confirmed}
    verdict = Verdict.HOLDS if all(x["confirmed"] for x in entries.values()) else Verdict.REFUTED
    if as_json:
        numbered, others = ([entries[x.id] for x in listed] for listed in (ERRATA, REMARKS))
        print_json({"verdict": verdict, "errata": numbered, "remarks": others})
        return verdict
    say(f"None of these affects the theorem. {W_IS}")
    for title, listed in BY_KIND.items():
        say()
        say(title, "bold underline")
        for entry in (entries[x.id] for x in listed):
            doubt = " (NOT CONFIRMED)" * (not entry["confirmed"])
            say()
            say(f"{entry['id']}. {entry['place']}{doubt}", "bold")
            names = {"correction": "reading"} if entry["kind"] == "remark" else {}
            shown = ("issue", "correction", "witness", "effect")
            show_table([(f"   {names.get(key, key)}", str(entry[key])) for key in shown])
    return verdict
