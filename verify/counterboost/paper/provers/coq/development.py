"""The Coq sources, and what they must prove."""

import re
from collections.abc import Collection, Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path

LIBRARY, CHECKER = "CounterBoost", "Checker"
"""Coq's names for the proofs, and for the files by which we check them."""
PROJECT_FILE = "_CoqProject"


@dataclass(frozen=True)
class Route:
    """By the names that Coq prints, the lemmas that a proof must use, and the files it must not."""

    uses: tuple[str, ...]
    avoids: tuple[str, ...]


@dataclass(frozen=True)
class Statement:
    """The `text` of the definition, in `file`, that a theorem of Paper.v has as its type."""

    theorem: str
    file: str
    text: str


@dataclass(frozen=True)
class Development:
    """`Paper.v` in `folder` must have each of `theorems`, with the type that is named there.

    `pinned` has the SHA-256 of the files that give those types their meaning. `routes` says how
    some of the theorems must be proved. If `is_excerpt`, files that they do not need are left out.
    """

    folder: Path
    theorems: Mapping[str, str]
    pinned: Mapping[str, str]
    routes: Mapping[str, Route] = field(default_factory=dict)
    is_excerpt: bool = False

    def only(self, theorems: Collection[str]) -> "Development":
        return replace(
            self,
            theorems={name: x for name, x in self.theorems.items() if name in theorems},
            routes={name: x for name, x in self.routes.items() if name in theorems},
            is_excerpt=True,
        )

    def sources(self) -> dict[str, bytes]:
        """Only the text of the proofs: nothing that was built from it is ever reused."""
        return {
            path.relative_to(self.folder).as_posix(): path.read_bytes().replace(b"\r\n", b"\n")
            for pattern in ("*.v", "[!.]*/*.v")
            for path in sorted(self.folder.glob(pattern))
        }

    def statement(self, theorem: str) -> Statement:
        module, name = self.theorems[theorem].split(".")
        source = (self.folder / f"{module}.v").read_text(encoding="utf-8")
        (text,) = re.findall(
            rf"^Definition {name} : Prop :=.*?\.$", source, re.MULTILINE | re.DOTALL
        )
        return Statement(theorem, f"{module}.v", text)

    def project(self) -> dict[str, bytes]:
        """The sources, and the file by which `coq_makefile` and editors know them."""
        return self.sources() | {PROJECT_FILE: (self.folder / PROJECT_FILE).read_bytes()}


def _folder() -> Path:
    """Beside this file in a wheel; in a checkout, among the other proofs."""
    here = Path(__file__).parent
    return here / "sources" if (here / "sources").is_dir() else here.parents[4] / "proofs" / "coq"


def _stated(files: Mapping[str, str]) -> dict[str, str]:
    """Each definition of a proposition with no arguments is the statement of a theorem."""
    present = (name for name in files if (_folder() / name).exists())  # the check names any other
    texts = {name: (_folder() / name).read_text("utf-8", "replace") for name in present}
    return {
        theorem: f"{name.removesuffix('.v')}.{theorem}"
        for name, text in texts.items()
        for theorem in re.findall(r"^Definition (\w+) : Prop :=", text, re.MULTILINE)
    }


_PINNED = {
    "Statements.v": "71b043306bec43d0fd9976e531a94d91085735092043ad6f3f3d534cfe2f0b47",
    "Queue.v": "65fb184cc864ca4fe8b91d6e978fa0cf0b555874ff0c394559764c0ecd4620ec",
    "Clock.v": "32626dd882faeae14aab5478dfa64a244aba78bf84e02379f719ac07bbef487b",
    "Conjecture.v": "ed6582d11362f9acd30f386c69b4e67149dd5a5fad8ed70f5b7f3f41ad5807f5",
    "Counterexample.v": "09b7fcf07e776084a67c2470f395424e1b929c7f2fd7bdf36dee853a83421a76",
    "Witnesses.v": "3e4ec6e97c5200c8334035a50790eba11b4bc1199c5b988253d11a398583a53d",
    "Batch.v": "839ff4c6a2b1c090a55cd826c6252bd6f72ae09d4a51f5373013cc2d21ae7c0f",
    "Procedure.v": "e8161fbf4ec4d020129f6677fefa5e6ac3b61d198579b75b76fc2bbb53344cde",
}
PAPER = Development(
    _folder(),
    theorems=_stated(_PINNED) | {"optimality_by_exchange": "Statements.optimality"},
    routes={
        "optimality": Route(
            uses=(
                *("Paper.single_swap", "Paper.raising", "Perturb.basis_exists"),
                *("Invariants.i4_holds", "Termination.termination_holds"),
            ),
            avoids=("Exchange", "BatchOrder"),
        ),
        "optimality_by_exchange": Route(
            uses=("BatchOrder.least_cost",), avoids=("SingleSwap", "Optimality", "Invariants")
        ),
    },
    pinned=_PINNED,
)
