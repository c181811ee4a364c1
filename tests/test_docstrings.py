"""`help()` on any exported name is enough to use it, and every example in a docstring runs."""

import doctest
import importlib
import inspect
import pkgutil
import re
from dataclasses import fields, is_dataclass

import pytest

import counterboost
from counterboost import strategies

MODULES = [module.name for module in pkgutil.walk_packages(counterboost.__path__, "counterboost.")]
EXPORTED = {
    name: getattr(module, name) for module in (counterboost, strategies) for name in module.__all__
}
REFUSE_NOTHING = {
    *("plot_simulation", "to_latex", "report_html", "show_verification"),
    *("shapes", "real_queues", "boosts"),
}


def sections(thing):
    _, *parts = re.split(r"^(\w+)\n-{3,}\n", inspect.getdoc(thing), flags=re.MULTILINE)
    return dict(zip(parts[::2], parts[1::2]))


def names_in(section):
    heads = re.findall(r"^(\w[\w, ]*?)(?: : .*)?$", section, re.MULTILINE)
    return [name for head in heads for name in head.split(", ")]


def faults(name, thing):
    found = sections(thing)
    wanted = {"Examples"}
    if inspect.isclass(thing):
        wanted |= set() if "Attributes" in found else {"Parameters"}
    else:
        wanted |= {"Parameters"} if name in REFUSE_NOTHING else {"Parameters", "Raises"}
        wanted |= set() if inspect.signature(thing).return_annotation is None else {"Returns"}
    wrong = [f"no {section}" for section in sorted(wanted - set(found))]
    if "Parameters" in found and not (inspect.isclass(thing) and issubclass(thing, Exception)):
        given, real = names_in(found["Parameters"]), inspect.signature(thing).parameters
        wrong += [f"parameter {x}" for x in sorted(set(given) ^ set(real))]
    if is_dataclass(thing) and "Attributes" in found:
        known = {*dir(thing), *(field.name for field in fields(thing))}
        wrong += [f"attribute {x}" for x in names_in(found["Attributes"]) if x not in known]
    return wrong


@pytest.mark.parametrize("name", EXPORTED)
def test_an_exported_name_is_documented_in_full(name):
    assert faults(name, EXPORTED[name]) == []


def test_a_docstring_that_leaves_things_out_is_noticed():
    def half(number, exactly) -> int:
        """Halve a number.

        Parameters
        ----------
        number, times : int
            What to halve.
        """

    missing = ["no Examples", "no Raises", "no Returns", "parameter exactly", "parameter times"]
    assert faults("half", half) == missing


def test_the_examples_run(tmp_path, monkeypatch):
    """Those of exported names start from nothing, as they do for someone who pastes them."""
    monkeypatch.chdir(tmp_path)
    runner, exported = doctest.DocTestRunner(), 0
    for module in map(importlib.import_module, MODULES):
        for test in doctest.DocTestFinder().find(module):
            name = test.name.removeprefix(f"{module.__name__}.")
            if name in EXPORTED and EXPORTED[name] is getattr(module, name):
                test.globs = {}
                exported += bool(test.examples)
            runner.run(test)
    assert (runner.failures, exported) == (0, len(EXPORTED))
