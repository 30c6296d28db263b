"""Escapement as a report: one season, and the tables of all years."""

from fieldapp.reports.document import Document, Section
from fieldapp.reports.escapement import charts, tables, words
from fieldapp.station.studies.escapement.study import Escapement

METHOD = (
    "A season's total is its counted fish, timed counts expanded, plus the fish missed in its "
    "gaps: "
    "the days between its first counted day and its last that were not wholly counted. A partial "
    "day's count is a floor for that day, and a person's estimate stands before the method's. The "
    "default method fits the shapes of the river's other runs to this season's counts (a Gaussian "
    "process on the cube root of the daily count), and takes the median of its draws. Intervals "
    "are "
    "90%, and include the sampling error of timed counts. Fish before the first day and after the "
    f"last are not added. {words.REAL_FLOODS}"
)


def of_a_season(found: Escapement, year: int, title: str = "") -> Section:
    gaps = tables.gaps(found, year)
    return Section(
        title or f"Season {found.calendar.label(year)}",
        [*words.findings(found, year), *found.dataset.notices],
        [charts.season(found, year)],
        [gaps] * bool(gaps.rows),
        words.headline(found, year),
    )


def of_all_years(found: Escapement, title: str = "All years") -> Section:
    drawn = [charts.all_years(found)] if len(found.seasons) > 1 else []
    return Section(title, (), drawn, tables.all_years(found))


def sections(found: Escapement, year: int) -> list[Section]:
    return [of_a_season(found, year), of_all_years(found), Section("Method", [METHOD])]


def document(found: Escapement, year: int | None = None, *, every_day: bool = False) -> Document:
    """It leads with one season: the latest, unless `year` says another."""
    parts = sections(found, year or max(found.seasons))
    if every_day:
        parts.append(Section("Every gap and day", tables=[tables.gaps(found), tables.days(found)]))
    return Document("Escapement", words.heading(found), parts, found.dataset.made_up)
