"""Write an instance file that reads back as the same instance."""

import json
from collections.abc import Iterable, Mapping

from counterboost.exact.convert import Number, surd
from counterboost.files import AnyPath, write_atomically
from counterboost.formats.instance_reader import MAX_LIST
from counterboost.outcomes import BadInput
from counterboost.paper.model.optimal import is_gamma_counterboost
from counterboost.paper.model.policy import Policy
from counterboost.paper.model.workload import Workload
from counterboost.paper.proof.instance import Instance
from counterboost.practice.laws.empirical import Empirical
from counterboost.practice.laws.named import Law
from counterboost.practice.laws.real_queue import RealQueue

SHORT_DECIMAL = 10**9


def _quoted(value: object) -> str:
    """JSON and TOML write strings, whole numbers, truth values and lists alike."""
    return json.dumps(value, ensure_ascii=False).replace("\x7f", "\\u007f")


def _value(value: Number | Iterable[Number]) -> str:
    if isinstance(value, Mapping):
        return "{ " + ", ".join(f'"{key}" = {_value(item)}' for key, item in value.items()) + " }"
    if isinstance(value, list | tuple):
        return f"[{', '.join(map(_value, value))}]"
    number = surd(value, "each number in an instance file")
    exact = number.rational()
    if exact is None or SHORT_DECIMAL % exact.q or abs(exact) > SHORT_DECIMAL:
        return f'"{number}"'
    return number.fixed(9).rstrip("0").rstrip(".")


def _law(law: Law) -> str:
    parts = (
        f"{key} = {_quoted(x) if isinstance(x, str | bool) else _value(x)}"
        for key, x in law.recipe.items()
    )
    return f"{{ {', '.join(parts)} }}"


def _workload_lines(workload: Workload) -> list[str]:
    if not isinstance(workload, RealQueue):
        return [
            "[workload]",
            f"probabilities = {_value(workload.probabilities)}",
            f"transforms = {_value(workload.transforms)}",
        ]
    rate, load = workload.arrival_rate, workload.rho
    given = f"arrival_rate = {_value(rate)}" if workload.given_by_rate else f"load = {_value(load)}"
    lines = ["[workload]", given]
    sizes = [len(law.sizes) for law in workload.laws if isinstance(law, Empirical)]
    if sum(sizes) > MAX_LIST:
        if workload.trace is None:
            raise BadInput(
                f"an instance file holds at most {MAX_LIST:,} measured sizes; save the samples as "
                "a CSV file, and name that as a trace"
            )
        if workload.given_by_rate and workload.account:  # reading will scale it again
            lines[1] = f"arrival_rate = {_value(rate / workload.account.share_with_work)}"
        keys = (f"{key} = {_quoted(value)}" for key, value in workload.trace.items())
        return [*lines, f"trace = {{ {', '.join(keys)} }}"]
    for name, (probability, law) in zip(workload.type_names, workload.mix):
        lines += [
            "[[workload.types]]",
            *([] if workload.names is None else [f"name = {_quoted(name)}"]),
            f"probability = {_value(probability)}",
            f"size = {_law(law)}",
        ]
    return lines


def _boosts(policy: Policy, workload: Workload | None) -> str:
    return (
        '"gamma-counterboost"' if is_gamma_counterboost(policy, workload) else _value(policy.values)
    )


def instance_text(instance: Instance) -> str:
    """All but the name, which by default is the file's."""
    sections, workload = list[list[str]](), instance.workload
    if workload is not None:
        sections.append(_workload_lines(workload))
    if (policy := instance.policy) is not None:
        lines = ["[policy]", f"window = {policy.window}", f"boosts = {_boosts(policy, workload)}"]
        if policy.short_values:
            lines.append(f"short_boosts = {_value(policy.short_values)}")
        if instance.swapped is not None:
            lines.append(f"swapped = {_boosts(instance.swapped, workload)}")
        sections.append(lines)
    choices = {key: getattr(instance, key) for key in ("digits", "shift", "q", "target")}
    if chosen := [f"{key} = {_value(x)}" for key, x in choices.items() if x is not None]:
        sections.append(["[replay]", *chosen])
    return "\n\n".join("\n".join(lines) for lines in sections) + "\n"


def save_instance(instance: Instance, path: AnyPath) -> None:
    """Write an instance file, whole or not at all.

    Parameters
    ----------
    instance : Instance
        Its numbers must be ones that a file can hold: rationals, and square roots of them.
    path : str or path
        Where to write. A file that is there is replaced.

    Raises
    ------
    BadInput
        If a number cannot be written, or the file cannot.

    Examples
    --------
    >>> import counterboost as cb
    >>> cb.save_instance(cb.example("exact-tie"), "mine.toml")
    >>> cb.load_instance("mine.toml").workload.probabilities
    (2/3, 1/3)
    """
    write_atomically(path, f"name = {_quoted(instance.name)}\n\n{instance_text(instance)}")
