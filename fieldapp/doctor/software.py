"""Python, and the libraries: whether each is of a version that fits, and loads."""

import platform
import sqlite3
import subprocess
import sys
from collections.abc import Iterator, Sequence
from importlib import metadata

from packaging.requirements import Requirement

from fieldapp.doctor.findings import Finding

_MODULES = {
    "argon2-cffi": "argon2",
    "cryptography": "cryptography.x509",
    "matplotlib": "matplotlib.figure",
    "scipy": "scipy.stats",
    "textual": "textual.app",
}
"""Where a library's name is not its module's, or its compiled parts lie deeper."""
_SHOWN = ("textual", "pydantic", "numpy", "pandas", "requests")
_LOAD = "import sys\nfor one in sys.argv[1:]: print(one, flush=True); __import__(one)"
_WAY_OUT = "Install fieldapp again, from a kit for this system and Python."


def python() -> Iterator[Finding]:
    bits = 64 if sys.maxsize > 2**32 else 32
    words = (
        f"{platform.python_version()}, {bits}-bit, SQLite {sqlite3.sqlite_version}, on "
        f"{platform.system()} {platform.release()} {platform.machine()}."
    )
    if bits == 64:
        yield Finding("Python", "ok", words)
    else:
        yield Finding("Python", "FAILED", f"{words} Install 64-bit Python.")


def libraries() -> Iterator[Finding]:
    listed = map(Requirement, metadata.requires("fieldapp") or ())
    needs = [one for one in listed if not one.marker or one.marker.evaluate({"extra": ""})]
    faults = list(filter(None, map(_misfit, needs)))
    if fault := " ".join(faults) or _unloadable([one.name for one in needs]):
        yield Finding("Libraries", "FAILED", f"{fault} {_WAY_OUT}")
    else:
        versions = ", ".join(f"{name} {metadata.version(name)}" for name in _SHOWN)
        yield Finding("Libraries", "ok", f"All {len(needs)} fit and load: {versions}.")


def _misfit(need: Requirement) -> str:
    try:
        version = metadata.version(need.name)
    except metadata.PackageNotFoundError:
        return f"{need.name} is missing."
    fits = need.specifier.contains(version, prereleases=True)
    return "" if fits else f"{need.name} is {version}, and must be {need.specifier}."


def _unloadable(names: Sequence[str]) -> str:
    """In a process of its own, since a library that an old processor cannot run may end it."""
    modules = [_MODULES.get(name, name.replace("-", "_")) for name in names]
    done = subprocess.run(
        [sys.executable, "-P", "-c", _LOAD, *modules],
        stdin=subprocess.DEVNULL,
        capture_output=True,
        text=True,
        errors="replace",
    )
    if not done.returncode:
        return ""
    tried = [line for line in done.stdout.splitlines() if line in modules] or ["Python"]
    said = done.stderr.strip().splitlines() or [f"it ended Python with code {done.returncode}"]
    return f"{tried[-1]} does not load ({said[-1][:200]})."
