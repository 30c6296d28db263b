"""The command that proves a laptop before it goes to camp."""

from pathlib import Path

import click

from fieldapp.cli.context import CliContext, has_terminal, notice, pass_cli, result
from fieldapp.cli.output import check_output, write_file


@click.command()
@click.option(
    "--output",
    metavar="FILE",
    type=click.Path(dir_okay=False, path_type=Path),
    help="Also write the report to this file.",
)
@pass_cli
def doctor(cli: CliContext, output: Path | None) -> None:
    """Check that this laptop is fit for a season.

    In a terminal it also tries the function keys, a chart and the sounds. It changes nothing, and
    ends with a report for the office that holds no secret. It exits 0 unless a check failed.

    Example: fieldapp doctor --output laptop.txt
    """
    from fieldapp.doctor import examination, findings

    if output:
        check_output(output)
    notice("Checking this laptop...")
    found = examination.examine(cli.home, is_office=cli.is_office)
    if not has_terminal():
        notice("Keys, charts and sounds are tried only in a terminal.")
    elif not findings.failed([one for one in found if one.topic == "Libraries"]):
        from fieldapp.doctor.tryout import Tryout
        from fieldapp.tui.keyboard.terminal import run_screens

        run_screens(tryout := Tryout())
        found += tryout.findings
    result(report := findings.report(examination.heading(), found))
    if output:
        write_file(output, f"{report}\n".encode())
    notice("Send this report to the office. It holds no password or token.")
    if findings.failed(found):
        raise SystemExit(1)
