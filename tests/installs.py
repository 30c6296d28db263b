"""Installs as users make them: `python -m tests.installs`. It needs Linux, git and an index.

It makes the Linux and Windows kits, and runs the Linux one where there is no network.
"""

import configparser
import fcntl
import os
import shlex
import shutil
import socket
import struct
import subprocess
import sys
import tempfile
import zipfile
from pathlib import Path

from tests.installed import do_the_main_job
from tests.tui.terminal import Terminal

NO_NETWORK = ["unshare", "--net", "--map-root-user"]
ROOT = Path(__file__).resolve().parents[1]
PYTHON = f"{sys.version_info.major}.{sys.version_info.minor}"


def make_kit(system, python, folder):
    line = ["kit", "--system", system, "--python", python, "--output", folder]
    subprocess.run([sys.executable, "-m", "fieldapp", *line], check=True, cwd=ROOT)


def only_loopback():
    """A new network namespace has nothing else, and even that is down."""
    assert [name for _, name in socket.if_nameindex() if name.startswith(("e", "w"))] == []
    set_flags, up = 0x8914, 1
    with socket.socket() as any_socket:
        fcntl.ioctl(any_socket, set_flags, struct.pack("16sH22x", b"lo", up))


def may_cut_the_network():
    return shutil.which("unshare") and not subprocess.run([*NO_NETWORK, "true"]).returncode


def at_camp(folder):
    (user := folder / "Weir Crew").mkdir()
    env = {"HOME": str(user), "PATH": os.environ["PATH"], "LANG": "C.UTF-8"}
    os.environ.clear()
    os.environ.update(env)
    subprocess.run([folder / "USB stick" / "install.sh"], stdin=subprocess.DEVNULL, check=True)
    command = user / ".local" / "lib" / "fieldapp" / "fieldapp"
    do_the_main_job([command], folder)

    shortcut = configparser.ConfigParser()
    shortcut.read(user / "Desktop" / "fieldapp.desktop")
    assert shortcut["Desktop Entry"].getboolean("Terminal")
    line = shlex.split(shortcut["Desktop Entry"]["Exec"])
    with Terminal(line, {"FIELDAPP_HOME": str(folder / "camp")}, cwd=user) as terminal:
        terminal.wait_for(r"Chinook +157")
        terminal.type("\x11")
        terminal.read(60)  # Until it has gone.
        assert terminal.process.wait(5) == 0
    print("The kit installed, ran a day and its office, and its shortcut opened.")


def main():
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        make_kit("linux", PYTHON, folder / "USB stick")
        line = [sys.executable, "-m", "tests.installs", folder]
        if may_cut_the_network():
            line = [*NO_NETWORK, *line, "offline"]
        else:
            print("This system allows no network namespace, so the kit is not tried offline.")
        subprocess.run(line, check=True, cwd=ROOT)

        make_kit("windows", "3.13", folder / "windows")
        wheels = [path.name for path in (folder / "windows" / "wheels").iterdir()]
        assert all(name.endswith(("-any.whl", "-win_amd64.whl")) for name in wheels), wheels
        assert any(name.startswith("pywin32-") for name in wheels), wheels
        print(f"The kit for Windows and Python 3.13 has its {len(wheels)} wheels.")

        build = ["wheel", "-q", "--no-deps", "--wheel-dir", folder, f"git+{ROOT.as_uri()}"]
        subprocess.run([sys.executable, "-m", "pip", *build], check=True)
        with zipfile.ZipFile(next(folder.glob("fieldapp-*.whl"))) as wheel:
            assert "fieldapp/tui/app.tcss" in wheel.namelist()
        print("The last commit builds from its git URL.")


if __name__ == "__main__":
    if "offline" in sys.argv[2:]:
        only_loopback()
    at_camp(Path(sys.argv[1])) if sys.argv[1:] else main()
