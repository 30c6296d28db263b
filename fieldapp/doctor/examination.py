"""Every check that needs no person, in order. One that breaks does not stop the others."""

import json
import socket
import sys
from collections.abc import Iterator
from contextlib import ExitStack, suppress
from datetime import date
from importlib import metadata
from pathlib import Path

from fieldapp.doctor import camp, folder, software
from fieldapp.doctor.findings import Finding
from fieldapp.station.error_messages import explain_os_error
from fieldapp.station.home import Home
from schemas.errors import Refusal


def heading() -> str:
    made = kit_made()
    return (
        f"fieldapp {metadata.version('fieldapp')}{f' (kit of {made})' * bool(made)} on "
        f"{socket.gethostname()}, {camp.when(camp.laptop_time())}"
    )


def kit_made() -> date | None:
    """A kit's installer leaves its label in the environment that it makes."""
    with suppress(OSError, ValueError, KeyError):
        return date.fromisoformat(json.loads((Path(sys.prefix) / "kit.json").read_bytes())["made"])
    return None


def examine(home: Home, *, is_office: bool) -> list[Finding]:
    found = [
        *_tried("Python", software.python()),
        *_tried("Libraries", software.libraries()),
        *_tried("Folder", folder.data_folder(home.folder)),
    ]
    if is_office:
        elsewhere = "This is an office's folder: `fieldapp check` verifies its files."
        clock = _tried("Clock", camp.laptop_clock(None, kit_made()))
        return [*found, *clock, Finding("Station", "ok", elsewhere)]
    found += (of_the_file := _tried("Station", camp.station_file(home)))
    readable = all(one.verdict == "ok" for one in of_the_file)
    with ExitStack() as closing:
        station = None
        if readable and home.camp_file.exists():
            station = closing.enter_context(home.open())
        planned = station if station and station.has_plan else None
        found += _tried("Time zone", camp.time_zone(planned))
        found += _tried("Clock", camp.laptop_clock(planned, kit_made()))
        if readable:
            found += _tried("Backups", camp.backup_copies(home, station))
    return found + _tried("Pairing", camp.pairing(home))


def _tried(topic: str, check: Iterator[Finding]) -> list[Finding]:
    found: list[Finding] = []
    try:
        found.extend(check)
    except Refusal as refusal:
        found.append(Finding(topic, "FAILED", str(refusal)))
    except OSError as error:
        found.append(Finding(topic, "FAILED", explain_os_error(error)))
    return found
