"""What is filled in for a tag that the crew has seen."""

from fieldapp.station.season import Season
from schemas.pit_codes import pit_code
from schemas.plan import Plan, Tags
from schemas.records import PIT, Tag


def usual_tag(plan: Plan, season: Season | None, last_counted: str = "") -> dict[str, str]:
    """The species, kind and colour: as the plan has them, else as the last tag or fish."""
    usual = plan.tags or Tags()
    days = reversed(list(season.days.values()) if season else [])
    external = (one for day in days for one in reversed(day.bodies(Tag)) if one.tag_kind != PIT)
    last = next(external, None)
    return {
        "species": usual.species or last_counted or plan.species_ids[0],
        "tag_kind": usual.kind or (last.tag_kind if last else ""),
        "colour": usual.colour or (last.colour if last else ""),
    }


def tidied(tag: Tag) -> Tag:
    """A PIT tag is stored in hex, and has no colour."""
    if code := pit_code(tag.code):
        return tag.changed(code=code, tag_kind=PIT, colour="")
    return tag.changed(code=tag.code.lstrip("#") or tag.code)
