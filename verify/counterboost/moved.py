"""Modules that an earlier release had in other places can still be imported from those.

Old pickles name modules too, so this is also what keeps them readable. Our own code uses none of
it.
"""

import sys
from importlib import import_module
from importlib.machinery import ModuleSpec
from types import ModuleType

_AUDIT = "audit in_sympy invariants prefactor_audit quick replay"
_OBLIGATIONS = "algebra floors induction logic obligation solver"
_BY_FOLDER = {
    ("model", "paper.model"): "contexts optimal policy prefactor rounding stand_in theorems "
    "transfer workload",
    ("model", "practice.laws"): "decay empirical float_sums generators phase_type real_queue "
    "samples size_laws stages weibull",
    ("exact", "practice.laws"): "determinants dual quantity",
    ("proof", "paper.proof"): "basis instance lookahead perturb prepare raising rationalise "
    "single_swap state",
    ("proof", "paper.audit"): _AUDIT,
    ("audit", "paper.audit"): _AUDIT,
    ("proof", "paper.exchange"): "nudge rules",
    ("exchange", "paper.exchange"): "cost diagram nudge rules weights",
    ("search", "paper.search"): "classes cluster compiled exhaust fingerprint float_filter guard "
    "ranking realise shard swap_graph sweep tree workers",
    ("proof", "paper.provers"): "obligations",
    ("provers", "paper.provers"): "coq obligations",
    ("proof.obligations", "paper.provers.obligations"): _OBLIGATIONS,
    ("provers.obligations", "paper.provers.obligations"): _OBLIGATIONS,
    ("provers.coq", "paper.provers.coq"): "assumptions check development installation processes "
    "recheck",
    ("queue", "paper.beyond"): "origins",
    ("queue", "practice.simulation"): "agreement allowances compiled departure_aware percentiles "
    "reduction sampling simulation",
    ("queue", "practice.advice"): "curves halves heavy_traffic largest_sizes many_types "
    "reliability rivals sample_fit",
    (
        "formats",
        "practice.logs",
    ): "log_jobs log_layout log_rows log_text trace_reader written_sizes",
    ("claims", "falsification"): "comparisons conjectures coverage falsify isolation",
    ("claims", "examples"): "printed_tables",
}
MOVED = {
    **{
        f"{old}.{name}": f"{new}.{name}"
        for (old, new), names in _BY_FOLDER.items()
        for name in names.split()
    },
    **dict.fromkeys(("proof.ledger", "audit.ledger"), "paper.audit.floor_record"),
    **dict.fromkeys(
        ("proof.prefactor_watch", "audit.prefactor_watch"), "paper.audit.prefactor_tracker"
    ),
    "claims.examples": "examples",
    "exact.faces": "exact.long_numbers",
    "formats.files": "files",
    "model.laws": "practice.laws.named",
    "proof.exchange": "paper.exchange.cost",
    "proof.ring": "exact.circle",
    "queue.float_transforms": "practice.laws.float_sums",
}
RENAMED = {
    "paper.audit.floor_record": {
        f"{kind}Ledger": f"paper.audit.floor_record:{kind}FloorRecord"
        for kind in ("", "Heap", "Literal")
    },
    "paper.audit.prefactor_tracker": {
        "Watch": "paper.audit.prefactor_tracker:PrefactorTracker",
        "ExactWatch": "paper.audit.prefactor_tracker:ExactTracker",
        "EnclosedWatch": "paper.audit.prefactor_tracker:EndsTracker",
        "watch_for": "paper.audit.prefactor_tracker:tracker_for",
    },
    "paper.audit.replay": {"_StoppedSteps": "paper.audit.replay:StoppedSteps"},
    "paper.provers.obligations": {"all_obligations": "claims.graph:all_obligations"},
    "practice.advice.rivals": {"gamma_boost_times": "practice.laws.gamma_boost:gamma_boost_times"},
    "practice.logs.trace_reader": {"is_table": "formats.file_kinds:is_table"},
}
"""Names that a module no longer has, and where each is now. They are found by its old path."""
EMPTIED = ("audit", "exchange", "model", "proof", "provers", "queue", "search")
"""Packages that are gone. Each imports as an empty one, for its modules went to several places."""
_PREFIX = "counterboost."


class MovedModules:
    """A finder and loader for `sys.meta_path`. Both names give the very same module."""

    def find_spec(self, name: str, *_: object) -> ModuleSpec | None:
        old = name.removeprefix(_PREFIX)
        if old == name or (old not in MOVED and old not in EMPTIED):
            return None
        return ModuleSpec(name, self, is_package=old in EMPTIED)  # type: ignore[arg-type]

    def create_module(self, _spec: ModuleSpec) -> None:
        return None

    def exec_module(self, module: ModuleType) -> None:
        if (old := module.__name__.removeprefix(_PREFIX)) in MOVED:
            sys.modules[module.__name__] = new = import_module(_PREFIX + MOVED[old])
            for name, place in RENAMED.get(MOVED[old], {}).items():
                home, new_name = place.split(":")
                setattr(new, name, getattr(import_module(_PREFIX + home), new_name))
