from typing import Annotated

import typer

from counterboost.cli.common import AsJson


def check(
    certificate: Annotated[
        str, typer.Argument(metavar="CERTIFICATE", help="A file from replay --certificate.")
    ],
    step: Annotated[int | None, typer.Option(metavar="N", help="Also explain step N.")] = None,
    as_json: AsJson = False,
) -> int:
    """Recheck the steps of a replay, with independent code.

    The checker is one short file, kernel.py, which needs only Python's standard library.
    """
    from counterboost import kernel

    return kernel.run(certificate, step, as_json)
