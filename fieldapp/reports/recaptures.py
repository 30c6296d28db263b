"""A season's tagged fish, with the number of fish examined."""

from collections import Counter

from fieldapp.reports.tables import Cell, Column, Table
from fieldapp.station.recaptures import examined, recaptures
from fieldapp.station.season import Season
from schemas import dates
from schemas.plan import Plan

_EXAMINED = (
    "Examined are the fish counted, without those that a timed count only stands for. A tag that "
    "was seen again in the season is one recapture."
)


def tables(plan: Plan, season: Season) -> list[Table]:
    """Nothing if no tag was seen."""
    seen = recaptures(season)
    first = Counter(one.tag.species for one in seen if not one.seen_before)
    totals: list[list[Cell]] = [
        [
            plan.species_name(species),
            sum(examined(day, species) or 0 for day in season.days.values()),
            season.sampled_through(species, season.last),
            first[species],
        ]
        for species in sorted({one.tag.species for one in seen}, key=plan.rank)
    ]
    each: list[list[Cell]] = [
        [
            one.day,
            plan.species_name(one.tag.species),
            one.tag.code,
            f"{one.tag.colour} {one.tag.tag_kind}".strip(),
            examined(season.day(one.day), one.tag.species),
            ", ".join(
                ["sampled"] * one.sampled
                + ([f"seen {dates.short(one.seen_before)}"] if one.seen_before else [])
            ),
        ]
        for one in seen
    ]
    sums = [Column("Species"), *(Column(name, 0) for name in ("Examined", "Sampled", "Recaptures"))]
    headings = [*map(Column, ("Date", "Species", "Tag", "Kind")), Column("Examined that day", 0)]
    return [
        Table("Recaptures", f"Recaptures, {season.label}.", sums, totals, [_EXAMINED]),
        Table("Tags", "Every tag seen.", [*headings, Column("Remarks")], each),
    ] * bool(seen)
