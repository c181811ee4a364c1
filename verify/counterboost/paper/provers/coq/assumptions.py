"""What a proof assumes, read from Coq's two reports. A report that cannot be read is rejected."""

import re
from collections.abc import Iterable

from counterboost.outcomes import Undecided, shorten
from counterboost.paper.provers.coq.development import Route

AXIOMS = (
    "Reals.ClassicalDedekindReals.sig_forall_dec",
    "Reals.ClassicalDedekindReals.sig_not_dec",
    "Logic.FunctionalExtensionality.functional_extensionality_dep",
    "Logic.Classical_Prop.classic",
)
"""The standard library's real numbers bring these four."""
THEORIES = ("Set is predicative", "Rewrite rules are not allowed")
MUST_BE_EMPTY = (
    "Constants/Inductives relying on type-in-type",
    "Constants/Inductives relying on unsafe (co)fixpoints",
    "Inductives whose positivity is assumed",
)


INDICES = "Inductives relying on indices not mattering"
"""After Rocq 9.2 the checker lists the types that its option -indices-matter would treat otherwise,
such as `eq` (checker/check_stat.ml). That is Coq's usual logic, so the standard library's pass."""
STANDARD_LIBRARY = ("Corelib.", "Stdlib.")


def _reject(source: str, what: str) -> Undecided:
    return Undecided(f"{source} shows that the proof assumes too much: {shorten(what, 200)}")


def check_print_assumptions(report: str) -> None:
    """An entry starts a line, and its type may run on over indented ones."""
    heading, *entries = [line for line in report.splitlines() if line[:1].strip()] or [""]
    if heading == "Closed under the global context" and not entries:
        return
    if heading != "Axioms:" or not entries:
        raise Undecided(f"cannot read the answer to Print Assumptions: {shorten(report)}")
    allowed = {axiom.split(".", 1)[1] for axiom in AXIOMS}
    for entry in entries:
        if entry.partition(" :")[0].strip() not in allowed:
            raise _reject("Print Assumptions", entry)


def check_context_summary(
    report: str, checked_elsewhere: Iterable[str] = (), checked_here: Iterable[str] = ()
) -> None:
    """`coqchk -o` exits 0 whatever it lists, so the list itself must be read."""
    elsewhere = tuple(f"{library}." for library in checked_elsewhere)
    here = tuple(f"{library}." for library in checked_here)  # one name may begin with another
    summary = report.rpartition("CONTEXT SUMMARY")[2]
    sections = [part.partition(":")[::2] for part in re.split(r"^\* ", summary, flags=re.M)[1:]]
    if not {"Theory", "Axioms", *MUST_BE_EMPTY} <= {title for title, _ in sections}:
        raise Undecided(f"cannot read coqchk's summary: {shorten(' '.join(summary.split()))}")
    axioms = [f"{library}.{axiom}" for library in ("Coq", "Stdlib") for axiom in AXIOMS]
    for title, body in sections:
        if title not in ("Theory", "Axioms", INDICES, *MUST_BE_EMPTY):
            raise Undecided(f"coqchk's summary has a section that we do not know: {shorten(title)}")
        allowed = {"Theory": THEORIES, "Axioms": axioms}.get(title, ())
        for entry in filter(None, map(str.strip, body.splitlines())):
            is_standard = title == INDICES and entry.startswith(STANDARD_LIBRARY)
            is_judged = title == "Axioms" and entry.startswith(elsewhere)
            is_judged &= not entry.startswith(here)
            if entry != "<none>" and entry not in allowed and not (is_standard or is_judged):
                raise _reject("coqchk", f"{title}: {entry}")


def check_route(theorem: str, route: Route, report: str) -> None:
    """`report` answers Print Opaque Dependencies, which lists every lemma that a proof rests on."""
    used = set(re.findall(r"^([\w.']+)(?=\s+:)", report, flags=re.M))
    if missing := [lemma for lemma in route.uses if lemma not in used]:
        raise Undecided(f"{theorem} is proved by another route: it does not use {missing[0]}")
    if stray := sorted(name for name in used if set(name.split(".")[:-1]) & set(route.avoids)):
        raise Undecided(f"{theorem} is proved by another route: it uses {stray[0]}")
