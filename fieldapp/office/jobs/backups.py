"""Backups of a whole office: its stations, its own database and its certificate."""

import json
import logging
import time
from collections.abc import Sequence
from pathlib import Path

from fieldapp.office.access.certificate import certificate_file
from fieldapp.office.database import Office, check_office_file, office_id
from fieldapp.station.home import Home
from fieldapp.station.link import backups
from fieldapp.station.link.backups import BackedUp
from fieldapp.station.station import Station
from schemas.errors import Refusal
from sync.files import write_whole
from sync.soundness import station_of, verified_copy

_log = logging.getLogger(__name__)
_OFFICE = "_office"  # No station's id begins so.
_A_DAY = 20 * 3600  # A little short, so that a report that comes daily is backed up daily.


def second_folder(office: Office) -> Path | None:
    with office.reading() as db:
        row = db.execute(
            "SELECT value FROM settings WHERE name = 'second_backup_folder'"
        ).fetchone()
    return Path(folder) if row and (folder := json.loads(row["value"])) else None


def set_second_folder(office: Office, folder: Path | None) -> None:
    value = json.dumps(folder and str(backups.checked_folder(folder)))
    with office.writing() as db:
        db.execute("INSERT OR REPLACE INTO settings VALUES ('second_backup_folder', ?)", (value,))


def back_up_office(office: Office) -> BackedUp:
    home, second = office.home, second_folder(office)
    done = _back_up_own_files(office)
    for station in home.office_stations():
        done += backups.back_up(home.station_file(station), station, home.backups, second)
    return done


def back_up_station_daily(office: Office, station: Station) -> bool:
    if station.has_plan and _due(office.home, station.log.path, station.id):
        second = second_folder(office)
        _warn(backups.back_up(station.log.path, station.id, office.home.backups, second))
    return True


def back_up_own_files_daily(office: Office) -> None:
    if _due(office.home, office.home.office_file, _OFFICE):
        _warn(_back_up_own_files(office))


def restore_office(home: Home, sources: Sequence[Path], only: str | None = None) -> list[str]:
    """Merge stations' backups. office.db, which cannot merge, comes back only if it is lost."""
    lines = []
    if only is None:
        lines += _restore_own_files(home, sources)
    owners = {file: station_of(file) for file in sources if not file.name.startswith(_OFFICE)}
    for station in sorted({*filter(None, owners.values()), *home.office_stations()}):
        if only in (None, station):
            its_own = [file for file, owner in owners.items() if owner == station]
            restored = backups.restore(home.station_file(station), its_own, station)
            lines.append(f"{station}: {restored}")
    return lines


def _restore_own_files(home: Home, sources: Sequence[Path]) -> list[str]:
    lines = []
    copies = [file for file in sources if file.name.startswith(_OFFICE)]
    broken = backups.is_damaged(home.office_file, check_office_file)
    if broken or not home.office_file.exists():
        sound = [file for file in copies if not backups.is_damaged(file, check_office_file)]
        if not sound:
            raise Refusal(
                f"{home.office_file} is lost or damaged and no backup of it was found. Name a "
                "backup "
                "folder; or move it away, add the stations again and pair their laptops again."
            )
        if broken:
            lines.append(f"The damaged office.db is now {backups.set_aside(home.office_file)}.")
        home.folder.mkdir(parents=True, exist_ok=True)
        verified_copy(sound[-1], home.office_file, check_office_file)
        lines.append(
            f"office.db is back from {sound[-1].name}. Laptops paired since then must pair again. "
            "Repeat every revocation, and every change of an account or token, made since then."
        )
    own = certificate_file(home.folder)
    kept = [certificate_file(file.parent) for file in copies]
    if not own.exists() and (found := next((file for file in kept if file.exists()), None)):
        write_whole(own, found.read_bytes(), secret=True)
        lines.append("The office's certificate is back.")
    return lines


def _back_up_own_files(office: Office) -> BackedUp:
    def of_another_office(_: Path, earlier: Sequence[Path]) -> list[Path]:
        return [copy for copy in earlier if office_id(copy) not in (None, office.id)]

    home, second = office.home, second_folder(office)
    done = backups.back_up(
        home.office_file, _OFFICE, home.backups, second, check_office_file, of_another_office
    )
    if (own := certificate_file(home.folder)).exists():
        # Laptops that pin another office's certificate need that one back, not this.
        for folder in {copy.parent for copy in done.made} - {c.parent for c in done.to_restore}:
            write_whole(certificate_file(folder), own.read_bytes(), secret=True)
    # office.db cannot be merged, so there is nothing to offer.
    return BackedUp(done.made, done.warnings)


def _due(home: Home, source: Path, name: str) -> bool:
    earlier = backups.copies(home.backups, name)
    last = earlier[-1].stat().st_mtime if earlier else 0
    return source.stat().st_mtime > last and abs(time.time() - last) > _A_DAY


def _warn(done: BackedUp) -> None:
    for warning in done.notices:
        _log.warning("%s", warning)
