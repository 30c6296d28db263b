"""What reaches the office without a link: text messages and bundles."""

from fieldapp.office.access.laptops import addresses
from fieldapp.office.database import Office
from fieldapp.reports.daily.message_reading import read_messages
from fieldapp.station.entering.checks import refuse_future
from fieldapp.station.link import relayed
from fieldapp.station.station import Station
from fieldapp.station.status import day_status
from schemas.errors import Refusal
from sync.bundle import merge_bundle, unpack_bundle
from sync.log import Log


def receive_text(office: Office, text: str, by: str | None) -> list[tuple[str, str]]:
    """Take in every message in `text`. Returns each one's station and what became of it."""
    messages = read_messages(text)
    for message in messages:
        with _open(office, message.station, by) as station:
            refuse_future(station, message.day)
    outcomes = []
    for message in messages:
        with _open(office, message.station, by) as station:
            relayed.receive(station, message.day, message.part)
            outcomes.append((station.id, relayed.outcome(day_status(station, message.day))))
    return outcomes


def receive_bundle(
    office: Office, data: bytes, name: str, only: str | None = None
) -> tuple[str, int, int]:
    """Merge a bundle into its station: that station, its entries, and how many were new."""
    label, entries = unpack_bundle(data, name)
    station = only or label.station
    _refuse_unknown(office, station)
    with Log.create(office.home.station_file(station), station) as log:
        return station, len(entries), merge_bundle(log, label, entries, at_office=True)


def _open(office: Office, station: str, by: str | None) -> Station:
    _refuse_unknown(office, station)
    return office.home.open(station, by)


def _refuse_unknown(office: Office, station: str) -> None:
    if not office.home.station_file(station).exists() and station not in addresses(office):
        raise Refusal(
            f'This office has no station "{station}". Add it first. Nothing was taken in.',
            "station",
        )
