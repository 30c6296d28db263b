"""Short ways to tell a made-up season."""

from datetime import date, datetime
from zoneinfo import ZoneInfo

from fieldapp.station.entering import recording
from schemas.records import Close, Count, Hour, Sample

ALASKA = ZoneInfo("America/Anchorage")


class FakeClock:
    def __init__(self, when):
        self.set(when)

    def set(self, when):
        self.seconds = datetime.fromisoformat(when).replace(tzinfo=ALASKA).timestamp()

    def __call__(self):
        return self.seconds


def june(day):
    return date(2023, 6, day)


def count(station, day, n, species="chinook"):
    return recording.record(station, Count(species=species, n=n), day)


def sample(station, day, length=785, sex="F", species="chinook", **more):
    return recording.record(
        station, Sample(species=species, length_mm=length, sex=sex, **more), day
    )


def record_again(station, body, day):
    """Over whatever stands, as a command does."""
    return recording.record(station, body, day, over=recording.standing(station, body, day))


def close(station, day, status="complete", comment=None):
    recording.close_day(station, day, status, comment, over=station.day(day).first(Close))


def closed_day(station, day, n, species="chinook", status="complete"):
    with station.writing():
        count(station, day, n, species)
        close(station, day, status)


def ids(log):
    """Every entry's id, with any repeats."""
    return sorted(identity for (identity,) in log.rows("SELECT id FROM entries"))


def winter_weir(**more):
    """The settings of a made-up steelhead weir whose seasons start on 1 July."""
    return {
        "id": "winter",
        "name": "Winter Creek weir",
        "time_zone": "America/Anchorage",
        "season_start": "07-01",
        "made_up": True,
        "species.steelhead.key": "s",
        "species.steelhead.order": 1,
        "species.coho.key": "c",
        "species.coho.order": 2,
    } | {name.replace("__", "."): value for name, value in more.items()}


SALCHA_18_JULY = {8: 0, 9: 0, 10: 0, 11: 1, 12: 2, 13: 0, 14: 1, 15: 2}
SALCHA_18_JULY |= {16: 1, 17: 0, 18: 4, 19: 0, 22: 2, 23: 5}
"""The method's worked example, by hour: 99 Chinook, with a variance of 675 + 494.742857."""


def hours(station, day, fish, clarity=2, species="chinook"):
    """`fish` is by hour."""
    with station.writing():
        for hour, n in fish.items():
            body = Hour(hour=hour, counted_minutes=20, clarity=clarity, counts={species: n})
            record_again(station, body, day)


def every_hour(n):
    return dict.fromkeys(range(24), n)
