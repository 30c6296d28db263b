"""One cell as a date or a time of day. What a cell leaves open, its column settles."""

import re
import unicodedata
from datetime import date, timedelta
from typing import NamedTuple

from schemas.dates import EARLIEST_YEAR, MONTH_NAMES

MONTHS = {
    spelling: number
    for number, name in enumerate(MONTH_NAMES.split(), 1)
    for spelling in (name, name[:3], name[:4])
}
DAY_OF_YEAR = -1
"""As a `Written`'s month: its day is counted from New Year."""

_EXCEL_DAY_ZERO = date(1899, 12, 30)

_ISO = re.compile(r"([0-9]{4})-([0-9]{2})-([0-9]{2})")
_CLOCK = re.compile(r"([0-9]{1,2})[:h]([0-9]{2})(?::[0-9]{2}(?:[.,][0-9]+)?)? ?(?:([ap])\.?m?\.?)?")
_ENDS_IN_CLOCK = re.compile(
    r"(.+?)[ t,]+([0-9]{1,2}:[0-9]{2}[0-9:.]*(?: ?[ap]\.?m\.?)?)"
    r"(?: ?(?:z|utc|gmt|[a-z]{1,2}[sd]t))?(?: ?[+-][0-9]{2}:?[0-9]{2})?"
)
_WEEKDAY = re.compile(r"\b(?:mon|tues?|wed(?:nes)?|thu(?:rs?)?|fri|sat(?:ur)?|sun)(?:day)?\b[.,]?")
_NUMBERS = re.compile(r"([0-9]{1,4})([-/. ])([0-9]{1,2})(?:\2([0-9]{1,4}))?\.?")
_NAMED = re.compile(r"([0-9]{1,4})(?:st|nd|rd|th)?|([a-z]+)|[-/., ']+|(.)")


class Written(NamedTuple):
    """A date as it stands in a cell. With `order_open`, day and month may be the other way."""

    year: int | None
    month: int
    day: int
    time: str = ""
    order_open: bool = False
    year_may_lead: bool = False
    """Three pairs of digits, such as 23-06-01."""

    def in_year(self, year: int) -> date | None:
        """None if that year has no such day."""
        try:
            if self.month != DAY_OF_YEAR:
                day = date(year, self.month, self.day)
            else:
                day = date(year, 1, 1) + timedelta(self.day - 1)
        except (ValueError, OverflowError):
            return None
        return day if day.year == year >= EARLIEST_YEAR else None


def written_date(text: str) -> Written | None:
    if found := _ISO.fullmatch(text):
        return Written(int(found[1]), int(found[2]), int(found[3]))
    if len(text) > 60:
        return None
    text = _WEEKDAY.sub("", unicodedata.normalize("NFKC", text).lower()).strip(" ,")
    time: str | None = ""
    if found := _ENDS_IN_CLOCK.fullmatch(text):
        text, time = found[1], clock_time(found[2])
    written = _numeric(text) or _serial(text) or _with_month_name(text)
    if written is None or time is None:
        return None
    return written._replace(time=time) if time else written


def clock_time(text: str) -> str | None:
    """`9:00`, `900`, `9`, `9:00:00 AM` or Excel's 0.375, as `09:00`."""
    text = unicodedata.normalize("NFKC", text).lower()
    if found := _ENDS_IN_CLOCK.fullmatch(text):
        text = found[2]
    if re.fullmatch(r"0[.,][0-9]+", text):
        return _clock(round(float(text.replace(",", ".")) * 1440))
    text = re.sub(r"^([0-9]{1,2}?)([0-9]{2})(?:\.0)?(?: ?hrs?)?$", r"\1:\2", text)
    text = re.sub(r"^([0-9]{1,2})( ?[ap]\.?m?\.?)?$", r"\1:00\2", text)
    if not (found := _CLOCK.fullmatch(text)):
        return None
    hour, minute = int(found[1]), int(found[2])
    if found[3] and hour <= 12:
        hour = hour % 12 + (12 if found[3] == "p" else 0)
    return _clock(hour * 60 + minute) if minute < 60 else None


def _clock(minutes: int) -> str | None:
    if minutes > 1440:
        return None
    return "{:02}:{:02}".format(*divmod(min(minutes, 1439), 60))  # 24:00 ends its own day.


def _numeric(text: str) -> Written | None:
    if found := re.fullmatch(r"((?:18|19|20)[0-9]{2})([01][0-9])([0-3][0-9])", text):
        return Written(int(found[1]), int(found[2]), int(found[3]))
    if not (found := _NUMBERS.fullmatch(text)):
        return None
    first, separator, second, third = found.groups()
    if len(first) == 4 and third and len(third) <= 2:
        return Written(int(first), int(second), int(third))
    if len(first) > 2 or (third and len(third) not in (2, 4)):
        return None
    if third is None and (separator == " " or (separator == "." and not text.endswith("."))):
        return None  # 6.1 is a number, and as a date could not be told from 6.10.
    pairs = third is not None and len(first) == len(second) == len(third) == 2
    return Written(int(third) if third else None, int(first), int(second), "", True, pairs)


def _serial(text: str) -> Written | None:
    """Excel's days since 1900, from 1927 on."""
    if not re.fullmatch(r"[1-7][0-9]{4}(?:[.,][0-9]+)?", text):
        return None
    days, minutes = divmod(round(float(text.replace(",", ".")) * 1440), 1440)
    day = _EXCEL_DAY_ZERO + timedelta(days)
    time = _clock(minutes) if minutes else ""
    return Written(day.year, day.month, day.day, time or "")


def _with_month_name(text: str) -> Written | None:
    parts = _NAMED.findall(text)
    numbers = [number for number, _, _ in parts if number]
    names = [name for _, name, _ in parts if name and name != "of"]
    if len(names) != 1 or names[0] not in MONTHS or any(other for _, _, other in parts):
        return None
    if numbers and len(numbers[0]) == 4:
        numbers.reverse()
    match numbers:
        case [day] if len(day) <= 2:
            return Written(None, MONTHS[names[0]], int(day))
        case [day, year] if len(day) <= 2 and len(year) in (2, 4):
            return Written(int(year), MONTHS[names[0]], int(day))
    return None
