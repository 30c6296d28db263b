"""A whole day's report, taken down from a call. It is provisional, as a text message is."""

from collections.abc import Mapping
from dataclasses import replace
from datetime import date
from typing import Any

from fieldapp.station.day import Day
from fieldapp.station.entering import checks, editing, recording
from fieldapp.station.entering.editing import Field
from fieldapp.station.link import relayed
from fieldapp.station.station import Station
from fieldapp.station.status import day_status
from schemas.errors import Refusal
from schemas.plan import Plan
from schemas.records import Boats, Close, Count, Harvest, Phoned, Relayed, Water
from schemas.species import is_salmon

_STATUS = Field(
    "status", "The day was", "choice", choices=("complete", "partial", "not_counted", "open")
)
_OTHER, _OTHER_COUNT = Field("other", "Another species", "species"), "other_count"
_TABLES = ("counts", "harvest", "sampled", "females", "errors")


def sections(plan: Plan, day: Day) -> dict[str, list[Field]]:
    """In the order of the Deshka operational plan's daily list, in which a crew reads them out."""
    everyone = sorted({*plan.species, *day.species}, key=plan.rank)
    salmon = [one for one in everyone if is_salmon(one)]
    sampled = [one for one in everyone if is_salmon(one) or plan.of(one).sampling]

    def of(table: str, species: list[str]) -> list[Field]:
        return [Field(f"{table}.{one}", plan.species_name(one), "whole") for one in species]

    water = {field.name: field for field in editing.FIELDS[Water]}
    readings = plan.readings
    due = {"stage_cm": readings.stage, "temp_c": readings.temperature, "clarity": readings.clarity}
    found = {
        "Salmon counted": of("counts", salmon)
        + [
            Field(f"expanded.{one}", f"{plan.species_name(one)} from timed counts", "yes_no")
            for one in everyone
            if plan.of(one).expansion and not plan.tower
        ],
        "Standard errors": of("errors", salmon if plan.tower else []),
        "Harvested above the weir": of("harvest", salmon),
        "Sampled": of("sampled", sampled),
        "Females in the sample": of("females", [one for one in sampled if plan.of(one).sampling]),
        "Other fish counted": [
            *of("counts", [one for one in everyone if one not in salmon]),
            _OTHER,
            Field(_OTHER_COUNT, "Its count", "whole"),
        ],
        "Water": [
            replace(water[name], name=f"water.{time}.{name}", label=f"{time} {water[name].label}")
            for name, times in due.items()
            for time in times
        ],
        "Boats going upstream": [replace(field, hint="") for field in editing.FIELDS[Boats]],
        "The crew's ability to count": [
            _STATUS,
            Field("shift_missing", "A shift is missing", "yes_no")
            if plan.tower
            else Field("outage", "Weir submerged or breached", "yes_no"),
            editing.FIELDS[Close][1],
        ],
    }
    return {heading: fields for heading, fields in found.items() if fields}


def as_text(day: Day) -> dict[str, str]:
    """The day's relayed report, to be corrected; blank without one."""
    text: dict[str, str] = {}
    for part in day.relayed:
        for table in _TABLES:
            text |= {f"{table}.{one}": str(n) for one, n in getattr(part, table).items()}
        text |= {f"expanded.{one}": "yes" for one in part.expanded}
        for reading in part.water:
            for name in ("temp_c", "stage_cm", "clarity"):
                if (value := getattr(reading, name)) is not None:
                    shown = value if isinstance(value, str) else f"{value:g}"
                    text[f"water.{reading.time}.{name}"] = shown
        text |= {name: str(n) for name, n in part.boats or ()}
        text |= {name: "yes" for name in ("outage", "shift_missing") if getattr(part, name)}
        text["status"] = part.status.replace("_", " ")
        text["comment"] = f"{text.get('comment', '')} {part.comment}".strip()
    return text


def from_text(plan: Plan, day: Day, typed: Mapping[str, str]) -> Phoned:
    """A refusal's `field` is the name of the field at fault."""
    values = {
        field.name: editing.read_field(plan, field, day.date, text)
        for fields in sections(plan, day).values()
        for field in fields
        if (text := typed.get(field.name, "").strip())
    }

    def under(prefix: str) -> dict[str, Any]:
        named = ((name.removeprefix(f"{prefix}."), name) for name in values)
        return {short: values[name] for short, name in named if short != name}

    tables = {table: under(table) for table in _TABLES}
    if (_OTHER.name in values) != (_OTHER_COUNT in values):
        raise Refusal("Give both the other species and its count, or neither.", _OTHER.name)
    if other := values.get(_OTHER.name):
        if other in tables["counts"]:
            raise Refusal(f"{plan.species_name(other)} has a count above already.", _OTHER.name)
        tables["counts"][other] = values[_OTHER_COUNT]
    _refuse_impossible(plan, tables, values.get("status", "complete"))
    boats = {name: values[name] for name in Boats.model_fields if name in values}
    water = (_reading(time, under(f"water.{time}")) for time in plan.readings.times)
    return Phoned.checked(
        status=values.get("status", "complete"),
        **tables,
        expanded=[one for one in tables["counts"] if plan.tower or under("expanded").get(one)],
        shift_missing=values.get("shift_missing", False),
        water=[reading for reading in water if reading],
        boats=Boats.checked(**boats) if boats else None,
        outage=values.get("outage", False),
        comment=values.get("comment", ""),
    )


def doubts(station: Station, report: Phoned, day: date) -> list[str]:
    bodies = (
        *(Count(species=one, n=n) for one, n in report.counts.items()),
        *(Harvest(species=one, n=n) for one, n in report.harvest.items()),
        *report.water,
        report.boats or report,
    )
    found = [doubt for body in bodies for doubt in checks.doubts(station, body, day)]
    if report.status == "complete" and not report.counts:
        found.append("No fish are given, so every species is zero.")
    found += [
        f"More {station.plan.species_name(one)} were sampled ({n:,}) than counted."
        for one, n in report.sampled.items()
        if n > max(0, report.counts.get(one, 0)) and not station.plan.tower
    ]
    return list(dict.fromkeys(found))


def version(day: Day) -> str:
    """Of the relayed report that a form is filled in over."""
    return " ".join(record.version for record in (*day.of(Relayed), *day.of(Phoned)))


def take_down(station: Station, day: date, report: Phoned, seen: str) -> str:
    """`seen` is the `version` that the form was opened on. Returns what became of the report."""
    with station.writing():
        before = station.day(day)
        if version(before) != seen:
            now = relayed.named_figures(
                station.plan, Day(day, [*before.of(Relayed), *before.of(Phoned)])
            )
            raise recording.Changed(
                "Nothing was saved, because this day's report changed while you were typing. "
                f"Now: {'; '.join(f'{name} {words}' for name, words in now.items())}."
            )
        entered = {one: before.entered.passage(one).count for one in before.entered.species}
        held = {one: n for one, n in entered.items() if n is not None}
        relayed.receive(station, day, report.changed(held=held))
        return relayed.outcome(day_status(station, day))


def _refuse_impossible(plan: Plan, tables: dict[str, dict[str, int]], status: str) -> None:
    for table, numbers in tables.items():
        for one, n in numbers.items():
            try:
                (Count if table == "counts" else Harvest).checked(species=one, n=n)
            except Refusal as refusal:
                raise Refusal(str(refusal), f"{table}.{one}") from None
    for one, n in tables["females"].items():
        if n > tables["sampled"].get(one, 0):
            raise Refusal(
                f"{n:,} females are more than the {plan.species_name(one)} that were sampled.",
                f"females.{one}",
            )
    if status == "not_counted" and tables["counts"]:
        raise Refusal("Fish were counted, so the day was partial. Or clear its counts.", "status")


def _reading(time: str, values: dict[str, Any]) -> Water | None:
    try:
        return Water.checked(time=time, **values) if values else None
    except Refusal as refusal:
        raise Refusal(str(refusal), f"water.{time}.{refusal.field}") from None
