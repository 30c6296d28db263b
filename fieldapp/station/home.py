"""The data folder: where a camp's or an office's files are."""

import re
from dataclasses import dataclass
from pathlib import Path

from fieldapp.station.station import OFFICE_FOLDER, Station
from schemas.errors import Refusal
from schemas.plan import STATION_ID
from schemas.text import one_line


def refuse_reserved_id(station: str) -> None:
    """For a new station, on any system: its files may come to a Windows laptop or office.

    Windows takes `aux.db` and `aux.0001.db` for a device too.
    """
    if re.fullmatch(r"con|prn|aux|nul|(com|lpt)[1-9]", station):
        raise Refusal(
            f'"{station}" cannot be a new station\'s id: Windows keeps that name for a device, and '
            f'could not store its files. Choose another, such as "{station}-weir".',
            "station",
        )


def usual_folder() -> Path:
    import platformdirs

    return platformdirs.user_data_path("fieldapp", appauthor=False)


@dataclass(frozen=True)
class Home:
    folder: Path

    @property
    def camp_file(self) -> Path:
        return self.folder / "station.db"

    @property
    def pairing_file(self) -> Path:
        """Holds the laptop's token, so it is apart from the log and from its backups."""
        return self.folder / "pairing.json"

    @property
    def backups(self) -> Path:
        return self.folder / "backups"

    @property
    def office_file(self) -> Path:
        return self.folder / "office.db"

    def station_file(self, station: str) -> Path:
        """Where an office keeps a station's log."""
        if not re.fullmatch(STATION_ID, station):
            raise Refusal(
                f'"{one_line(station)}" cannot be a station id. Use up to 32 small letters, '
                "digits, - and _, as in the id of the station's plan.",
                "station",
            )
        return self.folder / OFFICE_FOLDER / f"{station}.db"

    def office_stations(self) -> list[str]:
        files = (self.folder / OFFICE_FOLDER).glob("*.db")
        return sorted(file.stem for file in files if re.fullmatch(STATION_ID, file.stem))

    def locate(self, station: str | None = None) -> Path:
        """The camp's own file, or that of one of the office's stations. It exists."""
        if station is None and self.camp_file.exists():
            return self.camp_file
        if station is not None and self.station_file(station).exists():
            return self.station_file(station)
        if known := self.office_stations():
            asked = f'has no station "{station}"' if station else "is an office's folder"
            listed = ", ".join(known[:12]) + (", ..." if len(known) > 12 else "")
            raise Refusal(
                f"{self.folder} {asked}. Put --station and one of these before the command: "
                f"{listed}."
            )
        if self.camp_file.exists():
            return self.camp_file
        raise Refusal(
            f"There is no station in {self.folder}. Start one with `fieldapp init --plan deshka`, "
            "join an office with `fieldapp pair CODE`, or name another folder with --home."
        )

    def open(self, station: str | None = None, by: str | None = None) -> Station:
        opened = Station(self.locate(station), by)
        if station not in (None, opened.id):
            opened.close()
            raise Refusal(f"{opened.log.path} holds the station {opened.id}, not {station}.")
        return opened
