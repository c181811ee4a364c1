import shutil
from typing import Annotated

import typer

from counterboost.cli.common import (
    AsJson,
    OptionalFile,
    Report,
    check_outputs,
    open_instance,
    print_json,
)
from counterboost.machine import core_count
from counterboost.outcomes import Verdict
from counterboost.printing import write


def verify(
    file: OptionalFile = None,
    only: Annotated[
        list[str] | None, typer.Option(metavar="ID", help="Check this claim alone; repeatable.")
    ] = None,
    thorough: Annotated[
        bool, typer.Option("--thorough", help="Simulate more jobs, and try more policies.")
    ] = False,
    coq: Annotated[
        bool, typer.Option("--coq", help="Also check the Coq proof; takes minutes.")
    ] = False,
    coq_timeout: Annotated[
        float, typer.Option(metavar="SECONDS", help="Give up on Coq after this long.")
    ] = 1200,
    coq_sources: Annotated[
        str | None,
        typer.Option(metavar="DIR", help="Write the Coq project here; stop unless --coq is given."),
    ] = None,
    smtlib: Annotated[
        str | None, typer.Option(metavar="DIR", help="Also write what Z3 proves, as SMT-LIB files.")
    ] = None,
    workers: Annotated[
        int | None,
        typer.Option(help="Processes that share the claims. Default: one for each core."),
    ] = None,
    report: Report = None,
    as_json: AsJson = False,
) -> Verdict | None:
    """Check every statement of the paper.

    The checks run on the built-in instances, or on FILE wherever it suits them.
    """
    if coq_sources is not None:
        from counterboost.cli.outputs import write_coq_project

        written = write_coq_project(coq_sources)
        if not coq:
            only_rocq = shutil.which("rocq") and not shutil.which("coq_makefile")
            maker = "rocq makefile" if only_rocq else "coq_makefile"
            build = f"{maker} -f _CoqProject -o Makefile && make"
            if as_json:
                print_json({"files": written, "build": build})
            else:
                write(f"Wrote {len(written)} files. To build them there: {build}")
            return None
    from counterboost.claims import verification
    from counterboost.claims.graph import all_obligations
    from counterboost.files import make_folder, write_atomically
    from counterboost.formats import json_output
    from counterboost.views.terminal import progress_bar
    from counterboost.views.terminal_claims import show_verification

    check_outputs([], report)
    instance = None if file is None else open_instance(file, report)
    folder = None if smtlib is None else make_folder(smtlib)
    with progress_bar("verifying") as progress:
        result = verification.verify(
            instance,
            only=only or None,
            thorough=thorough,
            coq=coq,
            coq_timeout=coq_timeout,
            workers=core_count() if workers is None else workers,
            progress=progress,
        )
    if folder is not None:
        for obligation in (o for o in all_obligations() if not only or o.claim in only):
            write_atomically(folder / f"{obligation.name}.smt2", obligation.smtlib())
    if report is not None:
        from counterboost.views.report import report_html

        write_atomically(report, report_html(result))
    if as_json:
        print_json(json_output.verification(result))
    else:
        show_verification(result, in_full=bool(only))
    return result.verdict
