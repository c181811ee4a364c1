"""Write an instance file that reads back as the same instance."""

from counterboost.files import AnyPath, write_atomically
from counterboost.formats.toml_values import quoted, written
from counterboost.paper.model.optimal import is_gamma_counterboost
from counterboost.paper.model.policy import Policy
from counterboost.paper.model.workload import Workload
from counterboost.paper.proof.instance import Instance


def _workload_lines(workload: Workload) -> list[str]:
    if not workload.has_laws:
        return [
            "[workload]",
            f"probabilities = {written(workload.probabilities)}",
            f"transforms = {written(workload.transforms)}",
        ]
    from counterboost.formats.queue_writer import queue_lines  # loads the practical wing

    return queue_lines(workload)


def _boosts(policy: Policy, workload: Workload | None) -> str:
    return (
        '"gamma-counterboost"'
        if is_gamma_counterboost(policy, workload)
        else written(policy.values)
    )


def _named_boosts(policy: Policy) -> list[str]:
    how = f"{policy.contexts.length} types in a row, newest first, with the job's own in the middle"
    pairs = zip(policy.contexts.names, policy.values)
    return [
        "[policy.boosts]",
        f"# A context is {how}.",
        *(f'"{s}" = {written(b)}' for s, b in pairs),
    ]


def instance_text(instance: Instance, by_name: bool = False) -> str:
    """All but the name, which by default is the file's. `by_name` writes each boost's context."""
    sections, workload = list[list[str]](), instance.workload
    if workload is not None:
        sections.append(_workload_lines(workload))
    if (policy := instance.policy) is not None:
        lines = ["[policy]", f"window = {policy.window}", f"boosts = {_boosts(policy, workload)}"]
        if policy.short_values:
            lines.append(f"short_boosts = {written(policy.short_values)}")
        if instance.swapped is not None:
            lines.append(f"swapped = {_boosts(instance.swapped, workload)}")
        sections.append(lines)
        if by_name and policy.window and not is_gamma_counterboost(policy, workload):
            del lines[2]
            sections.append(_named_boosts(policy))
    choices = {key: getattr(instance, key) for key in ("digits", "shift", "q", "target")}
    if chosen := [f"{key} = {written(x)}" for key, x in choices.items() if x is not None]:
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
    write_atomically(path, f"name = {quoted(instance.name)}\n\n{instance_text(instance)}")
