"""Read an instance file. Every refusal names the file, the key and the cause."""

import os
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from difflib import get_close_matches
from inspect import Parameter, signature
from pathlib import Path
from typing import Any

from flint import fmpz

from counterboost.exact.arguments import whole_number
from counterboost.exact.parse import NumberReader
from counterboost.exact.surd import Surd
from counterboost.examples import EXAMPLES, example
from counterboost.files import AnyPath, read_bytes
from counterboost.formats.toml_text import Written, load_toml
from counterboost.outcomes import BadInput, Progress, shorten, unknown
from counterboost.paper.model.contexts import MAX_WINDOW
from counterboost.paper.model.optimal import gamma_counterboost
from counterboost.paper.model.policy import Policy, fcfs
from counterboost.paper.model.workload import Workload
from counterboost.paper.proof.instance import Instance
from counterboost.practice.laws.named import LAWS, Law, refusal
from counterboost.practice.laws.real_queue import RealQueue
from counterboost.practice.laws.samples import checked_buckets
from counterboost.practice.logs.log_options import in_an_instance_file
from counterboost.practice.logs.trace_reader import Trace, is_table, read_trace

MAX_BYTES = 1 << 20
MAX_LIST = 5000
SECTIONS = {
    "workload": ("probabilities", "transforms", "load", "arrival_rate", "types", "trace"),
    "policy": ("window", "boosts", "short_boosts", "swapped"),
    "replay": ("digits", "shift", "q", "target"),
}


@contextmanager
def _at(place: str) -> Iterator[None]:
    try:
        yield
    except BadInput as error:
        raise BadInput(f"{place}: {error}") from None


def _keys(
    value: object, allowed: Iterable[str] | None, needed: Iterable[str] = ()
) -> dict[str, Any]:
    """A table, with its keys in lower case."""
    if not isinstance(value, dict):
        raise BadInput("expected a table of keys")
    table: dict[str, Any] = {}
    for written, item in value.items():
        key = written.strip().lower().replace("-", "_")
        if key in table:
            raise BadInput(f"the key '{shorten(key)}' is given twice")
        if allowed is not None and key not in allowed:
            for section in (name for name, keys in SECTIONS.items() if key in keys):
                raise BadInput(f"the key '{key}' belongs directly under [{section}]")
            raise unknown("key", key, allowed)
        table[key] = item
    for key in needed:
        if key not in table:
            raise BadInput(f"the key '{key}' is missing")
    return table


def _text(value: object) -> str:
    if not isinstance(value, str):
        raise BadInput("expected a name in quotes")
    return value


def _column(value: object) -> str:
    return str(value) if type(value) is int and 0 <= value < 1 << 32 else _text(value)


def _switch(value: object) -> bool:
    if not isinstance(value, bool):
        raise BadInput("expected true or false")
    return value


def _word(value: object) -> str:
    return _text(value).strip().lower().replace("_", "-").replace(" ", "-").replace("γ", "gamma")


class _Reader:
    def __init__(self, folder: AnyPath, progress: Progress | None) -> None:
        self._numbers, self._folder, self._progress = NumberReader(), folder, progress

    def number(self, value: object) -> Surd:
        if isinstance(value, Written):
            return self._numbers.read(value.text)
        if type(value) is int and abs(value) < 1 << 64:
            return Surd(value)
        if isinstance(value, str) or type(value) is int:
            return self._numbers.read(value if isinstance(value, str) else str(fmpz(value)))
        raise BadInput(f"expected a number, found a {type(value).__name__}")

    def whole(self, value: object) -> int:
        exact = self.number(value).rational()
        if exact is None or exact.q != 1:
            raise BadInput("expected a whole number")
        return int(exact.p)

    def each(self, value: object, read: Callable[[Any], Any]) -> list[Any]:
        if not isinstance(value, list):
            raise BadInput("expected a list in [brackets]")
        if len(value) > MAX_LIST:
            raise BadInput(f"the list is longer than the limit of {MAX_LIST:,}")
        items = []
        for index, item in enumerate(value, start=1):
            with _at(f"entry {index}"):
                items.append(read(item))
        return items

    def numbers(self, value: object) -> list[Surd]:
        return self.each(value, self.number)

    def matrix(self, value: object) -> list[list[Surd]]:
        return self.each(value, self.numbers)

    def vector(self, value: object) -> list[Surd] | list[list[Surd]]:
        """A list, or a matrix that may have one row or column."""
        nested = isinstance(value, list) and any(isinstance(item, list) for item in value)
        return self.matrix(value) if nested else self.numbers(value)

    def field(
        self, table: dict[str, Any], key: str, read: Callable[[Any], Any], default: Any = None
    ) -> Any:
        with _at(shorten(key)):
            return read(table[key]) if key in table else default

    def law(self, value: object) -> Law:
        name = self.field(_keys(value, None, ["law"]), "law", _word)
        name = {"hypererlang": "hyper-erlang"}.get(name, name)
        if name not in LAWS:
            raise refusal(name)
        parameters = signature(LAWS[name]).parameters
        needed = [key for key, p in parameters.items() if p.default is Parameter.empty]
        table = _keys(value, ["law", *parameters], needed)
        readers: dict[str, Callable[[Any], Any]] = {"generator": self.matrix, "measured": _switch}
        readers["phases"] = self.vector if name == "hyper-erlang" else self.whole
        readers |= dict.fromkeys(("initial", "values", "weights", "rates", "exits"), self.vector)
        given = (key for key in parameters if key in table)
        return LAWS[name](**{k: self.field(table, k, readers.get(k, self.number)) for k in given})

    def job_type(self, value: object) -> tuple[str | None, tuple[Surd, Law]]:
        table = _keys(value, ["name", "probability", "size"], ["probability", "size"])
        pair = self.field(table, "probability", self.number), self.field(table, "size", self.law)
        return self.field(table, "name", _text), pair

    def trace(self, value: object) -> Trace:
        readers: dict[str, Callable[[Any], Any]] = {"file": _text, "decimal": _text}
        readers |= {"size": _column, "type": _column, "buckets": self.whole, "header": _switch}
        readers |= {"multiline_cells": _switch, "pad_short_rows": _switch}
        readers["where"] = lambda x: tuple(self.each([x] if isinstance(x, str) else x, _text))
        table = _keys(value, readers, ["file", "size"])
        given = {key: self.field(table, key, readers[key]) for key in table}
        checked_buckets("type" in given, given.get("buckets"), "type and buckets")
        if "\0" in given["file"]:
            raise BadInput("file: a name cannot hold a null character")
        given["file"] = os.path.join(self._folder, given["file"])
        return Trace(**given)

    def queue(self, table: dict[str, Any]) -> RealQueue:
        load, rate = (self.field(table, key, self.number) for key in ("load", "arrival_rate"))
        if "trace" in table:
            if "types" in table:
                raise BadInput("give types or a trace, not both")
            if load is None and rate is None:
                raise BadInput("give load or arrival_rate")
            trace = self.field(table, "trace", self.trace)
            return read_trace(trace, load, rate, self._progress, in_an_instance_file)
        _keys(table, None, ["types"])
        types = self.field(table, "types", lambda items: self.each(items, self.job_type))
        names = [name or str(number) for number, (name, _) in enumerate(types, start=1)]
        named = any(name for name, _ in types)
        pairs = [pair for _, pair in types]
        return RealQueue(load, pairs, arrival_rate=rate, names=names if named else None)

    def workload(self, value: object) -> Workload:
        table = _keys(value, SECTIONS["workload"])
        is_queue = bool(table.keys() & {"load", "arrival_rate", "types", "trace"})
        if is_queue and table.keys() & {"probabilities", "transforms"}:
            raise BadInput("give probabilities and transforms, or a load and types, not both")
        if is_queue:
            return self.queue(table)
        _keys(table, None, ["probabilities", "transforms"])
        return Workload(
            *(self.field(table, k, self.numbers) for k in ("probabilities", "transforms"))
        )

    def by_name(self, value: object, prefix: str = "") -> dict[str, Surd]:
        table, boosts = _keys(value, None), dict[str, Surd]()
        for key, item in table.items():
            if isinstance(item, dict):  # TOML reads an unquoted 1.10.2 as nested tables
                found = self.by_name(item, f"{prefix}{key}.")
            elif key[:1].isalpha() and key != "default":
                raise unknown("context", key, ["default"])
            else:
                found = {prefix + key: self.field(table, key, self.number)}
            if twice := found.keys() & boosts.keys():
                raise BadInput(f"the context '{shorten(twice.pop())}' is given twice")
            boosts |= found
        return boosts

    def policies(
        self, value: object, workload: Workload | None, types: int | None
    ) -> tuple[Policy, Policy | None]:
        table = _keys(value, SECTIONS["policy"], ["boosts"])
        window = self.field(table, "window", self.whole, 0)
        short = self.field(table, "short_boosts", self.by_name)

        def read(boosts: object) -> Policy:
            if isinstance(boosts, str):
                values = _named_policy(_word(boosts), workload, types).widened(window).values
                return Policy(values, window, types, short)
            given = self.by_name(boosts) if isinstance(boosts, dict) else self.numbers(boosts)
            return Policy(given, window, types, short)

        whole_number(window, "window", 0, MAX_WINDOW)
        return self.field(table, "boosts", read), self.field(table, "swapped", read)


def _named_policy(name: str, workload: Workload | None, types: int | None) -> Policy:
    if name not in ("fcfs", "gamma-counterboost"):
        raise unknown("policy", name, ["fcfs", "gamma-counterboost"])
    if name == "fcfs" and types is not None:
        return fcfs(types)
    if workload is None:
        raise BadInput(f"{name} needs a [workload]")
    return gamma_counterboost(workload)


def parse_instance(
    data: bytes,
    name: str = Instance.name,
    workload: Workload | None = None,
    folder: AnyPath = "",
    progress: Progress | None = None,
) -> Instance:
    """As `load_instance`. A trace that the file names is looked for in `folder`."""
    reader, document = _Reader(folder, progress), _keys(load_toml(data), ["name", *SECTIONS])
    if not document.keys() & {"workload", "policy"}:
        raise BadInput("it has no [workload] and no [policy]; `counterboost example` prints some")
    if not isinstance(name := document.get("name", name), str):
        raise BadInput("name: expected text in quotes")
    with _at("[replay]"):
        choices = _keys(document.get("replay", {}), SECTIONS["replay"])
        digits = reader.field(choices, "digits", reader.whole)
        shift, q = (reader.field(choices, key, reader.number) for key in ("shift", "q"))
        target = reader.field(choices, "target", reader.numbers)
    with _at("[workload]"):
        if "workload" in document or target is not None:
            workload = reader.workload(document["workload"]) if "workload" in document else None
    policy = swapped = None
    if "policy" in document:
        types = workload.types if workload else None if target is None else len(target)
        with _at("[policy]"):
            policy, swapped = reader.policies(document["policy"], workload, types)
    return Instance(
        workload, policy, digits=digits, shift=shift, q=q, target=target, swapped=swapped, name=name
    )


def load_instance(
    source: AnyPath, workload: Workload | None = None, *, progress: Progress | None = None
) -> Instance:
    """Read an instance file, or if there is no such file, take the built-in instance of that name.

    Parameters
    ----------
    source : str or path
        A TOML file, as `docs/instance-files.md` describes.
    workload : Workload, optional
        Serves for a file that has neither a workload nor a target of its own.
    progress : function, optional
        Told (done, total) now and then while a trace of measured jobs is read.

    Returns
    -------
    Instance
        What the file holds.

    Raises
    ------
    BadInput
        If the file cannot be read, is malformed or is past a limit. The message names the place.

    Examples
    --------
    >>> import counterboost as cb
    >>> cb.load_instance("contextual").policy.window
    1
    """
    if str(source) in EXAMPLES and not os.path.isfile(source):
        return example(str(source))
    if not os.path.exists(source):
        close = get_close_matches(str(source)[:100], EXAMPLES, n=1)
        hint = (
            f"did you mean '{close[0]}'?" if close else "`counterboost example --list` names them"
        )
        raise BadInput(f"{source}: no such file or built-in instance; {hint}")
    if is_table(source):
        raise BadInput(
            f"{source} is not an instance file. If it is a log of jobs, `compare` and "
            "`simulate` read it with --size; for other commands, name it in an instance file: "
            'trace = { file = "…", size = "…", type = "…" }'
        )
    data = read_bytes(source, MAX_BYTES)
    with _at(str(source)):
        return parse_instance(data, Path(source).name, workload, os.path.dirname(source), progress)
