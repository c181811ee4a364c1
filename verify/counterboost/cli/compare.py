import sys
from typing import Annotated

import typer

from counterboost.cli.common import AsJson, File, Load, open_instance, print_json


def _in_full(expression: object) -> str:
    """Python will not otherwise print a coefficient of thousands of digits."""
    limit = sys.get_int_max_str_digits()
    sys.set_int_max_str_digits(0)
    try:
        return str(expression)
    finally:
        sys.set_int_max_str_digits(limit)


def compare(
    file: File,
    load: Load = None,
    algebraic: Annotated[
        bool, typer.Option("--algebraic", help="Also give γ as an algebraic number.")
    ] = False,
    as_json: AsJson = False,
) -> None:
    """Show the boosts to deploy on a real queue, and the rivals."""
    from counterboost.exact.convert import real
    from counterboost.formats import json_output
    from counterboost.queue import rivals
    from counterboost.views.terminal import say, show_table, spinner
    from counterboost.views.terminal_steps import show_n_star
    from counterboost.views.wording import approximately, rival_name

    with spinner("computing"):
        result = rivals.compare(open_instance(file, load=load).require_workload())
    queue, extra = result.queue, {}
    if algebraic:
        with spinner("finding γ's polynomial"):
            extra["algebraic_decay_rate"] = _in_full(queue.algebraic_decay_rate())
    if as_json:
        print_json(json_output.comparison(result) | extra)
        return
    facts = {"load": queue.load, "decay rate γ": queue.decay_rate, "c_FCFS": queue.fcfs_prefactor}
    show_table(
        [(name, approximately(x)) for name, x in facts.items()] + [("γ", x) for x in extra.values()]
    )
    say()
    show_n_star(result.n_star, result.boosts)
    say("A type-i job passes waiting type-j jobs among the last N*(i, j) arrivals.", "dim")
    say()
    rows = [(rival_name(key), real(ratio).fixed(8)) for key, ratio in result.ratios.items()]
    show_table(rows, ("policy", "c/c_FCFS"))
