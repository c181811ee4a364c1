from typing import Annotated

import typer

from counterboost.cli.common import AsJson, File, Load, open_instance, print_json, report_warnings


def prefactor(
    file: File,
    load: Load = None,
    formula: Annotated[
        bool, typer.Option("--formula", help="Also print Theorem 1's product, for window 0.")
    ] = False,
    as_json: AsJson = False,
) -> None:
    """Show FILE's policy beside γ-CounterBoost.

    Each ratio is the policy's tail prefactor over that of FCFS.
    """
    from counterboost.formats.json_output import number
    from counterboost.paper.model.optimal import gamma_counterboost, n_star
    from counterboost.paper.model.prefactor import least_ratio, policy_ratio
    from counterboost.practice.advice.reliability import warnings_for
    from counterboost.practice.laws.real_queue import RealQueue
    from counterboost.views.formula import SYMBOLS, equations
    from counterboost.views.terminal import say, show_table, spinner
    from counterboost.views.terminal_steps import show_n_star
    from counterboost.views.wording import approximately

    instance = open_instance(file, load=load)
    workload, policy = instance.require_workload(), instance.require_policy()
    written = equations(policy) if formula else None
    with spinner("computing"):
        optimal, least = n_star(workload), least_ratio(workload)
        own = policy_ratio(workload, policy)
        warnings = warnings_for(workload) if isinstance(workload, RealQueue) else ()
    if as_json:
        print_json(
            {
                "ratio": number(own),
                "optimal_ratio": number(least),
                "n_star": optimal,
                "reach": policy.reach,
                "types": workload.type_names,
                "warnings": warnings,
            }
            | (written._asdict() if written else {})
        )
        report_warnings(warnings)
        return
    rows = [
        (instance.name, str(policy.reach), approximately(own)),
        ("γ-CounterBoost", str(max(map(max, optimal))), approximately(least)),
    ]
    show_table(rows, ("policy", "reach", "c/c_FCFS"), right=[1])
    say("The reach is ⌊max b − min b⌋. A lower c/c_FCFS is a lighter tail.", "dim")
    say()
    show_n_star(optimal, gamma_counterboost(workload).values, workload.names)
    if written:
        for title, sides in zip(("By Theorem 1, for this policy:", "where"), written):
            say()
            say(title)
            for left, right in sides.items():
                say(f"  {left} = {right}")
        say(SYMBOLS, "dim", width=120)
    report_warnings(warnings)
