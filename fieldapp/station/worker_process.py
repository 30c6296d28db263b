"""Long work in a process of its own, so that it shares no interpreter with a key or a page.

It is a plain child with two pipes, which is the same on Windows. `multiprocessing` would need the
real standard streams, which the screens have taken.
"""

import importlib
import json
import os
import signal
import subprocess
import sys
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import suppress
from queue import SimpleQueue
from typing import Any

from fieldapp.station import clock

Work = Callable[..., None]
"""Is given the queue of what it is told, a function to report with, and its own arguments."""


class WorkerProcess:
    """It ends when its work returns, when it is stopped, or when this process is gone."""

    def __init__(self, work: str, *arguments: object) -> None:
        """`work` is `module:function`, so that only the child need import it."""
        ahead = clock.system_time() - time.time_ns() / 1e9
        self._child = subprocess.Popen(
            [sys.executable, "-P", "-m", __name__, work, str(ahead), *map(str, arguments)],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
            env=os.environ | {"PYTHONPATH": os.pathsep.join(map(os.path.abspath, sys.path))},
            creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),  # Off the screens' console.
        )

    def tell(self, value: object) -> None:
        assert self._child.stdin
        with suppress(OSError, ValueError):  # It has ended, as `reports` will find.
            os.write(self._child.stdin.fileno(), json.dumps(value).encode() + b"\n")

    def reports(self) -> Iterator[Any]:
        """Waits for each, until the process has ended."""
        assert self._child.stdout
        with self._child:
            yield from (json.loads(line) for line in self._child.stdout if line.endswith(b"\n"))

    def stop(self) -> None:
        """At once: all such work is safe to cut off."""
        self._child.kill()
        self._child.wait()


def _main(work: str, ahead: str, *arguments: str) -> None:
    told: SimpleQueue[Any] = SimpleQueue()

    def listen() -> None:
        for line in sys.stdin.buffer:
            told.put(json.loads(line))
        os._exit(0)

    def report(value: object) -> None:
        os.write(sys.stdout.fileno(), json.dumps(value).encode() + b"\n")

    signal.signal(signal.SIGINT, signal.SIG_IGN)
    clock.pretend(float(ahead))
    module, _, name = work.partition(":")
    run: Work = getattr(importlib.import_module(module), name)
    # Only now: on Windows, loading a library can wait for a read of standard input to end.
    threading.Thread(target=listen, daemon=True).start()
    run(told, report, *arguments)
    os._exit(0)  # An ordinary exit would wait for the lock on standard input.


if __name__ == "__main__":
    _main(*sys.argv[1:])
