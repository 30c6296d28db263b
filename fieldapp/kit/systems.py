"""The systems that a kit can be made for, as pip and a library's requirements know them."""

from dataclasses import dataclass

_BATCH = """\
@echo off
set python=py -{python}
%python% -c pass >nul 2>nul || set python=python
%python% -I "%~dp0installer.py" || echo See README.txt, beside this file.
pause
""".replace("\n", "\r\n")
_SHELL = """\
#!/bin/sh
python=$(command -v python{python} || echo python3)
"$python" -I "$(dirname "$0")/installer.py"
status=$?
if [ -t 0 ]; then printf 'Press Enter to close.'; read -r _; fi
exit $status
"""


@dataclass(frozen=True)
class System:
    words: str
    sys_platform: str
    platform_system: str
    machine: str
    tags: tuple[str, ...]
    """Of the wheels that it runs."""
    script_name: str
    script: str

    def markers(self, python: str) -> dict[str, str]:
        return {
            "os_name": "nt" if self.sys_platform == "win32" else "posix",
            "sys_platform": self.sys_platform,
            "platform_system": self.platform_system,
            "platform_machine": self.machine,
            "platform_python_implementation": "CPython",
            "implementation_name": "cpython",
            "implementation_version": f"{python}.0",
            "python_version": python,
            "python_full_version": f"{python}.0",
        }


_GLIBC = (*(f"manylinux_2_{n}_x86_64" for n in range(28, 4, -1)), "manylinux2014_x86_64")
SYSTEMS = {
    "windows": System(
        "Windows on x86-64", "win32", "Windows", "AMD64", ("win_amd64",), "install.bat", _BATCH
    ),
    "macos": System(
        "macOS 14 or later on Apple silicon", "darwin", "Darwin", "arm64", ("macosx_14_0_arm64",),
        "install.command", _SHELL,
    ),
    "linux": System("Linux on x86-64", "linux", "Linux", "x86_64", _GLIBC, "install.sh", _SHELL),
}  # fmt: skip
