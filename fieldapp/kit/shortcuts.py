"""The installer's last step, run by the new install: prove that it loads, and make shortcuts."""

import shutil
import sys
from contextlib import redirect_stdout

from fieldapp.doctor import software
from fieldapp.doctor.findings import failed

_OPEN = "-I -m fieldapp.cli.from_shortcut"
_REPORT = "fieldapp-doctor.txt"


def command(arguments: str) -> tuple[str, str]:
    """A program and its arguments. pyshortcuts quotes only the program, and only on Windows."""
    if sys.platform != "win32":
        return f'"{sys.executable}"', arguments
    if terminal := shutil.which("wt"):  # The old console's fonts cannot draw the charts.
        return terminal, f'new-tab "{sys.executable}" {arguments}'
    return sys.executable, arguments


def make_shortcuts() -> str:
    """Returns the folder that they are in."""
    with redirect_stdout(None):  # On Windows it remarks on conda.
        import pyshortcuts

    desktop: str = pyshortcuts.get_desktop()
    for name, description, arguments in (
        ("fieldapp-doctor", "Check this laptop", f'{_OPEN} doctor --output "{desktop}/{_REPORT}"'),
        ("fieldapp", "Count fish at the weir", _OPEN),  # Last, so that a failure leaves the old.
    ):
        program, script = command(arguments)
        pyshortcuts.make_shortcut(
            script,
            name=name,
            description=description,
            executable=program,
            terminal=True,
            startmenu=False,
        )
    return desktop


if __name__ == "__main__":
    if failed(found := list(software.libraries())):
        sys.exit(found[0].words)
    print(f'"fieldapp" and "fieldapp-doctor" are on the desktop, {make_shortcuts()}.')
