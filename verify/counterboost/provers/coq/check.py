"""Build a development from its text, and check it four ways. Each catches what another misses.

1. A gate file gives each theorem its statement's type. That catches a theorem about something else.
2. `Print Assumptions` on the gate catches an admitted lemma or a new axiom.
3. `coqchk` checks the compiled proofs again, and names assumptions in full.
4. The lemmas that a theorem depends on show whether it was proved by the route that we name.
"""

import re
from graphlib import CycleError, TopologicalSorter
from hashlib import sha256
from pathlib import Path
from tempfile import TemporaryDirectory

from counterboost.machine import core_count
from counterboost.outcomes import BadInput, Progress, Undecided
from counterboost.provers.coq.assumptions import (
    check_context_summary,
    check_print_assumptions,
    check_route,
)
from counterboost.provers.coq.development import LIBRARY, PAPER, Development
from counterboost.provers.coq.installation import HOW_TO_INSTALL, Installation, require_coq
from counterboost.provers.coq.processes import Processes, cleaning_up_on_signals

TIMEOUT_SECONDS = 1200
TESTED_VERSION = "8.16"
LIBRARIES_RECHECKED = 200
"""About how many files coqchk goes through, for the progress bar alone."""
LOAD_PATH = ("-Q", "sources", LIBRARY)


def gate_text(development: Development) -> str:
    """Nothing is imported, so no name or notation of the development can change what this says."""
    modules = sorted({"Paper", *(name.split(".")[0] for name in development.theorems.values())})
    lines = [f"Require {LIBRARY}.{module}." for module in modules]
    lines += [
        f"Definition gate_{name} : {LIBRARY}.{statement} := {LIBRARY}.Paper.{name}."
        for name, statement in development.theorems.items()
    ]
    together = ", ".join(f"gate_{name}" for name in development.theorems)
    lines += [f"Definition gate := ({together}).", 'Redirect "gate" Print Assumptions gate.']
    lines += [
        f'Redirect "route_{name}" Print Opaque Dependencies gate_{name}.'
        for name in development.routes
    ]
    return "\n".join(lines) + "\n"


def _pinned_sources(development: Development) -> dict[str, bytes]:
    sources = development.sources()
    for name, digest in development.pinned.items():
        if sha256(sources.get(name, b"")).hexdigest() != digest:
            raise Undecided(f"{name} is missing, or is not the file that states the theorems")
    return sources


class _Check:
    def __init__(
        self, installed: Installation, folder: Path, sources: list[str], progress: Progress | None
    ) -> None:
        self._installed, self._compile = installed, (*installed.compiler, "-q")
        self._folder, self._sources, self._progress, self._built = folder, sources, progress, 0

    def report(self) -> None:
        """The build fills one half of the bar, and coqchk the other."""
        if self._progress is not None:
            log = self._folder / "coqchk.err"
            seen = log.read_bytes().count(b"Checking library") if log.exists() else 0
            share = self._built / len(self._sources) + min(seen / LIBRARIES_RECHECKED, 0.99)
            self._progress(round(500 * share), 1000)

    def require_standard_library(self, coq: Processes) -> None:
        """Since Rocq 9 it is a package of its own."""
        (self._folder / "Probe.v").write_text("From Coq Require Classical_Prop.\n", "utf-8")
        try:
            coq.run("Probe.v", *self._compile, "Probe.v")
        except Undecided:
            if "Probe.v" in coq.running:  # time ran out
                raise
            raise BadInput(
                f"Coq {self._installed.version} cannot load its standard library, which is often a "
                f"package of its own. To install both: {HOW_TO_INSTALL}"
            ) from None

    def build(self, coq: Processes, warnings: tuple[str, ...]) -> None:
        paths = (f"sources/{name}" for name in self._sources)
        found = coq.run("coqdep", *self._installed.dependencies, *LOAD_PATH, *paths)
        rules = re.findall(r"^sources/([\w/]+)\.vo [^:\n]*:(.*)", found.replace("\\", "/"), re.M)
        order = TopologicalSorter({name: set[str]() for name in self._sources})
        for module, needs in rules:
            order.add(f"{module}.v", *re.findall(r"sources/([\w/]+\.v)o\b", needs))
        try:
            order.prepare()
        except CycleError:
            raise Undecided("the Coq sources require each other") from None
        ready: list[str] = []
        while order.is_active():
            ready += order.get_ready()
            while ready and len(coq.running) < core_count():
                name = ready.pop(0)
                coq.start(name, *self._compile, *warnings, *LOAD_PATH, f"sources/{name}")
            order.done(coq.wait_for_one())
            self._built += 1

    def inspect(self, coq: Processes, development: Development) -> None:
        (self._folder / "gate").mkdir()
        (self._folder / "gate" / "Gate.v").write_text(gate_text(development), "utf-8")
        paths = (*LOAD_PATH, "-Q", "gate", "Checker")
        coq.run("the gate", *self._compile, *paths, "gate/Gate.v")
        check_print_assumptions((self._folder / "gate.out").read_text("utf-8", "replace"))
        checker = self._installed.checker
        for name, route in development.routes.items():
            report = (self._folder / f"route_{name}.out").read_text("utf-8", "replace")
            check_route(name, route, report)
        coq.run("coqchk", *checker, "-o", *paths, "Checker.Gate")
        check_context_summary(coq.output("coqchk") + coq.output("coqchk", "err"))


def check_development(
    development: Development = PAPER,
    timeout: float = TIMEOUT_SECONDS,
    progress: Progress | None = None,
) -> str:
    """Returns Coq's version if every theorem is proved, and raises `Undecided` otherwise.

    A proof that fails says nothing against its theorem, so this never raises `Refuted`.
    """
    installed, sources = require_coq(), _pinned_sources(development)
    with cleaning_up_on_signals(), TemporaryDirectory(prefix="counterboost-coq-") as scratch:
        folder = Path(scratch)
        for name, text in sources.items():
            (folder / "sources" / name).parent.mkdir(parents=True, exist_ok=True)
            (folder / "sources" / name).write_bytes(text)
        check = _Check(installed, folder, list(sources), progress)
        with Processes(folder, timeout, check.report) as coq:
            check.require_standard_library(coq)
            # Later versions deprecate more, which is no reason to stop.
            tested = installed.version.startswith(f"{TESTED_VERSION}.")
            check.build(coq, ("-w", "+deprecated") if tested else ())
            check.inspect(coq, development)
    return installed.version
