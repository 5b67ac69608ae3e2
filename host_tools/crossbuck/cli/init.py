"""`init`: a site file to start from."""

from importlib import resources
from pathlib import Path
from typing import Annotated

import typer

from crossbuck.errors import InputError, printable


def init(
    site: Annotated[Path, typer.Argument(help="The file to write.")] = Path("site.toml"),
) -> None:
    """Write a commented site file to start from."""
    template = resources.files("crossbuck.site").joinpath("template.toml").read_bytes()
    try:
        with site.open("xb") as file:
            file.write(template)
    except FileExistsError:
        raise InputError(f"{site}: is already there. Give another name.") from None
    print(printable(f"Wrote {site}. Try: crossbuck simulate {site} --plot run.png"))
