"""The part of an instance file that describes a real queue: its load, and its laws or its log."""

import os
from collections.abc import Callable
from inspect import Parameter, signature
from typing import Any

from counterboost.exact.surd import Surd
from counterboost.files import AnyPath
from counterboost.formats.toml_values import (
    ValueReader,
    keys_of,
    read_switch,
    read_text,
    read_word,
)
from counterboost.outcomes import BadInput, Progress
from counterboost.practice.laws.named import LAWS, Law, refusal
from counterboost.practice.laws.real_queue import RealQueue
from counterboost.practice.laws.samples import checked_buckets
from counterboost.practice.logs.log_options import in_an_instance_file
from counterboost.practice.logs.trace_reader import Trace, read_trace


def _column(value: object) -> str:
    return str(value) if type(value) is int and 0 <= value < 1 << 32 else read_text(value)


class QueueReader:
    def __init__(self, values: ValueReader, folder: AnyPath, progress: Progress | None) -> None:
        self._values, self._folder, self._progress = values, folder, progress

    def law(self, value: object) -> Law:
        name = self._values.field(keys_of(value, None, ["law"]), "law", read_word)
        name = {"hypererlang": "hyper-erlang"}.get(name, name)
        if name not in LAWS:
            raise refusal(name)
        parameters = signature(LAWS[name]).parameters
        needed = [key for key, p in parameters.items() if p.default is Parameter.empty]
        table = keys_of(value, ["law", *parameters], needed)
        readers: dict[str, Callable[[Any], Any]] = {
            "generator": self._values.matrix,
            "measured": read_switch,
        }
        readers["phases"] = self._values.vector if name == "hyper-erlang" else self._values.whole
        readers |= dict.fromkeys(
            ("initial", "values", "weights", "rates", "exits"), self._values.vector
        )
        given = (key for key in parameters if key in table)
        return LAWS[name](
            **{k: self._values.field(table, k, readers.get(k, self._values.number)) for k in given}
        )

    def job_type(self, value: object) -> tuple[str | None, tuple[Surd, Law]]:
        table = keys_of(value, ["name", "probability", "size"], ["probability", "size"])
        pair = (
            self._values.field(table, "probability", self._values.number),
            self._values.field(table, "size", self.law),
        )
        return self._values.field(table, "name", read_text), pair

    def trace(self, value: object) -> Trace:
        readers: dict[str, Callable[[Any], Any]] = {"file": read_text, "decimal": read_text}
        readers |= {
            "size": _column,
            "type": _column,
            "buckets": self._values.whole,
            "header": read_switch,
        }
        readers |= {"multiline_cells": read_switch, "pad_short_rows": read_switch}
        readers["where"] = lambda x: tuple(
            self._values.each([x] if isinstance(x, str) else x, read_text)
        )
        table = keys_of(value, readers, ["file", "size"])
        given = {key: self._values.field(table, key, readers[key]) for key in table}
        checked_buckets("type" in given, given.get("buckets"), "type and buckets")
        if "\0" in given["file"]:
            raise BadInput("file: a name cannot hold a null character")
        given["file"] = os.path.join(self._folder, given["file"])
        return Trace(**given)

    def queue(self, table: dict[str, Any]) -> RealQueue:
        load, rate = (
            self._values.field(table, key, self._values.number) for key in ("load", "arrival_rate")
        )
        if "trace" in table:
            if "types" in table:
                raise BadInput("give types or a trace, not both")
            if load is None and rate is None:
                raise BadInput("give load or arrival_rate")
            trace = self._values.field(table, "trace", self.trace)
            return read_trace(trace, load, rate, self._progress, in_an_instance_file)
        keys_of(table, None, ["types"])
        types = self._values.field(
            table, "types", lambda items: self._values.each(items, self.job_type)
        )
        names = [name or str(number) for number, (name, _) in enumerate(types, start=1)]
        named = any(name for name, _ in types)
        pairs = [pair for _, pair in types]
        return RealQueue(load, pairs, arrival_rate=rate, names=names if named else None)
