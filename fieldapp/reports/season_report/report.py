"""The season report's sections, in order."""

from collections import defaultdict
from dataclasses import replace

from fieldapp.analysis.escapement.result import DayTotal
from fieldapp.reports import recaptures
from fieldapp.reports.charts import of_a_season
from fieldapp.reports.document import Document, Section
from fieldapp.reports.escapement import report as escapement
from fieldapp.reports.escapement import tables as escapement_tables
from fieldapp.reports.escapement import words
from fieldapp.reports.season_report import tables
from fieldapp.reports.tables import Table
from fieldapp.station import history
from fieldapp.station.problems import season_problems
from fieldapp.station.season import Season
from fieldapp.station.station import Station
from fieldapp.station.studies import composition
from fieldapp.station.studies.escapement import study
from fieldapp.station.studies.escapement.final import final_of
from fieldapp.station.studies.escapement.study import Escapement
from schemas import dates
from schemas.errors import Refusal
from schemas.plan import Plan
from schemas.records import Estimate
from schemas.text import joined, one_line

_SAMPLING = (
    "Age, sex and length are estimated from the samples, in strata that are weighted by their "
    "counted passage where a G-test finds a difference between them, and are otherwise pooled."
)


def season_report(station: Station, year: int) -> Document:
    plan, season = station.plan.in_season(year), station.season(year)
    final = final_of(station, year)
    with_fish = sorted(final.totals, key=plan.rank) if final else season.to_report(plan)
    if not with_fish:
        raise Refusal(
            f"{plan.name} counted no fish in {season.label}, so there is nothing to report.",
            "season",
        )
    managed = [one for one in with_fish if plan.of(one).managed]
    main = managed or [one for one in with_fish if plan.key_of(one)] or with_fish[:1]
    found = {
        one: study.of_a_station(station, one, None if one in main else year) for one in with_fish
    }
    for name, every in found.items():  # The report reads the same when later seasons have come.
        found[name] = replace(
            every, seasons={y: one for y, one in every.seasons.items() if y <= year}
        )
    first = min(one.seasons[year].first_day for one in found.values())
    last = max(one.seasons[year].last_day for one in found.values())
    summary = [f"Counts ran from {dates.long(first)} to {dates.long(last)}."]
    summary += (f"{plan.species_name(one)}, {words.headline(found[one], year)}" for one in main)
    summary += words.about_being_final(found[main[0]], year)
    summary += _unsure_days(station, season)
    if not final:
        summary.append("PRELIMINARY: the office has not marked this season final.")
    outages, harvest = tables.outages(season), tables.harvest(plan, season)
    water = (of_a_season.temperature_chart(season), of_a_season.stage_chart(season))
    readings, tagged = tables.water(plan, season), recaptures.tables(plan, season)
    down = [
        f"{plan.species_name(one)} was not wholly counted on {words.in_stretches(days)}."
        for one in main
        if (days := found[one].days_down(year))
    ]
    method = escapement.method([one.seasons[year] for one in found.values()], plan.tower)
    sections = [
        Section("Summary", summary, tables=[tables.species(found, year)]),
        Section("Outages", down or ["None."] * (not outages.rows), tables=_filled(outages)),
        *(part for one in main for part in _of_a_run(station, found[one], year)),
        Section(
            "Sampling",
            _samples_not_entered(plan, season)
            or ["No fish were sampled."] * (not season.samples()),
            tables=_filled(tables.sampling(plan, season)),
        ),
        *(_composition(station, one, year) for one in composition.sampled_species(plan, season)),
        *[Section("Tagged fish", tables=tagged)] * bool(tagged),
        Section("Harvest", ["None was reported."] * (not harvest.rows), tables=_filled(harvest)),
        Section(
            "Water",
            ["No readings were recorded."] * (not readings.rows),
            list(filter(None, water)),
            _filled(readings),
        ),
        Section("Methods", [method, *[_SAMPLING] * bool(season.samples())]),
        *(
            _named(
                escapement.of_all_years(found[one], f"{plan.species_name(one)}, all years"),
                found[one],
            )
            for one in main
        ),
        Section(
            "Daily counts",
            tables=[_of(escapement_tables.days(one, year), one) for one in found.values()],
        ),
    ]
    return Document(f"{plan.name}, {season.label}", "Season report", sections, plan.made_up)


def _unsure_days(station: Station, season: Season) -> list[str]:
    problems = season_problems(station, season.year)
    days = {
        "Known only by phone or text message": [
            when for when, day in season.days.items() if day.provisional
        ],
        "With a conflict or a possible double that is not settled": sorted(
            {one.day for one in problems if one.day and one.kind != "invalid"}
        ),
    }
    return [f"{what}: {words.in_stretches(when)}." for what, when in days.items() if when]


def _samples_not_entered(plan: Plan, season: Season) -> list[str]:
    each = [
        f"{more:,} {plan.species_name(one)}"
        for one in sorted(season.species, key=plan.rank)
        if (more := sum(season.sampled(one).values()) - len(season.samples(one))) > 0
    ]
    return [f"Reported, but not entered fish by fish: {joined(each)}."] * bool(each)


def _of_a_run(station: Station, found: Escapement, year: int) -> list[Section]:
    name, passages = found.dataset.species, history.passages(station, found.species)
    cumulative = of_a_season.cumulative_chart(
        name, year, passages, found.goal(year), found.calendar
    )
    timing, said = tables.timing(found, year)
    total = _named(escapement.of_a_season(found, year, f"{name} escapement"), found)
    return [
        replace(total, sentences=[*total.sentences, *_peoples_estimates(station, found, year)]),
        Section(f"{name} timing", said, list(filter(None, [cumulative])), [_of(timing, found)]),
    ]


def _peoples_estimates(station: Station, found: Escapement, year: int) -> list[str]:
    by_method: defaultdict[str, list[DayTotal]] = defaultdict(list)
    for day in (one for one in found.seasons[year].days if one.stated):
        # A final figure outlives a later change to its estimate.
        same = (found.species, day.missed)
        given = station.season(year).day(day.date).bodies(Estimate)
        if how := next((one.method for one in given if (one.species, one.fish) == same), ""):
            by_method[one_line(how).rstrip(".")].append(day)
    return [
        f"{words.in_stretches([day.date for day in days])}: "
        f"{sum(day.missed for day in days):,.0f} fish, estimated by {how}."
        for how, days in by_method.items()
    ]


def _composition(station: Station, species: str, year: int) -> Section:
    from fieldapp.reports.composition import charts, tables, words  # SciPy is slow to load.

    title = f"{station.plan.species_name(species)} age, sex and length"
    try:
        dataset, result = composition.study(station, species, year, composition.Choices())
    except Refusal as why_not:
        return Section(title, [str(why_not)])
    return Section(
        title,
        [*words.findings(result), *words.cautions(dataset, result)],
        charts.every_chart(result),
        [replace(one, name=f"{dataset.species} {one.name}") for one in tables.every_table(result)],
    )


def _filled(table: Table) -> list[Table]:
    return [table] * bool(table.rows)


def _of(table: Table, found: Escapement) -> Table:
    return replace(table, name=f"{found.dataset.species} {table.name}")


def _named(section: Section, found: Escapement) -> Section:
    return replace(section, tables=[_of(table, found) for table in section.tables])
