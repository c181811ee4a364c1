"""Build a development from its text, and check it four ways. Each catches what another misses.

1. A gate file gives each theorem its statement's type. That catches a theorem about something else.
2. `Print Assumptions` on the gate catches an admitted lemma or a new axiom.
3. `coqchk` checks the compiled proofs again, and names assumptions in full.
4. The lemmas that a theorem depends on show whether it was proved by the route that we name.
"""

import re
from collections.abc import Iterable
from hashlib import sha256
from pathlib import Path
from tempfile import TemporaryDirectory

import networkx as nx

from counterboost.machine import core_count
from counterboost.outcomes import BadInput, Progress, Undecided
from counterboost.paper.provers.coq import recheck
from counterboost.paper.provers.coq.assumptions import (
    check_print_assumptions,
    check_route,
)
from counterboost.paper.provers.coq.development import CHECKER, LIBRARY, PAPER, Development
from counterboost.paper.provers.coq.excerpt import excerpt
from counterboost.paper.provers.coq.installation import HOW_TO_INSTALL, Installation, require_coq
from counterboost.paper.provers.coq.processes import Processes, cleaning_up_on_signals

TIMEOUT_SECONDS = 1200
TESTED_VERSION = "8.16"
LOAD_PATH = ("-Q", "sources", LIBRARY)
CHECKER_PATH = (*LOAD_PATH, "-Q", "gate", CHECKER)


def _module(file: str) -> str:
    return f"{LIBRARY}.{file.removesuffix('.v').replace('/', '.')}"


def gate_text(development: Development, files: Iterable[str]) -> str:
    """Nothing is imported, so no name or notation of the development can change what this says."""
    lines = [f"Require {module}." for module in sorted(map(_module, {"Paper.v", *files}))]
    lines += [
        f"Definition gate_{name} : {LIBRARY}.{statement} := {LIBRARY}.Paper.{name}."
        for name, statement in development.theorems.items()
    ]
    together = ", ".join(f"gate_{name}" for name in development.theorems)
    lines += [f"Definition gate := ({together}).", 'Redirect "loaded" Print Libraries.']
    return "\n".join(lines) + "\n"


def questions_text(development: Development, modules: Iterable[str] = ()) -> str:
    """Apart from the gate, so that coqchk need not wait for the answers."""
    lines = ["Require Checker.Gate.", 'Redirect "gate" Print Assumptions Checker.Gate.gate.']
    lines += [
        f'Redirect "route_{name}" Print Opaque Dependencies Checker.Gate.gate_{name}.'
        for name in development.routes
    ]
    lines += [f"Locate Library {module}." for module in modules]
    return "\n".join(lines) + "\n"


def _pinned_sources(development: Development) -> dict[str, bytes]:
    sources = development.sources()
    for name, digest in development.pinned.items():
        if sha256(sources.get(name, b"")).hexdigest() != digest:
            raise Undecided(f"{name} is missing, or is not the file that states the theorems")
    return excerpt(sources, development.theorems) if development.is_excerpt else sources


class _Check:
    def __init__(
        self,
        installed: Installation,
        folder: Path,
        sources: dict[str, bytes],
        progress: Progress | None,
    ) -> None:
        self._installed, self._compile = installed, (*installed.compiler, "-q", "-noglob")
        self._folder, self._sources, self._progress, self._built = folder, sources, progress, 0
        (folder / "gate").mkdir()

    def report(self) -> None:
        """What follows the build takes about a tenth of the time."""
        if self._progress is not None:
            self._progress(round(900 * self._built / len(self._sources)), 1000)

    def _start_ours(self, coq: Processes, name: str, module: str, text: str) -> None:
        (self._folder / "gate" / f"{module}.v").write_text(text, "utf-8")
        coq.start(name, *self._compile, *CHECKER_PATH, f"gate/{module}.v")

    def _answer(self, name: str) -> str:
        return (self._folder / f"{name}.out").read_text("utf-8", "replace")

    def require_standard_library(self, coq: Processes) -> None:
        """Since Rocq 9 it is a package of its own."""
        (self._folder / "Probe.v").write_text("From Coq Require Classical_Prop.\n", "utf-8")
        try:
            coq.run("Probe.v", *self._compile, "Probe.v")
        except Undecided as error:
            if "Probe.v" in coq.running:  # time ran out
                raise
            raise BadInput(
                f"Coq {self._installed.version} cannot load its standard library, which is often a "
                f"package of its own. To install both: {HOW_TO_INSTALL}. Coq's own error: "
                f"{str(error).removeprefix('Probe.v failed: ') or 'none'}"
            ) from None

    def start_library_check(self, coq: Processes) -> None:
        self._start_ours(coq, "Library.v", "Library", recheck.library_text(self._sources.values()))
        coq.finish("Library.v")
        coq.start(recheck.FIRST, *self._installed.checker, "-o", *CHECKER_PATH, "Checker.Library")

    def _dependencies(self, coq: Processes) -> nx.DiGraph:
        """An edge runs from a file to each one that requires it."""
        paths = (f"sources/{name}" for name in self._sources)
        found = coq.run("coqdep", *self._installed.dependencies, *LOAD_PATH, *paths)
        rules = re.findall(r"^sources/([\w/]+)\.vo [^:\n]*:(.*)", found.replace("\\", "/"), re.M)
        graph = nx.DiGraph()
        graph.add_nodes_from(self._sources)
        for module, needs in rules:
            required = re.findall(r"sources/([\w/]+\.v)o\b", needs)
            graph.add_edges_from((name, f"{module}.v") for name in required)
        if not nx.is_directed_acyclic_graph(graph):
            raise Undecided("the Coq sources require each other")
        return graph

    def build(self, coq: Processes, warnings: tuple[str, ...]) -> None:
        """The file with the most text waiting on it goes first, so that no core idles later."""
        waiting, chain = self._dependencies(coq), dict[str, int]()
        for name in reversed(list(nx.topological_sort(waiting))):
            later = max(map(chain.__getitem__, waiting.successors(name)), default=0)
            chain[name] = len(self._sources[name]) + later
        while waiting:
            ready = [x for x, needs in waiting.in_degree if not needs and x not in coq.running]
            free = max(core_count() - len(coq.running), 0)
            for name in sorted(ready, key=chain.__getitem__, reverse=True)[:free]:
                coq.start(name, *self._compile, *warnings, *LOAD_PATH, f"sources/{name}")
            if (done := coq.wait_for_one()) in waiting:
                waiting.remove_node(done)
                self._built += 1

    def inspect(self, coq: Processes, development: Development) -> None:
        self._start_ours(coq, "the gate", "Gate", gate_text(development, self._sources))
        coq.finish("the gate")
        loaded = [*recheck.libraries(self._answer("loaded")), f"{CHECKER}.Gate"]
        if f"{LIBRARY}.Paper" not in loaded:
            raise Undecided("cannot read the answer to Print Libraries")
        ours = [x for x in loaded if x.partition(".")[0] in (LIBRARY, CHECKER)]
        self._start_ours(coq, "Questions.v", "Questions", questions_text(development, ours))
        first = set(recheck.libraries(self._answer("library")))
        # Dependents first: coqchk takes the last first, and validates a file's structure and
        # checksum only if it has not already loaded that file for another.
        rest = [library for library in reversed(loaded) if library not in first]
        for half, run in enumerate(recheck.LATER):
            each = (word for library in rest[half::2] for word in ("-norec", library))
            coq.start(run, *self._installed.checker, "-o", *CHECKER_PATH, *each)
        self._require_built_here(ours, coq.finish("Questions.v"))
        check_print_assumptions(self._answer("gate"))
        for name, route in development.routes.items():
            check_route(name, route, self._answer(f"route_{name}"))
        for run in (recheck.FIRST, *recheck.LATER):
            coq.finish(run)
        recheck.judge_runs(coq, set(loaded))
        for run in recheck.LATER:
            checked = recheck.checked_by(coq, run).intersection(ours)
            self._require_built_here(sorted(checked), recheck.report_of(coq, run))

    def _require_built_here(self, modules: Iterable[str], report: str) -> None:
        """Coq also looks in folders of its own, where an old copy of our library may be."""
        built = {_module(name): f"sources/{name}o" for name in self._sources}
        built[f"{CHECKER}.Gate"], said = "gate/Gate.vo", report.replace("\\", "/")
        for module in modules:
            if module not in built or f"{self._folder.name}/{built[module]}" not in said:
                raise Undecided(
                    f"Coq loaded {module} from elsewhere, and not from the files that were built "
                    "for this check. Is a copy in $XDG_DATA_HOME/coq, or in Coq's user-contrib?"
                )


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
        check = _Check(installed, folder, sources, progress)
        with Processes(folder, timeout, check.report) as coq:
            check.require_standard_library(coq)
            check.start_library_check(coq)
            # Later versions deprecate more, which is no reason to stop.
            tested = installed.version.startswith(f"{TESTED_VERSION}.")
            check.build(coq, ("-w", "+deprecated") if tested else ())
            check.inspect(coq, development)
    return installed.version
