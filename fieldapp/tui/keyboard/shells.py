"""No shell may start while the screens are open.

On Windows it would share their console, whose input mode Textual sets only once, and cmd.exe sets
its own: the function keys would be lost. Libraries start one unasked. plotext does when it is
imported, and `platform` runs `ver` for whoever asks it anything, as pandas does when imported.
"""

import errno
import subprocess
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any


@contextmanager
def no_shells() -> Iterator[None]:
    """As on a system that has none, which both can do without. The same on every system."""
    usual_popen, usual_call = subprocess.Popen, subprocess.call

    class Popen(subprocess.Popen[Any]):
        def __init__(self, *arguments: Any, shell: bool = False, **options: Any) -> None:
            if shell:
                raise OSError(errno.EPERM, "no shell may start under fieldapp's screens")
            super().__init__(*arguments, **options)

    def call(*arguments: Any, shell: bool = False, **options: Any) -> int:
        return 1 if shell else usual_call(*arguments, **options)  # plotext catches no error.

    vars(subprocess).update(Popen=Popen, call=call)
    try:
        yield
    finally:
        vars(subprocess).update(Popen=usual_popen, call=usual_call)
