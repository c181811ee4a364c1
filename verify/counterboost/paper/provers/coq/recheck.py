"""`coqchk` in several runs, so that no core waits.

Much of its time goes to the standard library, which does not depend on our files. So the first run
checks, while we build, the basic library files that our sources name, and all that those need.
Two later runs share every other file that Coq loaded, and each takes the rest on trust.

Nothing can fall between them: Coq lists what it loaded, and each run says what it checked.
A run lists false axioms for a file that it takes on trust, so each file's axioms are read from the
run that checked it.
"""

import re
from collections.abc import Iterable

from counterboost.outcomes import Undecided
from counterboost.paper.provers.coq.assumptions import check_context_summary
from counterboost.paper.provers.coq.processes import Processes

FIRST, LATER = "coqchk on the library", ("coqchk", "the other coqchk")
_REQUIRED = re.compile(rb"^From Coq Require (?:Import |Export )?([\w ]+)\.", re.MULTILINE)
_LEFT_FOR_LATER = frozenset(
    b"ZArith Znumtheory Lia QArith Qround Qreals ClassicalDedekindReals Reals Lra".split()
)
"""With these theories of numbers, the first run would far outlast the build of a single theorem."""


def library_text(sources: Iterable[bytes]) -> str:
    """A guess is enough here, because what it misses goes to the later runs."""
    names = {name for text in sources for line in _REQUIRED.findall(text) for name in line.split()}
    lines = [f"From Coq Require {name.decode()}." for name in sorted(names - _LEFT_FOR_LATER)]
    return "\n".join([*lines, 'Redirect "library" Print Libraries.\n'])


def report_of(coq: Processes, run: str) -> str:
    return coq.output(run) + coq.output(run, "err")


def checked_by(coq: Processes, run: str) -> set[str]:
    return set(re.findall(r"^Checking library: (\S+)$", report_of(coq, run), re.MULTILINE))


def libraries(answer: str) -> list[str]:
    """From an answer to Print Libraries, which lists each after all that it needs."""
    return re.findall(r"^\s+([\w.']+)\s*$", answer, re.MULTILINE)


def judge_runs(coq: Processes, wanted: set[str]) -> None:
    checked = {run: checked_by(coq, run) for run in (FIRST, *LATER)}
    anywhere = set().union(*checked.values())
    if missed := sorted(wanted - anywhere):
        raise Undecided(f"coqchk did not check {missed[0]}")
    check_context_summary(report_of(coq, FIRST))
    for run in LATER:
        check_context_summary(report_of(coq, run), anywhere - checked[run], checked[run])
