"""Escapement as a report: one season, and the tables of all years."""

from collections.abc import Sequence

from fieldapp.analysis.escapement.result import SeasonTotal
from fieldapp.reports.document import Document, Section
from fieldapp.reports.escapement import charts, tables, words
from fieldapp.station.studies.escapement.study import Escapement
from schemas.plan import Tower

_METHODS = {
    "best": "Gaps were filled by fitting the shapes of the river's other runs to the season's "
    "counts (a Gaussian process on the cube root of the daily count), and taking the median of its "
    "draws.",
    "linear": "Gaps were filled by linear interpolation: each day takes the mean of the two whole "
    "days before the gap and the two after.",
    "mean_timing": "Gaps were filled by mean timing: each day takes the share of the run that "
    "passed on it, on average, in the river's other seasons.",
}


def method(totals: Sequence[SeasonTotal], tower: Tower | None) -> str:
    """The paragraph on how these totals were made."""
    filled = (one for one in totals if any(day.missed and not day.stated for day in one.days))
    used = {one.method for one in filled}
    said = (
        _of_a_tower(tower) if tower else "",
        "A season's total is its counted fish, timed counts expanded, plus the fish missed in its "
        "gaps: the days between its first counted day and its last that were not wholly counted. A "
        "partial day's count is a floor for that day, and a person's estimate stands before the "
        "method's.",
        *(how for name, how in _METHODS.items() if name in used),
        "Intervals are 90%, and include the sampling error of timed counts. Fish before the first "
        "day and after the last are not added.",
        words.REAL_FLOODS * bool(used),
    )
    return " ".join(filter(None, said))


def _of_a_tower(tower: Tower) -> str:
    return (
        f"Fish were counted from a tower for {tower.count_minutes} minutes of each hour. Counts at "
        f"a clarity of up to {tower.clarity_limit} were expanded to each shift that had "
        f"{tower.least_periods} of them, and the mean of those shifts to each day that had "
        f"{tower.least_shifts} of its {tower.shifts}."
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
    how = method(list(found.seasons.values()), found.plan.tower if found.plan else None)
    return [of_a_season(found, year), of_all_years(found), Section("Method", [how])]


def document(found: Escapement, year: int | None = None, *, every_day: bool = False) -> Document:
    """It leads with one season: the latest, unless `year` says another."""
    parts = sections(found, year or max(found.seasons))
    if every_day:
        parts.append(Section("Every gap and day", tables=[tables.gaps(found), tables.days(found)]))
    return Document("Escapement", words.heading(found), parts, found.dataset.made_up)
