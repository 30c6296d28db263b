"""Backups of a station's file: making them, keeping a few, and the way back."""

import os
import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from datetime import date
from pathlib import Path

from fieldapp.station.clock import system_time
from schemas.errors import Refusal
from schemas.text import plural
from sync.log import Log
from sync.soundness import absorb, check_log, lacks_any_of, station_of, verified_copy
from sync.storage import Damaged

KEPT = 14
SECOND_FOLDER = "second_backup_folder"
_CLOUD = re.compile(r"OneDrive|Dropbox|Google ?Drive|iCloud ?Drive|Mobile Documents", re.IGNORECASE)


@dataclass(frozen=True)
class Restored:
    added: int
    sources: int
    set_aside: Path | None

    def __str__(self) -> str:
        entries = plural(self.added, "entry", "entries")
        said = f"{entries} restored, from {plural(self.sources, 'backup')}."
        if self.set_aside:
            said += (
                f" The damaged file is now {self.set_aside}; what could be read of it is in too. "
                "The next sync brings back whatever else the other end has."
            )
        return said


def copies(folder: Path, name: str) -> list[Path]:
    """The backups of one file, oldest first. They go by number, since clocks can be wrong."""
    pattern = re.compile(rf"{re.escape(name)}\.([0-9]+)\.[0-9-]+\.db")
    matches = ((pattern.fullmatch(path.name), path) for path in folder.glob("*.db"))
    return [path for _, path in sorted((int(found[1]), path) for found, path in matches if found)]


@dataclass
class BackedUp:
    made: list[Path] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    """Where no copy could be made."""
    to_restore: list[Path] = field(default_factory=list)
    """Earlier copies that hold what the file itself lacks. They are never dropped."""

    @property
    def notices(self) -> list[str]:
        folders = dict.fromkeys(copy.parent for copy in self.to_restore)
        return self.warnings + [
            f"{folder} has backups with data that is missing here. They are kept. Bring it back "
            f'with `fieldapp restore "{folder}"`.'
            for folder in folders
        ]

    def __add__(self, other: "BackedUp") -> "BackedUp":
        return BackedUp(
            self.made + other.made,
            self.warnings + other.warnings,
            self.to_restore + other.to_restore,
        )


def holding_more(source: Path, earlier: Sequence[Path]) -> list[Path]:
    """Those of a log's backups that have entries which it lacks."""
    with Log(source) as log:
        return [copy for copy in earlier if lacks_any_of(log, copy)]


def _rotate_into(
    folder: Path,
    source: Path,
    name: str,
    check: Callable[[Path], object],
    precious: Callable[[Path, Sequence[Path]], list[Path]],
) -> BackedUp:
    """Add a verified copy; only then are the oldest dropped."""
    folder.mkdir(exist_ok=True)
    earlier = copies(folder, name)
    number = int(earlier[-1].name.split(".")[-3]) + 1 if earlier else 1
    target = folder / f"{name}.{number:04}.{date.fromtimestamp(system_time())}.db"
    verified_copy(source, target, check)
    kept = precious(source, earlier)
    for old in [copy for copy in earlier if copy not in kept][: -(KEPT - 1)]:
        old.unlink(missing_ok=True)
    return BackedUp([target], to_restore=kept)


def second_folder(log: Log) -> Path | None:
    folder = log.recall(SECOND_FOLDER)
    return Path(folder) if folder else None


def set_second_folder(log: Log, folder: Path | None) -> None:
    log.remember(SECOND_FOLDER, folder and str(checked_folder(folder)))


def checked_folder(folder: Path) -> Path:
    if not folder.expanduser().is_dir():
        raise Refusal(
            f"{folder} is not a folder. Plug the stick in, or make the folder first.", "folder"
        )
    return folder.expanduser().resolve()


def back_up(
    source: Path,
    name: str,
    folder: Path,
    second: Path | None,
    check: Callable[[Path], object] = check_log,
    precious: Callable[[Path, Sequence[Path]], list[Path]] = holding_more,
) -> BackedUp:
    """A folder that fails does not cost the other its copy."""
    done = BackedUp()
    for target in filter(None, (folder, second)):
        try:
            if target == second:
                checked_folder(target)
            done += _rotate_into(target, source, name, check, precious)
        except (OSError, Refusal) as error:
            cause = f"{error.strerror}." if isinstance(error, OSError) else str(error)
            done.warnings.append(f"No backup went to {target}: {cause.removeprefix('Not saved: ')}")
    return done


def back_up_camp(log: Log, folder: Path) -> BackedUp:
    log.seal()
    return back_up(log.path, log.station, folder, second_folder(log))


def to_restore(log: Log, folder: Path) -> list[Path]:
    """The backups, here and in the second folder, that have entries which the log lacks."""
    folders = filter(None, (folder, second_folder(log)))
    return holding_more(log.path, [copy for one in folders for copy in copies(one, log.station)])


def whereabouts(log: Log, folder: Path) -> tuple[str, bool]:
    """Where the backups are at this moment, and whether the second folder is at fault."""
    here, second = (
        f"{plural(len(copies(folder, log.station)), 'backup')} on this laptop",
        second_folder(log),
    )
    if second is None:
        return f"{here}; no second folder.", False
    if not second.is_dir():
        return f"{here}; NONE elsewhere: {second} is not there. Plug the stick in.", True
    if not (there := copies(second, log.station)):
        return f"{here}; NONE in {second} yet.", True
    return (
        f"{here}; {len(there)} also in {second}, the last of {there[-1].name.split('.')[-2]}.",
        False,
    )


def restore(path: Path, sources: Sequence[Path], station: str | None = None) -> Restored:
    """Merge `sources` into the log at `path`, so that newer entries stay.

    A damaged log is renamed, never overwritten, and what can be read of it is merged too.
    """
    broken = is_damaged(path, check_log)
    owners = {file: station_of(file) for file in (*([path] if path.exists() else []), *sources)}
    station = station or next(filter(None, owners.values()), None)
    if station is None:
        raise Refusal(
            "There is no readable backup to restore from, and nothing was changed. Name one with "
            "`fieldapp restore FILE`; or pair an empty folder (--home) to get what the office has."
        )
    for file in sources:
        if owners[file] not in (None, station):
            raise Refusal(
                f"{file} is a backup of {owners[file]!r}, not of {station!r}. Nothing was restored."
            )
        is_damaged(file, lambda backup: Log(backup).close())  # Refuses a newer format.
    readable = [file for file in sources if owners[file]]
    if sources and not readable and not broken:
        raise Refusal(f"{sources[0]} is not a fieldapp backup, or nothing of it can be read.")
    aside = set_aside(path) if broken else None
    with Log.create(path, station) as log:
        added = sum(absorb(log, file) for file in filter(None, (aside, *readable)))
    return Restored(added, len(readable), aside)


def own_copies(path: Path, files: Sequence[Path]) -> list[Path]:
    """Those of a folder's backups, newest first, that are of the station at `path`."""
    station = station_of(path) if path.exists() else None
    own = [file for file in files if station is None or station_of(file) == station]
    return sorted(own or files, reverse=True)


def is_damaged(path: Path, check: Callable[[Path], object]) -> bool:
    try:
        if path.exists():
            check(path)
    except Damaged:
        return True
    return False


def set_aside(path: Path) -> Path:
    number = 1
    while (aside := path.with_name(f"{path.name}.damaged-{number}")).exists():
        number += 1
    return path.rename(aside)


def cloud_warning(folder: Path) -> str | None:
    """File syncers copy a database in the middle of a commit, and lock or replace it."""
    folder = folder.resolve()
    service = next((found[0] for part in folder.parts if (found := _CLOUD.match(part))), None)
    onedrive = os.environ.get("ONEDRIVE")
    if onedrive and folder.is_relative_to(onedrive):
        service = "OneDrive"
    return service and (
        f"The data folder {folder} is inside {service}, which can damage a database that is in "
        "use. Move it elsewhere, and send backups there instead."
    )
