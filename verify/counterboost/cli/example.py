from typing import Annotated

import typer

from counterboost.cli.common import AsJson, print_json
from counterboost.printing import write


def example(
    name: Annotated[
        str, typer.Argument(metavar="[NAME]", help="A built-in instance.")
    ] = "paper-example",
    list_all: Annotated[bool, typer.Option("--list", help="List the built-in instances.")] = False,
    as_json: AsJson = False,
) -> None:
    """Print a built-in instance as a file to start from."""
    from counterboost import examples
    from counterboost.formats.instance_writer import instance_text
    from counterboost.views.terminal import show_table

    descriptions = {key: description for key, (description, _) in examples.EXAMPLES.items()}
    text = instance_text(examples.example(name), by_name=True)
    if as_json:
        print_json({"examples": descriptions} | ({} if list_all else {"name": name, "toml": text}))
    elif list_all:
        show_table(descriptions.items())
    else:
        write(
            f"# {name}: {descriptions[name]}.\n# `counterboost example --list` names the others.\n"
        )
        write(text.removesuffix("\n"))
