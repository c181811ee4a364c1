"""Exact checks of the proof that γ-CounterBoost has the lightest tail among CCB policies.

The names in `__init__.pyi`, and `counterboost.strategies`, are the public API. Each is loaded on
first use, so that the command line starts at once.
"""

import sys as _sys
from importlib import import_module as _import_module

import lazy_loader as _lazy_loader

from counterboost.moved import MovedModules as _MovedModules

__version__ = "0.6.0"

__getattr__, __dir__, __all__ = _lazy_loader.attach_stub(__name__, __file__)
_sys.meta_path.insert(0, _MovedModules())

if "IPython" in _sys.modules and (_shell := _sys.modules["IPython"].get_ipython()) is not None:
    _import_module("counterboost.views.notebook").register(_shell)
