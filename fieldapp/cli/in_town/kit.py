"""The command that makes an offline kit."""

from pathlib import Path

import click

from fieldapp.cli.context import notice, result
from fieldapp.kit.systems import SYSTEMS


@click.command()
@click.option("--system", required=True, type=click.Choice(list(SYSTEMS)), help="The laptop's.")
@click.option("--python", required=True, metavar="VERSION", help="The laptop's, such as 3.13.")
@click.option(
    "--output",
    default="kit",
    metavar="FOLDER",
    type=click.Path(file_okay=False, path_type=Path),
    help="Default: kit. An earlier kit there is replaced.",
)
def kit(system: str, python: str, output: Path) -> None:
    """Make a kit that installs fieldapp with no network.

    Run it in town, in a checkout, on any system.

    Example: fieldapp kit --system windows --python 3.13 --output E:/kit
    """
    from fieldapp.kit.making import make_kit

    notice("Building fieldapp and fetching its libraries...")
    script = make_kit(Path.cwd(), output, system, python)
    result(
        f"Made the kit in {script.parent}. Take it to the laptop, with the installer of 64-bit "
        f"Python {python}, and double-click {script.name}."
    )
