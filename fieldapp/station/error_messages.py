"""Errors that are no refusal of ours, as sentences: the system's, and the unexpected."""

import errno
import tempfile
import traceback
from datetime import datetime
from pathlib import Path

from fieldapp.station.home import Home

_WAYS_OUT = {
    errno.ENOSPC: "the disk is full. Free some space and try again",
    errno.EFBIG: "the disk is full. Free some space and try again",
    errno.EROFS: "it is on a read-only disk. Choose another folder",
    errno.EACCES: "it is read-only or open in another program. Close that, or choose another",
    errno.ENOENT: "there is no such file or folder. Check the name",
    errno.EISDIR: "it is a folder. Name a file",
    errno.ENOTDIR: "part of its path is a file, not a folder. Check the name",
}


def explain_os_error(error: OSError) -> str:
    cause = _WAYS_OUT.get(error.errno or 0) or error.strerror or error
    return f"Could not use {error.filename or 'the file'}: {cause}."


def log_unexpected(home: Home, error: BaseException) -> str:
    """Write the traceback, without any variable's value, and say where it is."""
    trace = "".join(traceback.format_exception(error))
    details = f"{datetime.now().astimezone():%Y-%m-%d %H:%M %z}\n{trace}\n"
    sentence = (
        f"fieldapp met an unexpected error ({type(error).__name__}). What it had saved is safe."
    )
    for path in (home.folder / "errors.log", Path(tempfile.gettempdir()) / "fieldapp-errors.log"):
        try:
            with path.open("a", encoding="utf-8", errors="replace") as file:
                file.write(details)
        except OSError:
            continue
        return f"{sentence} Try again, and send {path} to whoever looks after fieldapp."
    return f"{sentence} No log could be written: {error}"
