from typing import Annotated

import typer

from counterboost.cli.common import AsJson


def check(
    certificate: Annotated[
        str, typer.Argument(metavar="CERTIFICATE", help="From replay --certificate.")
    ],
    step: Annotated[int | None, typer.Option(metavar="N", help="Also explain step N.")] = None,
    as_json: AsJson = False,
) -> int:
    """Recheck a certificate with the standalone kernel."""
    from counterboost import kernel

    return kernel.run(certificate, step, as_json)
