"""Modules that an earlier release had in other places can still be imported from those."""

import sys
from importlib import import_module
from importlib.machinery import ModuleSpec
from types import ModuleType

_AUDITORS = ("audit", "invariants", "ledger", "prefactor_audit", "prefactor_watch", "replay")
_OBLIGATIONS = ("", ".algebra", ".floors", ".induction", ".obligation")
MOVED = {
    **{f"proof.{name}": f"audit.{name}" for name in _AUDITORS},
    **{f"proof.obligations{name}": f"provers.obligations{name}" for name in _OBLIGATIONS},
    "queue.float_transforms": "model.float_sums",
    "exact.faces": "exact.long_numbers",
    "proof.ring": "exact.circle",
    "proof.exchange": "exchange.cost",
    "proof.rules": "exchange.rules",
    "proof.nudge": "exchange.nudge",
    "claims.examples": "examples",
    "claims.printed_tables": "examples.printed_tables",
}
_PREFIX = "counterboost."


class MovedModules:
    """A finder and loader for `sys.meta_path`. Both names give the very same module."""

    def find_spec(self, name: str, *_: object) -> ModuleSpec | None:
        moved = name.startswith(_PREFIX) and name.removeprefix(_PREFIX) in MOVED
        return ModuleSpec(name, self) if moved else None  # type: ignore[arg-type]

    def create_module(self, _spec: ModuleSpec) -> None:
        return None

    def exec_module(self, module: ModuleType) -> None:
        name = module.__name__
        sys.modules[name] = import_module(_PREFIX + MOVED[name.removeprefix(_PREFIX)])
