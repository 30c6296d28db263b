"""The station's file, the time zone and clock, the backups and the pairing."""

from collections.abc import Iterator
from datetime import UTC, date, datetime

from fieldapp.doctor.findings import Finding
from fieldapp.station import clock
from fieldapp.station.home import Home
from fieldapp.station.link import backups, office_link
from fieldapp.station.station import Station
from schemas import dates
from schemas.errors import Refusal
from schemas.text import plural
from sync.failures import Dropped, OfficeBusy, SyncFailure, Unreachable
from sync.pairing import load_pairing
from sync.soundness import check_log

_SET_IT = "Set the laptop's date, time and time zone."


def laptop_time() -> datetime:
    return datetime.fromtimestamp(clock.system_time(), UTC).astimezone()


def when(moment: datetime) -> str:
    return f"{dates.long(moment.date())}, {moment:%H:%M}"


def station_file(home: Home) -> Iterator[Finding]:
    if not home.camp_file.exists():
        yield Finding("Station", "ok", "None yet: the first run sets one up.")
        return
    entries = plural(check_log(home.camp_file), "entry", "entries")
    with home.open() as station:
        name = station.plan.name if station.has_plan else f"{station.id}, with no plan yet"
        yield Finding("Station", "ok", f"{name}: {entries}, all sound.")


def time_zone(station: Station | None) -> Iterator[Finding]:
    here = laptop_time()
    words = f"The laptop is at UTC{here:%z}"
    if station is None:
        yield Finding("Time zone", "ok", f"{words}. There is no plan to compare it with.")
        return
    zone = station.plan.zone
    if (weir := here.astimezone(zone)).utcoffset() == here.utcoffset():
        yield Finding("Time zone", "ok", f"{words}, as is the plan's {zone}.")
    else:
        yield Finding(
            "Time zone",
            "warning",
            f"{words}, and the plan's {zone} at UTC{weir:%z}. fieldapp goes by the plan's, where "
            f"it makes it {when(weir)}. If that is wrong, set the laptop's zone and clock.",
        )


def laptop_clock(station: Station | None, kit_made: date | None) -> Iterator[Finding]:
    now = laptop_time()
    if station and (doubt := station.clock.doubt(station.plan.zone)):
        way_out = "Then sync, or run `fieldapp confirm-date` with today's date."
        yield Finding("Clock", "FAILED", f"{doubt} {_SET_IT} {way_out}")
    elif kit_made and now.date() < kit_made - dates.ONE_DAY:
        made = f"before its kit was made, on {dates.long(kit_made)}"
        yield Finding("Clock", "FAILED", f"The laptop says {when(now)}, {made}. {_SET_IT}")
    elif station and abs(station.clock.seconds() - now.timestamp()) > clock.DISAGREEMENT:
        other = f"but the crew has said that today is {dates.long(station.today())}"
        yield Finding("Clock", "FAILED", f"The laptop says {when(now)}, {other}. {_SET_IT}")
    else:
        yield Finding("Clock", "ok", f"{when(now)}.")


def backup_copies(home: Home, station: Station | None) -> Iterator[Finding]:
    log = station.log if station else None
    second = backups.second_folder(log) if log else None
    folders = filter(None, (home.backups, second))
    latest = [last for one in folders if log for last in backups.copies(one, log.station)[-1:]]
    if not (log and latest):
        way_out = "Closing a day makes one, as does F8, b."
        yield Finding("Backups", "warning", f"No backup yet. {way_out}")
        return
    for copy in latest:
        try:
            check_log(copy)
        except Refusal:
            way_out = "Check that disk or stick, and make another with F8, b."
            yield Finding("Backups", "FAILED", f"The latest, {copy}, is damaged. {way_out}")
            return
    where, at_fault = backups.whereabouts(log, home.backups)
    if backups.to_restore(log, home.backups):
        lacking = "One has entries that the station lacks: F8, e restores them."
        yield Finding("Backups", "warning", f"{where} {lacking}")
    elif second is None:
        yield Finding("Backups", "warning", f"{where} Give F8, f a USB stick.")
    else:
        yield Finding("Backups", "warning" if at_fault else "ok", where)


def pairing(home: Home) -> Iterator[Finding]:
    """A camp may have no link, so only an office that answers and says no is a failure."""
    if not home.pairing_file.exists():
        way_out = "Ask the office for a code, and give it to F8, p."
        yield Finding("Pairing", "warning", f"Not paired. {way_out}")
        return
    paired = load_pairing(home.pairing_file)
    try:
        ahead = office_link.office_clock_ahead(home)
    except SyncFailure as failure:
        no_link = isinstance(failure, Unreachable | Dropped | OfficeBusy)
        offer = f" F8, n goes {'through' if failure.direct else 'without'} it." * bool(
            failure.proxy
        )
        yield Finding("Pairing", "warning" if no_link else "FAILED", f"{failure}{offer}")
        return
    yield Finding("Pairing", "ok", f"{paired.url} knows this laptop, for {paired.station}.")
    if abs(ahead) > clock.DISAGREEMENT:
        way = f"{abs(ahead) // 60:,} minutes {'behind' if ahead > 0 else 'ahead of'}"
        yield Finding("Clock", "FAILED", f"It is {way} the office's. {_SET_IT}")
