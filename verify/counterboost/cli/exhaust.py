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
from counterboost.outcomes import Verdict

Path = str | None


def exhaust(
    file: File,
    window: Annotated[int, typer.Option(metavar="M", help="The context window.")],
    reach: Annotated[int, typer.Option(metavar="U", help="The largest ⌊max b − min b⌋.")],
    against: Annotated[
        Path, typer.Option(metavar="FILE", help="Test this file's policy as champion.")
    ] = None,
    output: Annotated[
        Path, typer.Option(metavar="OUT", help="Where a policy that beats the champion goes.")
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
        bool, typer.Option("--literal", help="Plain Python, every prefactor exact.")
    ] = False,
    graphml: Annotated[
        Path, typer.Option(metavar="OUT", help="Check the swap graph and export it.")
    ] = None,
    draw: Annotated[
        Path, typer.Option(metavar="OUT", help="Check the swap graph and draw it.")
    ] = None,
    symbolic: Annotated[
        bool, typer.Option("--symbolic", help="Also sign each swap for every workload.")
    ] = False,
    as_json: AsJson = False,
) -> Verdict:
    """Compare every policy of a class, on FILE's workload."""
    from counterboost.cli.outputs import save_counterexample, write_swap_graph
    from counterboost.formats import json_output
    from counterboost.formats.checkpoint import checkpointing
    from counterboost.proof.instance import Instance
    from counterboost.search import exhaust as search
    from counterboost.search.classes import PolicyClass
    from counterboost.views.terminal import progress_bar, show_table, show_verdict
    from counterboost.views.wording import exhaustion_facts

    check_outputs([file, against or file], output, checkpoint, graphml, draw)
    workload = open_instance(file, output, checkpoint, graphml, draw).require_workload()
    champion = None if against is None else read_instance(against, workload).require_policy()
    policies = PolicyClass(workload.types, window, reach)
    extra: dict[str, object] = {}
    if graphml or draw:
        extra["swaps"] = write_swap_graph(workload, policies, graphml, draw)
    if symbolic:
        from counterboost.search.swap_graph import factor_every_edge

        extra["swaps_factored"] = factor_every_edge(policies)
    saving = (
        checkpointing(checkpoint, workload, policies) if checkpoint else nullcontext((None, None))
    )
    with saving as (resume, on_state), progress_bar("searching") as progress:
        result = search.exhaust(
            workload, window, reach, against=champion, literal=literal, workers=workers,
            scheduler=scheduler, force=force, resume=resume, on_state=on_state, progress=progress,
        )  # fmt: skip
    if result.verdict is Verdict.REFUTED:
        winner = Instance(workload, result.best, name="counterexample")
        extra["counterexample"] = save_counterexample(winner, output)
    if as_json:
        print_json(json_output.exhaustion(result) | extra)
        return result.verdict
    notes = {
        "swaps": "{:,}, each with the predicted sign; no cycle",
        "swaps_factored": "{:,}: the criterion times a positive term, for every workload",
        "counterexample": "{}",
    }
    facts = [(key.replace("_", " "), notes[key].format(value)) for key, value in extra.items()]
    show_table(exhaustion_facts(result) + facts)
    who = "no policy" if result.verdict is Verdict.HOLDS else "the best policy"
    show_verdict(result.verdict, f"{who} of the class beats {against or 'γ-CounterBoost'}")
    return result.verdict
