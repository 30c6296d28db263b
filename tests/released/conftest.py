"""The released commit, taken from the repository's history and installed in its own environment.

The environment borrows this one's libraries, so that it needs no network, and sees none of
today's code.
"""

import io
import os
import subprocess
import sys
import sysconfig
import tarfile
import venv
from pathlib import Path

import pytest
from filelock import FileLock

RELEASE = "ca21ac0"
ROOT = Path(__file__).resolve().parents[2]


@pytest.fixture(scope="session")
def old_python(tmp_path_factory):
    base = tmp_path_factory.getbasetemp()
    folder = (base.parent if "PYTEST_XDIST_WORKER" in os.environ else base) / RELEASE
    python = folder / "venv" / ("Scripts" if os.name == "nt" else "bin") / "python"
    with FileLock(folder.with_suffix(".lock")):
        if not (folder / "done").exists():
            _install(folder, python)
            (folder / "done").touch()
    return python


def _install(folder, python):
    try:
        archive = subprocess.run(
            ["git", "archive", RELEASE], cwd=ROOT, capture_output=True, check=True
        )
    except (OSError, subprocess.CalledProcessError):
        pytest.skip(f"the repository's history, with the released commit {RELEASE}, is not here")
    with tarfile.open(fileobj=io.BytesIO(archive.stdout)) as source:
        source.extractall(folder / "source", filter="data")
    venv.create(folder / "venv", symlinks=os.name != "nt")
    build = ["-m", "build", "--wheel", "--no-isolation", "--outdir", folder, folder / "source"]
    subprocess.run([sys.executable, *build], check=True, capture_output=True)
    install = [
        "-m",
        "pip",
        "--python",
        python,
        "install",
        "--no-deps",
        "--no-index",
        "--no-compile",
    ]
    subprocess.run(
        [sys.executable, *install, *folder.glob("*.whl")], check=True, capture_output=True
    )
    site = next((folder / "venv").glob("**/site-packages"))
    (site / "libraries.pth").write_text(sysconfig.get_path("purelib"), "utf-8")
    where = [python, "-I", "-c", "import fieldapp, schemas, sync; print(fieldapp, schemas, sync)"]
    assert subprocess.run(where, capture_output=True, text=True).stdout.count(RELEASE) == 3
