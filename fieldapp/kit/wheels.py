"""Every wheel that fieldapp needs on another system and Python.

pip fetches another system's wheels when asked, but reads their requirements as if for its own: on
Linux it would leave out what only Windows needs. So it is asked for one generation at a time.
"""

import email
import subprocess
import sys
import zipfile
from collections.abc import Iterator
from pathlib import Path

from packaging.requirements import Requirement
from packaging.utils import canonicalize_name, parse_wheel_filename

from fieldapp.kit.systems import System
from schemas.errors import Refusal
from schemas.text import one_line


def gather(checkout: Path, folder: Path, system: System, python: str) -> None:
    """Builds the checkout's own wheel, and fetches the versions in its constraints.txt."""
    _pip("build fieldapp", "wheel", "--no-deps", "--wheel-dir", folder, checkout.absolute())
    fetch_needs(
        Requirement("fieldapp[shortcut]"), folder, system, python, checkout / "constraints.txt"
    )


def fetch_needs(root: Requirement, folder: Path, system: System, python: str, pins: Path) -> None:
    target = ["--only-binary=:all:", "--implementation=cp", f"--python-version={python}"]
    target += [f"--platform={tag}" for tag in system.tags]
    needs, seen = [root], {root}
    while needs:
        held = _wheels(folder)
        if lacking := [one for one in needs if canonicalize_name(one.name) not in held]:
            doing = f"fetch the libraries for {system.words} with Python {python}"
            _pip(doing, "download", "--no-deps", "-c", pins, "-d", folder, *target, *lacking)
            held = _wheels(folder)
        following: list[Requirement] = []
        for need in needs:
            wheel = held[canonicalize_name(need.name)]
            if not need.specifier.contains(parse_wheel_filename(wheel.name)[1], prereleases=True):
                raise Refusal(f"The kit needs {need}, but has {wheel.name}. Mend {pins}.")
            following += _needs_of(wheel, need.extras, system.markers(python))
        # sqlite-utils asks for pip, which every new environment has.
        needs = [one for one in dict.fromkeys(following) if one not in seen and one.name != "pip"]
        seen.update(needs)


def _wheels(folder: Path) -> dict[str, Path]:
    return {parse_wheel_filename(path.name)[0]: path for path in folder.glob("*.whl")}


def _needs_of(wheel: Path, extras: set[str], markers: dict[str, str]) -> Iterator[Requirement]:
    with zipfile.ZipFile(wheel) as archive:
        name = min((n for n in archive.namelist() if n.endswith(".dist-info/METADATA")), key=len)
        about = email.message_from_bytes(archive.read(name))
    for need in map(Requirement, about.get_all("Requires-Dist", [])):
        marker, need.marker = need.marker, None  # Or pip would judge it again, for this system.
        if not marker or any(marker.evaluate(markers | {"extra": one}) for one in ("", *extras)):
            yield need


def _pip(doing: str, *arguments: object) -> None:
    done = subprocess.run(
        [sys.executable, "-m", "pip", "--quiet", *map(str, arguments)],
        stdin=subprocess.DEVNULL,
        capture_output=True,
        text=True,
        errors="replace",
    )
    if done.returncode:
        lines = done.stderr.strip().splitlines()
        errors = [line for line in lines if line.startswith("ERROR") and "for help" not in line]
        raise Refusal(
            f"pip could not {doing}, and no kit was made. It needs the internet, and a version of "
            f"Python that every library has a wheel for. It said: "
            f"{one_line((errors or lines or ['nothing'])[-1])[:300]}"
        )
