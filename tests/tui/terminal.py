"""A real process in a real 80x24 pseudo-terminal. POSIX only."""

import codecs
import os
import re
import select
import subprocess
import time

import pytest

needs_a_terminal = pytest.mark.skipif(os.name != "posix", reason="needs a pseudo-terminal")
_CODES = re.compile(r"\x1b\[[0-9;?<>=$]*[A-Za-z]|\x1b\][^\x07\x1b]*(?:\x07|\x1b\\)")


class Terminal:
    def __init__(self, command, env=None, cwd=None):
        import pty
        import termios

        self._ours, theirs = pty.openpty()
        termios.tcsetwinsize(theirs, (24, 80))
        usual = {"TERM": "xterm-256color", "COLORTERM": "truecolor", "COLUMNS": "80", "LINES": "24"}
        self.process = subprocess.Popen(
            command,
            stdin=theirs,
            stdout=theirs,
            stderr=theirs,
            env=os.environ | (env or {}) | usual,
            cwd=cwd,
        )
        os.close(theirs)
        self._decoder = codecs.getincrementaldecoder("utf-8")("replace")
        self.raw = ""

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.kill()
        os.close(self._ours)

    @property
    def text(self):
        """All that it has drawn since `forget`, without the escape codes."""
        return _CODES.sub("", self.raw)

    def forget(self):
        self.raw = ""

    def type(self, keys):
        os.write(self._ours, keys if isinstance(keys, bytes) else keys.encode())

    def read(self, seconds):
        """Take in what it draws for so long."""
        deadline = time.monotonic() + seconds
        while self._read_once(max(0, deadline - time.monotonic())):
            pass

    def wait_for(self, pattern, seconds=90):
        deadline = time.monotonic() + seconds
        while not (found := re.search(pattern, self.text)):
            assert self._read_once(max(0, deadline - time.monotonic())), (
                f"never drew {pattern!r}:\n{self.text[-3000:]}"
            )
        return found

    def kill(self):
        self.process.kill()
        self.process.wait()
        self.read(0)

    def _read_once(self, seconds):
        try:
            data = (
                os.read(self._ours, 65_536)
                if select.select([self._ours], [], [], seconds)[0]
                else b""
            )
        except OSError:  # The process has gone.
            return False
        self.raw += self._decoder.decode(data)
        return bool(data)
