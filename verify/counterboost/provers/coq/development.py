"""The Coq sources, and what they must prove."""

from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path

LIBRARY = "CounterBoost"
PROJECT_FILE = "_CoqProject"


@dataclass(frozen=True)
class Development:
    """`Paper.v` in `folder` must have each of `theorems`, with the type that is named there.

    `pinned` has the SHA-256 of the files that give those types their meaning.
    """

    folder: Path
    theorems: Mapping[str, str]
    pinned: Mapping[str, str]

    def sources(self) -> dict[str, bytes]:
        """Only the text of the proofs: nothing that was built from it is ever reused."""
        paths = sorted(self.folder.glob("*.v"))
        return {path.name: path.read_bytes().replace(b"\r\n", b"\n") for path in paths}

    def project(self) -> dict[str, bytes]:
        """The sources, and the file by which `coq_makefile` and editors know them."""
        return self.sources() | {PROJECT_FILE: (self.folder / PROJECT_FILE).read_bytes()}


def _folder() -> Path:
    """Beside this file in a wheel; in a checkout, among the other proofs."""
    here = Path(__file__).parent
    return here / "sources" if (here / "sources").is_dir() else here.parents[3] / "proofs" / "coq"


_STATED = (
    *("contextless_prefactor", "single_swap", "rationalise", "perturb", "raising", "optimality"),
    "heavy_traffic",
)
PAPER = Development(
    _folder(),
    theorems={name: f"Statements.{name}" for name in _STATED}
    | {name: f"Procedure.{name}" for name in ("i1", "i2", "i3", "i4", "i5", "termination")}
    | {"optimality_by_exchange": "Statements.optimality", "any_weights": "Batch.any_weights"},
    pinned={
        "Statements.v": "6026376fe19def281ef8e048e4e39f76867afb6db4aa412e91ab8409c15c88a5",
        "Batch.v": "839ff4c6a2b1c090a55cd826c6252bd6f72ae09d4a51f5373013cc2d21ae7c0f",
        "Procedure.v": "e8161fbf4ec4d020129f6677fefa5e6ac3b61d198579b75b76fc2bbb53344cde",
    },
)
