from contextlib import nullcontext
from typing import Annotated

import typer

from counterboost.cli.common import (
    AsJson,
    File,
    check_outputs,
    open_instance,
    print_json,
    read_instance,
)
from counterboost.outcomes import BadInput, Verdict, shorten

Path = str | None


def _caps(options: list[str]) -> dict[str, str]:
    caps: dict[str, str] = {}
    for option in options:
        key, _, cap = map(str.strip, option.rpartition("="))
        if not (key and cap):
            raise BadInput(f"--at-most takes TYPE=CAP, as in 2=1.08, not '{shorten(option)}'")
        if key in caps:
            raise BadInput(f"type {shorten(key)} has two caps")
        caps[key] = cap
    return caps


def exhaust(
    file: File,
    window: Annotated[
        int, typer.Option(metavar="M", help="How many arrivals a job sees on each side.")
    ],
    reach: Annotated[int, typer.Option(metavar="U", help="The largest ⌊max b − min b⌋.")],
    against: Annotated[
        Path, typer.Option(metavar="FILE", help="See if any beats this file's policy.")
    ] = None,
    at_most: Annotated[
        list[str] | None,
        typer.Option(
            metavar="TYPE=CAP",
            help="Keep only the policies under which this type's tail is at most CAP times its "
            "tail under FCFS, as in 2=1.08. Repeatable.",
        ),
    ] = None,
    top: Annotated[
        int | None, typer.Option(metavar="K", help="List the best K policies, up to 1,000.")
    ] = None,
    output: Annotated[
        Path, typer.Option(metavar="OUT", help="Where to save a policy that beats it.")
    ] = None,
    checkpoint: Annotated[
        Path, typer.Option(metavar="FILE", help="Save progress here, and resume from it.")
    ] = None,
    workers: Annotated[
        int | None, typer.Option(help="Local processes. Default: one for each core.")
    ] = None,
    scheduler: Annotated[
        str | None, typer.Option(metavar="ADDRESS", help="Run on this Dask cluster.")
    ] = None,
    force: Annotated[
        bool, typer.Option("--force", help="Start even on a hopelessly large class.")
    ] = False,
    literal: Annotated[
        bool, typer.Option("--literal", help="Compute every prefactor exactly; slow.")
    ] = False,
    graphml: Annotated[
        Path, typer.Option(metavar="OUT", help="Check and export the graph of single swaps.")
    ] = None,
    draw: Annotated[
        Path, typer.Option(metavar="OUT", help="Check and draw the graph of single swaps.")
    ] = None,
    symbolic: Annotated[
        bool, typer.Option("--symbolic", help="Also check each swap for all workloads at once.")
    ] = False,
    as_json: AsJson = False,
) -> Verdict:
    """Compare every policy of a class, on FILE's workload.

    The class holds all CCB policies with that window whose boosts are at most that reach apart.
    """
    from counterboost.cli.outputs import save_counterexample, write_swap_graph
    from counterboost.formats import json_output
    from counterboost.formats.checkpoint import checkpointing
    from counterboost.paper.proof.instance import Instance
    from counterboost.paper.search import exhaust as search
    from counterboost.paper.search.classes import PolicyClass
    from counterboost.paper.search.question import NONE_MEETS, Question
    from counterboost.views.terminal import progress_bar, say, show_table, show_verdict
    from counterboost.views.wording import TOP_HEADER, exhaustion_facts, top_rows

    check_outputs([file, against or file], output, checkpoint, graphml, draw)
    workload = open_instance(file, output, checkpoint, graphml, draw).require_workload()
    champion = None if against is None else read_instance(against, workload).require_policy()
    policies = PolicyClass(workload.types, window, reach)
    question = Question.of(workload, caps := _caps(at_most or []), top)
    extra: dict[str, object] = {}
    if graphml or draw:
        extra["swaps"] = write_swap_graph(workload, policies, graphml, draw)
    if symbolic:
        from counterboost.paper.search.swap_graph import factor_every_edge

        extra["swaps_factored"] = factor_every_edge(policies)
    saving = (
        checkpointing(checkpoint, workload, policies, question)
        if checkpoint
        else nullcontext((None, None))
    )
    with saving as (resume, on_state), progress_bar("searching") as progress:
        result = search.exhaust(
            workload, window, reach, against=champion, literal=literal, workers=workers,
            scheduler=scheduler, force=force, resume=resume, on_state=on_state, progress=progress,
            at_most=caps, top=top,
        )  # fmt: skip
    if result.verdict is Verdict.REFUTED:
        winner = Instance(workload, result.best, name="counterexample")
        extra["counterexample"] = save_counterexample(winner, output)
    if as_json:
        print_json(json_output.exhaustion(result) | extra)
        return result.verdict
    notes = {
        "swaps": "{:,}; each changes the prefactor in the direction that Theorem 3 predicts",
        "swaps_factored": "{:,}; for every workload, each change has the sign that Theorem 3 gives",
        "counterexample": "{}",
    }
    facts = [(key.replace("_", " "), notes[key].format(value)) for key, value in extra.items()]
    show_table(exhaustion_facts(result) + facts)
    if top is not None and result.top:
        say()
        show_table(top_rows(result), TOP_HEADER, right=[0])
    who = "no policy" if result.verdict is Verdict.HOLDS else "the best policy"
    within = " within the caps" if caps else ""
    meaning = f"{who} of the class{within} beats {against or 'γ-CounterBoost'}"
    show_verdict(result.verdict, meaning if result.top else NONE_MEETS)
    return result.verdict
