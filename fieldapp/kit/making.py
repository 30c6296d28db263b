"""Putting a kit together: the wheels, their label, the installer and the script that starts it."""

import json
import re
import shutil
import tempfile
from contextlib import suppress
from datetime import date
from pathlib import Path

from fieldapp.kit import installer, wheels
from fieldapp.kit.systems import SYSTEMS, System
from schemas.errors import Refusal
from schemas.text import one_line

_README = """\
This kit installs fieldapp on {words}, with no network.

1. If the laptop lacks 64-bit Python {python}, install that first. Its installer is at
   python.org: fetch it in town. No other version will do for this kit.
2. Double-click {script}. It takes a few minutes.
3. Open "fieldapp-doctor" on the desktop, and send its report to the office.
4. Open "fieldapp" on the desktop to count fish.

A newer kit is installed in the same way. The station's data is not touched.
"""


def make_kit(checkout: Path, folder: Path, system_name: str, python: str) -> Path:
    """Nothing is written there until every wheel is in hand. Returns the script to double-click."""
    if not re.fullmatch(r"3\.(1[1-9]|[2-9][0-9])", python):
        raise Refusal(f'--python "{one_line(python)}" is not 3.11 or later, written like 3.13.')
    if not all((checkout / name).exists() for name in ("fieldapp/kit", "constraints.txt")):
        raise Refusal(f"{checkout} is not a checkout of fieldapp. Run this in one.")
    system, folder = SYSTEMS[system_name], folder.resolve()
    own = {"wheels", "installer.py", "README.txt", installer.LABEL}
    own |= {one.script_name for one in SYSTEMS.values()}
    there = {path.name for path in folder.iterdir()} if folder.exists() else set()
    if there & own and installer.LABEL not in there:
        raise Refusal(
            f"{folder} is not a kit, and its {min(there & own)} would be overwritten. "
            "Name a new folder with --output."
        )
    with tempfile.TemporaryDirectory() as scratch:
        wheels.gather(checkout, Path(scratch) / "wheels", system, python)
        finish_kit(Path(scratch), system, python)
        for name in there & own - {installer.LABEL}:  # Python's installer, beside them, stays.
            shutil.rmtree(folder / name) if name == "wheels" else (folder / name).unlink()
        (folder / "wheels").mkdir(parents=True)
        # The label first, so that a copy that is cut off is still known for a kit.
        for path in filter(
            Path.is_file, (Path(scratch, installer.LABEL), *Path(scratch).rglob("*"))
        ):
            shutil.copyfile(path, folder / path.relative_to(scratch))
    with suppress(OSError):  # A USB stick has no modes.
        (folder / system.script_name).chmod(0o755)
    return folder / system.script_name


def finish_kit(folder: Path, system: System, python: str) -> None:
    """Adds all but the wheels, which are there."""
    label = {
        "made": date.today().isoformat(),
        "system": system.words,
        "platform": system.sys_platform,
        "python": python,
        "wheels": {path.name: installer.digest(path) for path in sorted(folder.glob("wheels/*"))},
    }
    (folder / installer.LABEL).write_text(json.dumps(label, indent=1), "utf-8")
    shutil.copyfile(installer.__file__, folder / "installer.py")
    (folder / system.script_name).write_bytes(system.script.format(python=python).encode())
    readme = _README.format(words=system.words, python=python, script=system.script_name)
    (folder / "README.txt").write_text(readme, "utf-8", newline="\r\n")
