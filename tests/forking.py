"""Commands as real processes, forked from one that has the libraries loaded.

Loading them is most of what a short command costs, and the suite runs hundreds.
"""

import importlib
import multiprocessing
import os
import subprocess
import sys
import tempfile
from functools import cache
from pathlib import Path

AVAILABLE = sys.platform == "linux"
_LOADED = [
    "click", "filelock", "jinja2", "matplotlib.backends.backend_agg", "matplotlib.figure",
    "pydantic.main", "pydantic.fields", "requests", "scipy.special", "sqlite_utils", "xlsxwriter",
    "fieldapp.station.plan.planning", "fieldapp.station.status", __name__,
]  # fmt: skip


def run(arguments, seconds, before=""):
    with tempfile.TemporaryDirectory() as scratch:
        streams = [Path(scratch) / name for name in ("out", "err")]
        child = _context().Process(
            target=_main, args=(arguments, streams, dict(os.environ), Path.cwd(), before)
        )
        child.start()
        child.join(seconds)
        if child.exitcode is None:
            child.kill()
            raise subprocess.TimeoutExpired(arguments, seconds)
        texts = [stream.read_text("utf-8") for stream in streams]
        return subprocess.CompletedProcess(arguments, child.exitcode, *texts)


@cache
def _context():
    context = multiprocessing.get_context("forkserver")
    context.set_forkserver_preload(_LOADED)
    return context


def _main(arguments, streams, environment, folder, before):
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    for number, path in enumerate(streams, 1):
        os.dup2(os.open(path, os.O_WRONLY | os.O_CREAT | os.O_APPEND), number)
    os.environ.clear()
    os.environ.update(environment)
    os.chdir(folder)
    sys.argv = ["fieldapp", *arguments]
    exec(before, {})
    importlib.import_module("fieldapp.cli.main").main()
