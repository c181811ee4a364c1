import shlex
from typing import Annotated

import typer

from counterboost.cli.common import AsJson, Seed, check_outputs, open_instance, print_json
from counterboost.outcomes import BadInput, Verdict, overall
from counterboost.printing import write


def falsify(
    claim: Annotated[
        str | None, typer.Argument(metavar="[CLAIM]", help="One from --list. Default: the paper's.")
    ] = None,
    seed: Seed = 0,
    budget: Annotated[int, typer.Option(help="How many instances to try for each claim.")] = 200,
    output: Annotated[
        str | None, typer.Option(metavar="OUT", help="Where a counterexample goes.")
    ] = None,
    on: Annotated[str | None, typer.Option(metavar="FILE", help="Try only this instance.")] = None,
    list_all: Annotated[
        bool, typer.Option("--list", help="List the claims and conjectures.")
    ] = False,
    as_json: AsJson = False,
) -> Verdict | None:
    """Try random instances for a small counterexample to a claim."""
    return _list(as_json) if list_all else _hunt(claim, seed, budget, output, on, as_json)


def _list(as_json: bool) -> Verdict | None:
    from counterboost.falsification.conjectures import CONJECTURES
    from counterboost.views.terminal import show_table

    statements = {name: conjecture.statement for name, conjecture in CONJECTURES.items()}
    if as_json:
        print_json({"conjectures": statements})
    else:
        show_table(statements.items())
    return None


def _hunt(
    claim: str | None, seed: int, budget: int, output: str | None, on: str | None, as_json: bool
) -> Verdict:
    from counterboost.cli.outputs import save_counterexample
    from counterboost.falsification import falsify as hunter
    from counterboost.falsification.conjectures import PAPER
    from counterboost.formats import json_output
    from counterboost.formats.instance_writer import instance_text
    from counterboost.views.terminal import progress_bar, show_table, show_verdict

    if on is not None and claim is None:
        raise BadInput("--on needs a CLAIM; --list names them")
    check_outputs([], output)
    instance, hunts = None if on is None else open_instance(on), {}
    for name in PAPER if claim is None else [claim]:
        with progress_bar("sampling") as progress:
            hunts[name] = hunter.falsify(
                name, seed=seed, budget=budget, on=instance, progress=progress
            )
    verdict = overall(hunt.verdict for hunt in hunts.values())
    name, last = next(item for item in hunts.items() if item[1].verdict is verdict)
    found, path = last.counterexample, on
    if found is not None and on is None:
        path = save_counterexample(found, output)
    if as_json:
        claims = [{"id": key} | json_output.hunt(hunt) for key, hunt in hunts.items()]
        saved = None if found is None else path
        print_json(
            {
                "verdict": verdict,
                "evidence": last.evidence,
                "claims": claims,
                "counterexample": saved,
            }
        )
        return verdict
    rows = [
        (key, hunt.verdict, hunt.evidence, hunt.witness or hunt.statement)
        for key, hunt in hunts.items()
    ]
    show_table(rows, ("claim", "verdict", "evidence", "statement"))
    if covered := [(key, hunt.covered) for key, hunt in hunts.items() if hunt.covered]:
        write()
        show_table(covered, ("claim", "what the instances covered"))
    if found is not None:
        write(f"\n{instance_text(found)}")
        again = shlex.join(["counterboost", "falsify", name, "--on", str(path)])
        show_verdict(verdict, f"to see it again: {again}", wrap=False)
    else:
        tried = sum(hunt.tried for hunt in hunts.values())
        show_verdict(verdict, f"no counterexample among {tried:,} tried, which is not a proof")
    return verdict
