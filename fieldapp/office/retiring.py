"""Removing a station that was never used, and retiring one that was."""

import shutil
from datetime import date

from fieldapp.office.database import Office
from fieldapp.office.jobs.summary import last_day
from fieldapp.station import clock
from fieldapp.station.station import Station
from schemas.errors import Refusal


def remove(office: Office, name: str) -> str:
    """Its file, which may hold a plan, is only moved aside."""
    with _opened(office, name) as station, station.log.writing():  # No sync comes between.
        if station.years():
            raise Refusal(f"{name} has entries, so it cannot be removed. Retire it instead.")
        with office.writing() as db:
            now = int(clock.system_time())
            db.execute(
                "UPDATE laptops SET revoked = ? WHERE station = ? AND revoked IS NULL", (now, name)
            )
            db.execute("DELETE FROM stations WHERE id = ?", (name,))
            for table in ("codes", "season_ends", "retired"):
                db.execute(f"DELETE FROM {table} WHERE station = ?", (name,))
    path = office.home.station_file(name)
    aside = office.home.folder / "removed" / f"{name}-{now}.db"
    aside.parent.mkdir(exist_ok=True)
    path.replace(aside)
    for backup in office.home.backups.glob(f"{name}.*.db"):  # Or `restore` would bring it back.
        backup.replace(aside.with_name(f"{now}-{backup.name}"))
    shutil.rmtree(path.with_suffix(".cache"), ignore_errors=True)
    return f"{name} is removed, and its pairing codes and laptops no longer work."


def retire(office: Office, name: str) -> str:
    with _opened(office, name) as station:
        latest = last_day(station, station.today()) if station.has_plan else None
    with office.writing() as db:
        db.execute("INSERT OR REPLACE INTO retired VALUES (?, ?)", (name, str(latest or date.min)))
    return (
        f"{name} is retired. Its pages and its laptops still work, and it returns to the morning "
        "page if a later day is recorded."
    )


def bring_back(office: Office, name: str) -> str:
    _opened(office, name).close()
    with office.writing() as db:
        db.execute("DELETE FROM retired WHERE station = ?", (name,))
    return f"{name} is on the morning page again."


def _opened(office: Office, name: str) -> Station:
    if name not in office.home.office_stations():
        raise Refusal("This office has no such station. The Stations page lists them.")
    return office.home.open(name)
