"""Stand-ins for what Windows does, written from its libraries' source. None of it is Windows.

A process calls them from its `before`, and a test with its `monkeypatch.setattr`.
"""

import ctypes
import importlib.machinery
import os
import platform
import ssl
import sys
from types import SimpleNamespace


class _WindowsSys:
    platform = "win32"

    def __getattr__(self, name):
        return getattr(sys, name)


def as_windows(module, put=setattr):
    """One module alone: the standard library could not be imported under a false platform."""
    put(importlib.import_module(module), "sys", _WindowsSys())


def plotext_and_platform():
    """Both take the way that they take on Windows, where each asks for a shell."""

    class Importing:
        def find_spec(self, name, path, target=None):
            if name != "plotext._utility":
                return None
            spec = importlib.machinery.PathFinder.find_spec(name, path)
            source = spec.loader.get_source(name).replace("sys.platform", '"win32"')
            spec.loader.get_code = lambda _: compile(source, spec.origin, "exec")
            return spec

    def machine(own=platform.machine):
        platform._syscmd_ver(supported_platforms=(sys.platform,))
        return own()

    sys.meta_path.insert(0, Importing())
    platform.machine = machine


def nul_is_a_tty():
    """The C runtime calls every character device a terminal, but only a console has a mode."""

    def get_console_mode(handle, _):
        return os.isatty(handle.value or 0)

    sys.stdin.isatty = lambda: True
    if sys.platform != "win32":
        as_windows("fieldapp.cli.context")
        sys.modules["msvcrt"] = SimpleNamespace(get_osfhandle=lambda descriptor: descriptor)
        ctypes.WinDLL = lambda _: SimpleNamespace(GetConsoleMode=get_console_mode)


def strict_certificates(monkeypatch):
    """As from Python 3.13 on, on every system."""
    usual = ssl.create_default_context

    def strict(*arguments, **options):
        context = usual(*arguments, **options)
        context.verify_flags |= ssl.VERIFY_X509_STRICT | ssl.VERIFY_X509_PARTIAL_CHAIN
        return context

    monkeypatch.setattr(ssl, "create_default_context", strict)
