"""The in-season worksheet: a row a day, then stage, samples, estimates and notes."""

from collections.abc import Mapping, Sequence

from fieldapp.reports import recaptures
from fieldapp.reports.season_days import days_of
from fieldapp.reports.tables import Cell, Column, Table, sentences
from fieldapp.reports.workbook import workbook
from fieldapp.reports.worksheet.columns import MARKS, columns, is_projected
from fieldapp.station.season import Season
from fieldapp.station.station import Station
from fieldapp.station.studies.outlook import projections
from schemas.errors import Refusal
from schemas.own_fields import OwnField, OwnValues, value_cell, with_those_held
from schemas.plan import Plan
from schemas.records import Estimate, Sample

_MADE_UP = "Made-up data, for demonstration only."
_NOTES = (
    "A blank count is a day not counted, which is never zero.",
    "A shaded cell is marked by its number format, so that it still adds up:",
    *(f"{mark}: {meaning}." for mark, meaning in MARKS.items()),
    "Cumulative counts include partial days and timed counts, but no estimate of missed passage. "
    "Those are on the Estimates sheet and in the comments.",
    "The run projection is by the average method of the operational plan: the cumulative count "
    "over the mean share passed by that day in earlier complete seasons. The daily report's final "
    "run is by the method best, which also allows for an early or a late run, so the two differ. "
    "The projection is blank without three such seasons, early in the run, and on days "
    "that are open or not counted.",
    "Percent female is of the day's sample. The sample ratio is fish counted for each fish "
    "sampled, over the season so far.",
    "Stage is the day's first reading; the temperatures are the first before noon and the last "
    "after it. The Stage sheet has every reading.",
    "Ages are text, in European notation.",
)


def worksheet_file(station: Station, year: int | None) -> bytes:
    """Of one season, or of all of them one below the other."""
    plan, held = station.plan, station.years()
    seasons = [station.season(one) for one in held if year in (None, one)]
    if not seasons and year not in (None, station.this_year()):
        others = (
            f"It has {', '.join(map(plan.calendar.label, held))}."
            if held
            else "It has no season yet."
        )
        raise Refusal(
            f"{plan.name} has no records of {plan.calendar.label(year or 0)}. {others}", "season"
        )
    seasons = seasons or [station.season(station.this_year())]
    span = "–".join(dict.fromkeys(season.label for season in (seasons[0], seasons[-1])))
    title = f"{plan.name}: in-season worksheet, {span}"
    warning = [_MADE_UP] * plan.made_up
    sheets = [_days(station, seasons), _stage(plan, seasons), _samples(plan, seasons)]
    sheets.append(_estimates(plan, seasons))
    tagged = [tables for season in seasons if (tables := recaptures.tables(plan, season))]
    if tagged:
        rows = [row for _, each in tagged for row in each.rows]
        sheets.append(Table("Tags", "", tagged[0][1].columns, rows))
    if plan.made_up:
        sheets = [Table(one.name, _MADE_UP, one.columns, one.rows) for one in sheets]
    return workbook([*sheets, sentences("Notes", title, [*warning, *_NOTES])], title)


def _days(station: Station, seasons: Sequence[Season]) -> Table:
    plan = station.plan
    counted = (one for season in seasons for one in season.species if season.cumulative(one))
    species = sorted({*plan.species, *counted}, key=plan.rank)
    rows: list[Sequence[Cell]] = []
    for season in seasons:
        projected = (one for one in species if is_projected(plan, one) and season.cumulative(one))
        runs = {one: projections(station, one, season.year) for one in projected}
        filled = list(columns(plan, species, season, runs))
        rows += [[cell(day) for _, cell in filled] for day in days_of(season)]
    name = "Inseason (made-up data)" if plan.made_up else "Inseason"
    return Table(name, "", [column for column, _ in filled], rows)


def _stage(plan: Plan, seasons: Sequence[Season]) -> Table:
    headings = ("Date", "Time", "Stage (cm)", "Water temperature (°C)", "Clarity")
    rows: list[tuple[Sequence[Cell], OwnValues]] = []
    for day in (day for season in seasons for day in season.days.values()):
        for time, (one, own) in day.readings.items():
            water = (one.stage_cm, one.temp_c, one.clarity) if one else (None, None, None)
            rows.append(((day.date, time or None, *water), own))
    return _with_own("Stage", headings, plan.fields_of_readings(), rows)


def _with_own(
    name: str,
    headings: Sequence[str],
    planned: Mapping[str, OwnField],
    rows: Sequence[tuple[Sequence[Cell], OwnValues]],
) -> Table:
    fields = with_those_held(planned, (own for _, own in rows))
    every = (*headings, *(one.heading(name) for name, one in fields.items()))
    cells = [(*row, *(value_cell(own.get(name)) for name in fields)) for row, own in rows]
    return Table(name, "", list(map(Column, every)), cells)


def _samples(plan: Plan, seasons: Sequence[Season]) -> Table:
    headings = (
        "Date", "Species", "Card", "Position", "Sex", "Length (mm)", "Length kind", "Age",
        "Age code", "Tag", "Adipose clip", "Sampler", "Note",
    )  # fmt: skip
    rows: list[tuple[Sequence[Cell], OwnValues]] = []
    for day in (day for season in seasons for day in season.days.values()):
        for record in day.of(Sample):
            fish, scale = record.body, day.ages.get(record.id)
            rows.append(((
                day.date, plan.species_name(fish.species), fish.card, fish.position, fish.sex,
                fish.length_mm, fish.length_kind, scale.age if scale else "",
                scale.code if scale else "", fish.tag, "yes" * fish.adipose_clip, fish.sampler,
                fish.note,
            ), fish.own))  # fmt: skip
    return _with_own("Samples", headings, plan.fields_of_samples(), rows)


def _estimates(plan: Plan, seasons: Sequence[Season]) -> Table:
    headings = ("Date", "Species", "Estimate of missed passage", "Method")
    rows: list[Sequence[Cell]] = [
        (day.date, plan.species_name(one.species), one.fish, one.method)
        for season in seasons
        for day in season.days.values()
        for one in day.bodies(Estimate)
    ]
    return Table("Estimates", "", list(map(Column, headings)), rows)
