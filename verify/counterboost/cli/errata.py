from counterboost.cli.common import AsJson, print_json
from counterboost.outcomes import Verdict

KINDS = {"errata": "Errors", "remarks": "Remarks for a careful reader, which are not errors"}


def errata(as_json: AsJson = False) -> Verdict:
    """List the errors in the paper, and remarks, with witnesses."""
    from counterboost.claims.errata import ERRATA, REMARKS, W_IS
    from counterboost.views.terminal import say, show_table

    lists: dict[str, list[dict[str, object]]] = {kind: [] for kind in KINDS}
    for entries, listed in zip(lists.values(), (ERRATA, REMARKS)):
        for erratum in listed:
            confirmed, witness = erratum.compute()
            keys = ("place", "issue", "correction", "effect")
            texts = {key: getattr(erratum, key) for key in keys}
            entries.append(texts | {"witness": witness, "confirmed": confirmed})
    borne_out = all(entry["confirmed"] for entries in lists.values() for entry in entries)
    verdict = Verdict.HOLDS if borne_out else Verdict.REFUTED
    if as_json:
        print_json({"verdict": verdict} | lists)
        return verdict
    say(f"None of these affects the theorem. {W_IS}")
    for kind, entries in lists.items():
        say()
        say(KINDS[kind], "bold underline")
        for number, entry in enumerate(entries, start=1):
            label, doubt = "R" * (kind == "remarks"), " (NOT CONFIRMED)" * (not entry["confirmed"])
            say()
            say(
                f"{label}{number}. {entry['place']}{doubt}",
                "bold",
            )
            shown = ("issue", "correction", "witness", "effect")
            show_table([(f"   {key}", str(entry[key])) for key in shown])
    return verdict
