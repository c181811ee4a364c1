"""Exact checks of the proof that γ-CounterBoost has the lightest tail among CCB policies.

The names exported here, and `counterboost.strategies`, are the public API. Each is loaded on first
use, so that the command line starts at once.
"""

import sys as _sys
from importlib import import_module as _import_module

__version__ = "0.1.0"

_EXPORTS = {
    "claims.conjectures": "Conjecture",
    "claims.examples": "example",
    "claims.falsify": "Hunt falsify",
    "claims.verification": "Verification verify",
    "exact.convert": "floor fractional_part sign",
    "exact.polynomial": "algebraic_number",
    "formats.certificate": "certificate_text",
    "formats.instance_reader": "load_instance",
    "formats.instance_writer": "save_instance",
    "model.laws": (
        "coxian deterministic discrete erlang exponential gamma hyperexponential phase_type "
        "triangular uniform"
    ),
    "model.optimal": "gamma_counterboost n_star",
    "model.policy": "Policy fcfs",
    "model.prefactor": "optimal_ratio ratio waiting_prefactors",
    "model.real_queue": "RealQueue",
    "model.workload": "Workload",
    "outcomes": "BadInput Evidence Refuted Undecided Verdict",
    "proof.exchange": "expected_cost order_cost",
    "proof.instance": "Instance",
    "proof.perturb": "perturb",
    "proof.rationalise": "rationalise",
    "proof.replay": "Replay replay",
    "proof.rules": "NotAnOrder rule_ratio",
    "proof.single_swap": "swap_change",
    "proof.state": "Step",
    "queue.heavy_traffic": "heavy_traffic_limit",
    "queue.rivals": "Comparison compare",
    "queue.simulation": "Simulation simulate",
    "search.classes": "PolicyClass",
    "search.exhaust": "Exhaustion exhaust",
    "search.realise": "Contradiction realise",
    "search.swap_graph": "SwapGraph swap_graph",
    "views.latex": "to_latex",
    "views.notebook": "explore",
    "views.queue_plots": "plot_rivals plot_simulation",
    "views.replay_plots": "plot_replay",
    "views.report": "report_html",
    "views.swap_plot": "plot_swap_graph",
    "views.terminal_claims": "show_verification",
}
_HOMES = {name: module for module, names in _EXPORTS.items() for name in names.split()}
__all__ = sorted(_HOMES)  # __init__.pyi lists the same names for type checkers


def __getattr__(name: str) -> object:
    if name not in _HOMES:
        raise AttributeError(f"module 'counterboost' has no attribute {name!r}")
    return getattr(_import_module(f"counterboost.{_HOMES[name]}"), name)


def __dir__() -> list[str]:
    return __all__


if "IPython" in _sys.modules and (_shell := _sys.modules["IPython"].get_ipython()) is not None:
    _import_module("counterboost.views.notebook").register(_shell)
