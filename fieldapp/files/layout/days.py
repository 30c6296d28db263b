"""The day of every row, from whichever columns, title or option say it."""

import re
from collections.abc import Sequence
from datetime import date
from itertools import pairwise

from fieldapp.files.layout.date_order import in_order
from fieldapp.files.layout.sheet import Column, Sheet
from fieldapp.files.layout.table import years_in
from fieldapp.files.questions import Question
from fieldapp.files.values.dates import DAY_OF_YEAR, MONTHS, Written, written_date
from fieldapp.files.values.numbers import Unreadable, small_number
from fieldapp.files.values.words import listed, quoted
from schemas.errors import Refusal
from schemas.seasons import Calendar, season_named
from schemas.text import plural

_YEAR = re.compile(r"(?<![0-9])(?:19|20)[0-9]{2}(?![0-9])")
_WHOLE_DATE = re.compile(r"[0-9]{1,4}([-/._])[0-9]{1,2}\1[0-9]{1,4}")
_SPAN = re.compile(r"(?:19|20)[0-9]{2}[-–/][0-9]{2,4}")
_NOT_THE_SEASON = re.compile(r"(?i)export|print|updat|revis|download|generat|creat|saved")


class Days:
    """A row's day is only checked when it is asked for: 29 February may stand blank in any year."""

    def __init__(self, sheet: Sheet, key: Column) -> None:
        self._sheet, self._key = sheet, key
        self._written = _written(sheet, key)
        self._years: Sequence[int | None] = ()
        self._are_seasons: dict[bool, bool] = {}
        self.times = [one.time if one else "" for one in self._written]

    def of(self, row: int, year: int | None = None) -> date | None:
        """`year` is that of a column per year. None, with a fault, if there is no such day."""
        one = self._written[row]
        if one is None:
            return None
        of_a_column, year = bool(year), year or self._year_of_each_row()[row]
        day = one.in_year(year) if year else None
        if year and one.year is None and self._years_are_seasons(of_a_column):
            day = _in_season(one, year, self._sheet.setting.calendar)
        if day and day <= self._sheet.setting.today:
            return day
        if year is None:
            fault = "has no year."
        elif day is None:
            fault = f"is not a day of {year}."
        else:
            fault = f"is {day}, which is in the future."
        cell, heading = quoted(self._key.cells[row]), quoted(self._key.heading)
        self._sheet.faults.add(self._sheet.lines[row], f"{cell} in column {heading} {fault}")
        return None

    def _years_are_seasons(self, of_a_column: bool) -> bool:
        """Under one year, the dates run on from December into January; or it says `2023-24`."""
        sheet = self._sheet
        if not sheet.setting.calendar.crosses_new_year:
            return False
        if of_a_column not in self._are_seasons:
            years = [0] * len(self._written) if of_a_column else self._year_of_each_row()
            months = [
                (year, day.month)
                for year, one in zip(years, self._written, strict=True)
                if one and (day := one.in_year(2004))
            ]
            turns = any(a == b and abs(m - n) > 6 for (a, m), (b, n) in pairwise(months))
            column = sheet.one("year")
            said = [*sheet.table.title, sheet.name, *sheet.table.headings]
            said += [*column.values] if column else []
            named = bool(column and "season" in column.heading.lower())
            self._are_seasons[of_a_column] = turns or named or any(map(_spans, said))
        return self._are_seasons[of_a_column]

    def _year_of_each_row(self) -> Sequence[int | None]:
        if not self._years:
            self._years = _years(self._sheet, self._written)
            self._compare_days_of_year()
        return self._years

    def _compare_days_of_year(self) -> None:
        other = self._sheet.one("day-of-year")
        if other is None or other is self._key:
            return
        rows = zip(self._sheet.lines, self._years, self._written, other.cells, strict=True)
        differing = [
            line
            for line, year, one, text in rows
            if year and one and text.isdecimal() and (day := one.in_year(year))
            if f"{day:%j}" != text.zfill(3)
        ]
        if differing:
            self._sheet.notices.append(
                f"Column {quoted(other.heading)} disagrees with the date on line "
                f"{listed(differing)}. The date stands."
            )


def _in_season(one: Written, season: int, calendar: Calendar) -> date | None:
    days = (one.in_year(year) for year in calendar.years_of(season))
    return next((day for day in days if day and calendar.season_of(day) == season), None)


def _spans(text: str) -> set[int]:
    """The seasons that it names as `2023-24`."""
    found = map(season_named, _SPAN.findall(_WHOLE_DATE.sub("", text)))
    return set(filter(None, found))


def day_column(sheet: Sheet) -> Column | None:
    return (
        sheet.one("date")
        or (sheet.one("month") and sheet.one("day"))
        or sheet.one("day-of-year", "day")
    )


def stated_year(sheet: Sheet) -> tuple[int, str] | None:
    """The year that --year, or else the title, the sheet's name and the file's name agree on."""
    if sheet.options.year:
        return sheet.options.year, "--year"
    title = " ".join(line for line in sheet.table.title if not _NOT_THE_SEASON.search(line))
    places = {"the title": title, "the sheet's name": sheet.table.grid.sheet}
    for texts in (places, {"the file's name": sheet.name}):
        # A whole date may be the day on which the file was saved.
        texts = {place: _WHOLE_DATE.sub("", text) for place, text in texts.items()}
        spans = {season: place for place, text in texts.items() for season in _spans(text)}
        if len(spans) == 1 and sheet.setting.calendar.crosses_new_year:
            return spans.popitem()
        found = {int(year): place for place, text in texts.items() for year in _YEAR.findall(text)}
        if found:
            several = len(found) > 1 or any(map(_SPAN.search, texts.values()))
            return None if several else found.popitem()
    return None


def read_years(sheet: Sheet) -> list[int | None]:
    def year(text: str) -> int:
        if sheet.setting.calendar.crosses_new_year and (season := season_named(text)):
            return season
        if not re.fullmatch(r"([0-9]{2}|[12][0-9]{3})([.,]0*)?", text):
            raise Unreadable("is not a year.")
        return _full_year(int(small_number(text)), sheet.setting.today)

    return sheet.read(sheet.one("year"), "year", year)


def _full_year(year: int, today: date) -> int:
    if year >= 100:
        return year
    return today.year + 1 - (today.year + 1 - year) % 100


def _written(sheet: Sheet, key: Column) -> list[Written | None]:
    def a_date(text: str) -> Written:
        if found := written_date(text):
            return found
        raise Unreadable("is not a date.")

    def whole(text: str, most: int, what: str) -> int:
        if not re.fullmatch(r"[0-9]{1,3}([.,]0*)?", text) or not 1 <= small_number(text) <= most:
            raise Unreadable(f"is not {what}.")
        return int(small_number(text))

    if key.meaning.role == "date":
        return in_order(sheet, key, sheet.read(key, "date", a_date))
    if key.meaning.role == "day" and (month := sheet.one("month")):
        days = sheet.read(key, "day of the month", lambda text: whole(text, 31, "a day"))
        months = sheet.read(
            month, "month", lambda text: MONTHS.get(text.lower()) or whole(text, 12, "a month")
        )
        for line, text in zip(sheet.lines, month.cells, strict=True):
            if text not in month.values:
                sheet.faults.add(line, f"column {quoted(month.heading)} is empty.")
        return [Written(None, m, d) if m and d else None for m, d in zip(months, days, strict=True)]
    days = sheet.read(key, "day of the year", lambda text: whole(text, 366, "a day of the year"))
    if key.meaning.role == "day" and min(filter(None, days), default=366) <= 31:
        raise Question(
            f"{sheet.name} has no dates, and column {quoted(key.heading)} may count from the "
            "start of a month or of the season. Say so if it holds days of the year.",
            [sheet.option_for(key, "day-of-year")],
        )
    return [Written(None, DAY_OF_YEAR, day) if day else None for day in days]


def _years(sheet: Sheet, cells: Sequence[Written | None]) -> list[int | None]:
    today = sheet.setting.today
    own = [_full_year(one.year, today) if one and one.year is not None else None for one in cells]
    if column := sheet.one("year"):
        beside = read_years(sheet)
        if _beside_are_seasons(cells, own, beside):
            return own
        if len(set(own) - {None}) == 1 and len(set(beside) - {None}) > 1:
            sheet.notices.append(
                f"The years come from column {quoted(column.heading)}: the dates all have the "
                "same year, as Excel gives to dates typed without one."
            )
            return beside
        pairs = list(zip(own, beside, strict=True))
        differing = [n for n, (a, b) in zip(sheet.lines, pairs, strict=True) if a and b and a != b]
        if differing:
            sheet.notices.append(
                f"Column {quoted(column.heading)} disagrees with the date on line "
                f"{listed(differing)}. The date stands."
            )
        own = [a or b for a, b in pairs]
        if column.values:
            return own
    missing = sum(year is None for year, one in zip(own, cells, strict=True) if one)
    if not missing:
        if sheet.options.year and set(own) - {None, sheet.options.year}:
            sheet.notices.append("--year was not used: the dates have their own years.")
        return own
    known = {year for year in own if year}
    stated = (known.pop(), "the other dates") if len(known) == 1 else stated_year(sheet)
    if stated is None or (known and not sheet.options.year):
        problem = f"{sheet.name} has {plural(missing, 'date')} with no year"
        if len(known) > 1 and not sheet.options.year:
            return own  # Each such date is then a fault of its own row.
        if _has_several_seasons(sheet, cells):
            raise Refusal(
                f"{problem}, and seems to hold several seasons. Give it a column of years; or, "
                'for a column per season, name each, as with --column "B=count 2020".',
                "options",
            )
        likely = min(known, default=today.year - 1)
        raise Question(
            f"{problem}, and does not say which season it is. Add --year, such as --year {likely}.",
            [f"--year {likely}"],
            "year",
            example=True,
        )
    if stated[1] != "--year":
        sheet.notices.append(f"The year {stated[0]} comes from {stated[1]}. --year gives another.")
    return [year or stated[0] for year in own]


def _beside_are_seasons(
    cells: Sequence[Written | None], own: Sequence[int | None], beside: Sequence[int | None]
) -> bool:
    """Whole dates, whose earlier months stand beside the year before: seasons across New Year."""
    behind: dict[int | None, set[tuple[int, int]]] = {0: set(), 1: set()}
    for one, year, other in zip(cells, own, beside, strict=True):
        if one and (apart := year - other if year and other else None) not in behind:
            return False
        if one:
            behind[apart].add((one.month, one.day))
    return bool(behind[0] and behind[1]) and max(behind[1]) < min(behind[0])


def _has_several_seasons(sheet: Sheet, cells: Sequence[Written | None]) -> bool:
    """Years stand above it or in a column, or its dates start again with nothing to say why."""
    above = sheet.table.grid.rows[: sheet.table.first]
    years = ([one for one in column.values if _YEAR.fullmatch(one)] for column in sheet.all(""))
    if any(years_in([cell.strip() for cell in row]) for row in above):
        return True
    if any(
        1 < len(some) == len(column.values)
        for some, column in zip(years, sheet.all(""), strict=True)
    ):
        return True
    days = [one[1:3] for one in cells if one]
    labels = [
        one
        for one in sheet.columns
        if one.meaning.role not in ("count", "date") and len(one.values) > 1
    ]
    returns = any(later < earlier for earlier, later in pairwise(days))
    return returns and len(set(days)) < 0.75 * len(days) and not labels
