"""Read an instance file. Every refusal names the file, the key and the cause."""

import os
from difflib import get_close_matches
from pathlib import Path

from counterboost.exact.arguments import whole_number
from counterboost.exact.surd import Surd
from counterboost.examples import EXAMPLES, example
from counterboost.files import AnyPath, read_bytes
from counterboost.formats.file_kinds import is_table
from counterboost.formats.toml_text import load_toml
from counterboost.formats.toml_values import (
    SECTIONS,
    ValueReader,
    at,
    keys_of,
    read_word,
)
from counterboost.outcomes import BadInput, Progress, shorten, unknown
from counterboost.paper.model.contexts import MAX_WINDOW
from counterboost.paper.model.optimal import gamma_counterboost
from counterboost.paper.model.policy import Policy, fcfs
from counterboost.paper.model.workload import Workload
from counterboost.paper.proof.instance import Instance

MAX_BYTES = 1 << 20


class _Reader(ValueReader):
    def __init__(self, folder: AnyPath, progress: Progress | None) -> None:
        super().__init__()
        self._folder, self._progress = folder, progress

    def workload(self, value: object) -> Workload:
        table = keys_of(value, SECTIONS["workload"])
        is_queue = bool(table.keys() & {"load", "arrival_rate", "types", "trace"})
        if is_queue and table.keys() & {"probabilities", "transforms"}:
            raise BadInput("give probabilities and transforms, or a load and types, not both")
        if is_queue:
            from counterboost.formats.queue_reader import QueueReader  # loads the practical wing

            return QueueReader(self, self._folder, self._progress).queue(table)
        keys_of(table, None, ["probabilities", "transforms"])
        return Workload(
            *(self.field(table, k, self.numbers) for k in ("probabilities", "transforms"))
        )

    def by_name(self, value: object, prefix: str = "") -> dict[str, Surd]:
        table, boosts = keys_of(value, None), dict[str, Surd]()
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
        table = keys_of(value, SECTIONS["policy"], ["boosts"])
        window = self.field(table, "window", self.whole, 0)
        short = self.field(table, "short_boosts", self.by_name)

        def read(boosts: object) -> Policy:
            if isinstance(boosts, str):
                values = _named_policy(read_word(boosts), workload, types).widened(window).values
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
    reader, document = _Reader(folder, progress), keys_of(load_toml(data), ["name", *SECTIONS])
    if not document.keys() & {"workload", "policy"}:
        raise BadInput("it has no [workload] and no [policy]; `counterboost example` prints some")
    if not isinstance(name := document.get("name", name), str):
        raise BadInput("name: expected text in quotes")
    with at("[replay]"):
        choices = keys_of(document.get("replay", {}), SECTIONS["replay"])
        digits = reader.field(choices, "digits", reader.whole)
        shift, q = (reader.field(choices, key, reader.number) for key in ("shift", "q"))
        target = reader.field(choices, "target", reader.numbers)
    with at("[workload]"):
        if "workload" in document or target is not None:
            workload = reader.workload(document["workload"]) if "workload" in document else None
    policy = swapped = None
    if "policy" in document:
        types = workload.types if workload else None if target is None else len(target)
        with at("[policy]"):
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
    with at(str(source)):
        return parse_instance(data, Path(source).name, workload, os.path.dirname(source), progress)
