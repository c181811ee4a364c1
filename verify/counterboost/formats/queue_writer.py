"""A real queue as the lines of an instance file."""

from counterboost.formats.toml_values import MAX_LIST, quoted, written
from counterboost.outcomes import BadInput
from counterboost.paper.model.workload import Workload
from counterboost.practice.laws.empirical import Empirical
from counterboost.practice.laws.named import Law
from counterboost.practice.laws.real_queue import require_queue


def _law(law: Law) -> str:
    parts = (
        f"{key} = {quoted(x) if isinstance(x, str | bool) else written(x)}"
        for key, x in law.recipe.items()
    )
    return f"{{ {', '.join(parts)} }}"


def queue_lines(workload: Workload) -> list[str]:
    queue = require_queue(workload)
    rate, load = queue.arrival_rate, queue.rho
    given = f"arrival_rate = {written(rate)}" if queue.given_by_rate else f"load = {written(load)}"
    lines = ["[workload]", given]
    sizes = [len(law.sizes) for law in queue.laws if isinstance(law, Empirical)]
    if sum(sizes) > MAX_LIST:
        if queue.trace is None:
            raise BadInput(
                f"an instance file holds at most {MAX_LIST:,} measured sizes; save the samples as "
                "a CSV file, and name that as a trace"
            )
        if queue.given_by_rate and queue.account:  # reading will scale it again
            lines[1] = f"arrival_rate = {written(rate / queue.account.share_with_work)}"
        keys = (f"{key} = {quoted(value)}" for key, value in queue.trace.items())
        return [*lines, f"trace = {{ {', '.join(keys)} }}"]
    for name, (probability, law) in zip(queue.type_names, queue.mix):
        lines += [
            "[[workload.types]]",
            *([] if queue.names is None else [f"name = {quoted(name)}"]),
            f"probability = {written(probability)}",
            f"size = {_law(law)}",
        ]
    return lines
