"""Put the text of the Coq proofs in the wheel, and nothing that was built from it."""

from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface


class CoqSources(BuildHookInterface):
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        if version == "editable":  # such an install reads them from the checkout
            return
        folder = Path(self.root, "proofs", "coq")
        for path in [*folder.rglob("*.v"), folder / "_CoqProject"]:
            name = path.relative_to(folder).as_posix()
            build_data["force_include"][str(path)] = (
                f"counterboost/paper/provers/coq/sources/{name}"
            )
