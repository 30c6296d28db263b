"""Installs the kit that it lies in, with no network. The station's data is never touched.

It is copied into each kit and run by whatever Python the laptop has, so it imports nothing of
fieldapp's, and keeps to what an old Python can read: that one must be told that it will not do.

Each install goes into a numbered folder of its own, and the shortcuts are turned to it only once
it works. So an upgrade that fails or is cut off leaves the last install as it was.
"""

from __future__ import annotations

import hashlib
import json
import os
import shutil
import subprocess
import sys
from pathlib import Path
from typing import Any

LABEL = "kit.json"


class NotInstalled(Exception):
    """Says why, and what to do."""


def programs_folder() -> Path:
    """Apart from the data folder, so that removing the one never removes the other."""
    if sys.platform == "win32":
        local = os.environ.get("LOCALAPPDATA") or Path.home() / "AppData" / "Local"
        return Path(local) / "Programs" / "fieldapp"
    return Path.home() / ".local" / "lib" / "fieldapp"


def digest(path: Path) -> str:
    return hashlib.sha256(path.read_bytes()).hexdigest()


def checked_label(kit: Path) -> dict[str, Any]:
    again = "Copy the whole kit again, or make another."
    try:
        label: dict[str, Any] = json.loads((kit / LABEL).read_bytes())
    except (OSError, ValueError):
        raise NotInstalled(f"{kit / LABEL} is missing or damaged. {again}") from None
    if sys.platform != label["platform"]:
        raise NotInstalled(f"This kit is for {label['system']}. Make one for this laptop's system.")
    python = f"{sys.version_info.major}.{sys.version_info.minor}"
    bits = 64 if sys.maxsize > 2**32 else 32
    if (python, bits) != (label["python"], 64):
        raise NotInstalled(
            f"This kit needs 64-bit Python {label['python']}, and found only {bits}-bit Python "
            f"{python}. Install that one, and run this again."
        )
    for name, expected in label["wheels"].items():
        wheel = kit / "wheels" / name
        if not wheel.is_file() or digest(wheel) != expected:
            raise NotInstalled(f"{wheel} is missing or damaged. {again}")
    return label


def install(kit: Path, programs: Path) -> Path:
    """Returns a file that runs `fieldapp` from a command line, whichever install is the latest."""
    label = checked_label(kit)
    programs.mkdir(parents=True, exist_ok=True)
    earlier = sorted(
        (path for path in programs.iterdir() if path.name.isdecimal()), key=lambda p: int(p.name)
    )
    # The last whole one stays, since it may be open. The next kit clears it away.
    kept = [path for path in earlier if (path / LABEL).exists()][-1:]
    new = programs / str(int(earlier[-1].name) + 1 if earlier else 1)
    python = new / ("Scripts/python.exe" if sys.platform == "win32" else "bin/python")
    print(f"Installing the kit of {label['made']} in {new}. It takes a few minutes.", flush=True)
    try:
        _run("Python could not make an environment", sys.executable, "-m", "venv", new)
        _run(
            "The libraries could not be installed. The disk must have 1 GB free",
            *(python, "-m", "pip", "install", "--no-index", "--no-deps", "--no-compile"),
            *label["wheels"],
            folder=kit / "wheels",  # Their full paths could be too long for one command.
        )
        print(_run("The new install does not work", python, "-m", "fieldapp.kit.shortcuts"))
    except BaseException:
        shutil.rmtree(new, ignore_errors=True)
        raise
    shutil.copyfile(kit / LABEL, new / LABEL)
    command = _command_for(python, programs)
    for old in earlier:
        if old not in kept:
            shutil.rmtree(old, ignore_errors=True)
    return command


def _run(trouble: str, python: object, *arguments: object, folder: Path | None = None) -> str:
    """Deaf to the laptop's own settings for pip, which may name an index or other versions."""
    env = {name: value for name, value in os.environ.items() if not name.startswith("PIP_")}
    done = subprocess.run(
        [str(python), "-I", "-X", "utf8", *map(str, arguments)],
        cwd=folder,
        env={**env, "PIP_CONFIG_FILE": os.devnull, "PIP_DISABLE_PIP_VERSION_CHECK": "1"},
        stdin=subprocess.DEVNULL,
        capture_output=True,
        encoding="utf-8",
        errors="replace",
    )
    if done.returncode:
        said = (done.stderr.strip() or done.stdout.strip()).splitlines()[-8:]
        raise NotInstalled("\n".join([f"{trouble}:", *said]))
    return done.stdout.strip()


def _command_for(python: Path, programs: Path) -> Path:
    within = python.relative_to(programs)
    if sys.platform == "win32":
        command, text = programs / "fieldapp.bat", f'@"%~dp0{within}" -I -m fieldapp %*\r\n'
    else:
        run = f'exec "$(dirname "$0")/{within}" -I -m fieldapp "$@"'
        command, text = programs / "fieldapp", f"#!/bin/sh\n{run}\n"
    command.write_bytes(text.encode())
    command.chmod(0o755)
    return command


def main() -> None:
    try:
        command = install(Path(__file__).resolve().parent, programs_folder())
    except (NotInstalled, OSError) as error:
        sys.exit(f"{error}\nfieldapp was NOT installed. Any earlier install and its data are kept.")
    print(f"fieldapp is installed. If it is open, quit and open it again. Its command is {command}")


if __name__ == "__main__":
    main()
