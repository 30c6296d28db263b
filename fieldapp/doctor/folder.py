"""The data folder: writable, local, not synced, roomy, and quick to commit."""

import shutil
import statistics
import tempfile
import time
from collections.abc import Iterator
from contextlib import closing
from pathlib import Path

import psutil

from fieldapp.doctor.findings import Finding, Verdict
from fieldapp.station.link.backups import cloud_warning
from sync.storage import StorageFailure, connect, transaction

LEAST_MB, AMPLE_MB = 100, 1000
SLOW_MS = 100
"""A fish is shown only after its commit, so a slower one is felt at every key."""
_COMMITS = 9
_NETWORK = {"nfs", "nfs4", "cifs", "smb3", "smbfs", "afpfs", "webdav", "fuse.sshfs"}
_ELSEWHERE = "Name a folder on the laptop's own disk with --home or FIELDAPP_HOME."


def data_folder(folder: Path) -> Iterator[Finding]:
    """A folder that is not there yet is not made: it is judged by the one that would hold it."""
    there = next((one for one in (folder, *folder.parents) if one.exists()), None)
    if there is None:
        yield Finding("Folder", "FAILED", f"The drive of {folder} is not there. {_ELSEWHERE}")
        return
    try:
        milliseconds = _commit_time(there)
    except (OSError, StorageFailure) as error:
        cause = error.strerror if isinstance(error, OSError) else "a commit failed"
        yield Finding("Folder", "FAILED", f"{folder} cannot be written ({cause}). {_ELSEWHERE}")
    else:
        yield _place(folder)
        words = f"A durable commit takes {milliseconds:,.1f} ms."
        if milliseconds > SLOW_MS:
            yield Finding("Commit", "warning", f"{words} Keys will lag, but none is lost.")
        else:
            yield Finding("Commit", "ok", words)
    free = shutil.disk_usage(there).free // 10**6
    if free < AMPLE_MB:
        verdict: Verdict = "FAILED" if free < LEAST_MB else "warning"
        yield Finding("Space", verdict, f"Only {free:,} MB is free. Make room for {AMPLE_MB:,}.")
    else:
        yield Finding("Space", "ok", f"{free / 1000:,.1f} GB is free.")


def _commit_time(folder: Path) -> float:
    """The median, in milliseconds, on a file that is opened as a station's is."""
    times = []
    with tempfile.TemporaryDirectory(prefix="fieldapp-doctor-", dir=folder) as scratch:
        (path := Path(scratch) / "trial.db").touch()
        with closing(connect(path)) as db:
            for number in range(_COMMITS):
                began = time.perf_counter()
                with transaction(db, path):
                    db.execute(f"PRAGMA user_version = {number + 1}")
                times.append(time.perf_counter() - began)
    return statistics.median(times) * 1000


def _place(folder: Path) -> Finding:
    if warning := cloud_warning(folder):
        return Finding("Folder", "FAILED", warning)
    real = folder.resolve()  # On Windows, a mapped drive becomes its \\server\share.
    drives = [
        one for one in psutil.disk_partitions(all=True) if real.is_relative_to(one.mountpoint)
    ]
    drive = max(reversed(drives), key=lambda one: len(one.mountpoint), default=None)
    kinds = {drive.fstype, *drive.opts.split(",")} if drive else set()
    if real.drive.startswith("\\\\") or kinds & {"remote", *_NETWORK}:
        fault = "is on the network, which will not be at camp"
        return Finding("Folder", "FAILED", f"{folder} {fault}. {_ELSEWHERE}")
    if kinds & {"tmpfs", "ramfs", "ramdisk"}:
        doubt = "is in memory, and is emptied when the power goes"
    elif "removable" in kinds:
        doubt = "is on a stick or a card, which can be pulled out in mid-commit"
    else:
        return Finding("Folder", "ok", f"{folder} is writable, local and not synced.")
    return Finding("Folder", "warning", f"{folder} {doubt}. {_ELSEWHERE}")
