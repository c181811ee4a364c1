import re
from typing import Annotated, Any

import typer

from counterboost.cli.common import AsJson, File, Report, open_instance, print_json, report_reading
from counterboost.outcomes import BadInput, Verdict, shorten
from counterboost.paper.proof.parts import PARTS, checked_part, how_altered

MEANINGS = {
    Verdict.HOLDS: "the proof takes this policy to its target, and every check passed",
    Verdict.REFUTED: "a check failed",
    Verdict.UNDECIDED: "a comparison could not be settled",
}
PROSE_WIDTH = 120
ALTERED = {
    Verdict.HOLDS: "{}, every check still passed on this instance",
    Verdict.REFUTED: "the proof {} fails a check",
}


def _names(planted: bool) -> str:
    return ", ".join(name for name, part in PARTS.items() if part.is_planted == planted)


def _one_part(parts: list[str]) -> str | None:
    first, *others = dict.fromkeys(map(checked_part, parts)) or [None]
    if others:
        raise BadInput(f"--without takes one part at a time, not both {first} and {others[0]}")
    return first


def _step_numbers(text: str) -> range:
    found = re.fullmatch(r"\s*([0-9]{1,9})(?:\s*(?:-|–|:|\.\.)\s*([0-9]{1,9}))?\s*", text)
    numbers = found and range(int(found[1]), int(found[2] or found[1]) + 1)
    if not numbers or 0 in numbers:
        raise BadInput(f"--step takes a number from 1, or a range as in 3-5, not '{shorten(text)}'")
    return numbers


def replay(
    file: File,
    steps: Annotated[bool, typer.Option("--steps", help="Print a line for each step.")] = False,
    tables: Annotated[
        bool, typer.Option("--tables", help="Print the paper's vector tables.")
    ] = False,
    step: Annotated[
        str | None,
        typer.Option(
            metavar="N", help="Print only this step's tables, or those of a range such as 3-5."
        ),
    ] = None,
    parts: Annotated[
        list[str] | None,
        typer.Option(
            "--without",
            metavar="PART",
            help=f"Leave one of the paper's choices out of the proof ({_names(planted=False)}), or "
            f"plant a fault in it ({_names(planted=True)}), and see which check fails.",
        ),
    ] = None,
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
            help="The arithmetic: surds, which are our own sums of square roots; or sympy, slowly."
            " With auto a small instance runs in both, and any other in surds.",
        ),
    ] = "auto",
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
    from counterboost.formats.certificate import (
        certificate_head,
        certificate_text,
        refuse_if_altered,
    )
    from counterboost.paper.audit import replay as proof
    from counterboost.paper.proof.prepare import apply_lemmas, prepare
    from counterboost.views.terminal import progress_bar, say, show_table, show_verdict
    from counterboost.views.terminal_steps import show_steps
    from counterboost.views.wording import replay_facts, without_in_words

    chosen, without = None if step is None else _step_numbers(step), _one_part(parts or [])
    tables = tables or (chosen is not None and not steps)
    instance = open_instance(file, certificate, report)
    if certificate is not None:  # refuse now what could not be certified afterwards
        refuse_if_altered(without)
        certificate_head(prepare(instance))
    if chosen is not None:
        last = apply_lemmas(instance, without).predicted_step_count
        if chosen.start > last:
            raise BadInput(f"there is no step {chosen.start:,}: this replay has {last:,}")
    choices: dict[str, Any] = {"prefactors": prefactors, "numbers": numbers, "without": without}
    choices["keep_events"] = bool(steps or tables or certificate or report)
    with progress_bar("raising") as progress:
        result = proof.replay(instance, literal=literal, progress=progress, **choices)
    if certificate is not None and result.verdict is Verdict.HOLDS:
        write_atomically(certificate, certificate_text(result))
    if report is not None:
        from counterboost.views.report import report_html

        write_atomically(report, report_html(result))
    reached = result.step_count + bool(result.failed_step)
    if chosen is not None and chosen.start > reached:
        where = f"at step {reached:,}" if reached else "before its first step"
        report_reading([f"there is no step {chosen.start:,}, for this run stopped {where}"], None)
        tables, steps = False, as_json
    if as_json:
        print_json(json_output.replay(result, steps or tables, chosen))
        return result.verdict
    if steps or tables:
        show_steps(result, tables, chosen)
    show_table(replay_facts(result))
    meaning = MEANINGS[result.verdict]
    if without is not None:
        for sentences in ("", *without_in_words(result), ""):
            say(sentences, width=PROSE_WIDTH)
        meaning = ALTERED.get(result.verdict, meaning).format(how_altered(without))
    show_verdict(result.verdict, meaning)
    return result.verdict
