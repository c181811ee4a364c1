from typing import Annotated, Any

import typer

from counterboost.cli.common import AsJson, File, Report, open_instance, print_json
from counterboost.outcomes import Verdict

MEANINGS = {
    Verdict.HOLDS: "the proof takes this policy to its target, and every check passed",
    Verdict.REFUTED: "a check failed",
    Verdict.UNDECIDED: "a comparison could not be settled",
}


def replay(
    file: File,
    steps: Annotated[bool, typer.Option("--steps", help="Print a line for each step.")] = False,
    tables: Annotated[
        bool, typer.Option("--tables", help="Print the paper's vector tables.")
    ] = False,
    literal: Annotated[
        bool, typer.Option("--literal", help="Work out every distance afresh, as the paper does.")
    ] = False,
    prefactors: Annotated[
        str | None,
        typer.Option(
            metavar="WHEN",
            help="When to recompute the prefactor: every-step, target-steps or ends. "
            "Default: as often as is affordable.",
        ),
    ] = None,
    numbers: Annotated[
        str,
        typer.Option(
            metavar="KIND",
            help="The arithmetic: surds, which are our own sums of square roots; or sympy, slowly.",
        ),
    ] = "surds",
    certificate: Annotated[
        str | None,
        typer.Option(metavar="OUT", help="Also write the steps for `counterboost check`."),
    ] = None,
    report: Report = None,
    as_json: AsJson = False,
) -> Verdict:
    """Run the proof from FILE's policy, checking every step.

    The proof raises the policy's boosts until its table N is γ-CounterBoost's. No step may raise
    the tail prefactor.
    """
    from counterboost.files import write_atomically
    from counterboost.formats import json_output
    from counterboost.formats.certificate import certificate_head, certificate_text
    from counterboost.paper.audit import replay as proof
    from counterboost.paper.proof.prepare import prepare
    from counterboost.views.terminal import progress_bar, show_table, show_verdict
    from counterboost.views.terminal_steps import show_steps
    from counterboost.views.wording import replay_facts

    instance = open_instance(file, certificate, report)
    if certificate is not None:
        certificate_head(prepare(instance))  # refuses now what could not be certified afterwards
    choices: dict[str, Any] = {"prefactors": prefactors, "numbers": numbers}
    choices["keep_events"] = bool(steps or tables or certificate or report)
    with progress_bar("raising") as progress:
        result = proof.replay(instance, literal=literal, progress=progress, **choices)
    if certificate is not None and result.verdict is Verdict.HOLDS:
        write_atomically(certificate, certificate_text(result))
    if report is not None:
        from counterboost.views.report import report_html

        write_atomically(report, report_html(result))
    if as_json:
        print_json(json_output.replay(result, steps or tables))
        return result.verdict
    if steps or tables:
        show_steps(result, tables)
    show_table(replay_facts(result))
    show_verdict(result.verdict, MEANINGS[result.verdict])
    return result.verdict
