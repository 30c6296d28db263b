"""A season's archive: its tables, its plan, and a Frictionless `datapackage.json`."""

import hashlib
import io
import json
import zipfile
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from fieldapp.reports.archive.columns import COLUMNS, FILES
from fieldapp.station.clock import local_time
from fieldapp.station.describe import describe_version
from fieldapp.station.plan.plan_file import as_toml
from fieldapp.station.season import Season
from fieldapp.station.station import Station
from fieldapp.station.studies.escapement import study
from schemas.errors import Refusal
from schemas.own_fields import OwnField
from schemas.records import KINDS
from schemas.spreadsheet_text import Value, csv_text, marked_for_excel

Rows = Sequence[Sequence[Value]]
"""Headings first."""


def archive(station: Station, year: int, exports: Mapping[str, Rows]) -> bytes:
    """`exports` are the season's counts, samples, water and tags, as `export` writes them."""
    plan, season = station.plan, station.season(year)
    if not season.days:
        raise Refusal(f"{plan.name} has no records of {season.label}.", "season")
    kinds = [name for name in FILES if name in KINDS and name not in exports]
    tables = {
        "days": _days(season),
        **exports,
        **_escapement(station, season),
        **{kind: _standing(season, kind) for kind in kinds},
        "entries": list(_entries(station, season)),
    }
    own: dict[str, Mapping[str, OwnField]] = {
        "samples": plan.sample_fields,
        "water": plan.reading_fields,
    }
    files, resources = {"plan.toml": as_toml(plan).encode()}, []
    for name, rows in ((name, rows) for name, rows in tables.items() if len(rows) > 1):
        path = f"{name}_entries.csv" if name in kinds else f"{name}.csv"
        files[path] = marked_for_excel(csv_text(rows)).encode()
        fields = [_field(str(heading), own.get(name, {})) for heading in rows[0]]
        resources.append(
            _resource(path, files[path], FILES[name], "text/csv") | {"schema": {"fields": fields}}
        )
    about = "The station's plan: its species, goals, sampling and rules, for every season."
    package = {
        "name": f"{station.id}-{season.label}",
        "title": f"{plan.name}, {season.label}" + " (made-up data)" * plan.made_up,
        "description": (
            f"Everything recorded from {season.first} to {season.last}, in {plan.time_zone} time. "
            "Text that a spreadsheet would run as a formula has a leading apostrophe."
        ),
        "resources": [*resources, _resource("plan.toml", files["plan.toml"], about, "text/plain")],
    }
    files["datapackage.json"] = json.dumps(package, indent=2).encode()
    saved = io.BytesIO()
    with zipfile.ZipFile(saved, "w", zipfile.ZIP_DEFLATED) as zipped:
        for path, content in files.items():
            zipped.writestr(path, content)
    return saved.getvalue()


def _resource(path: str, content: bytes, description: str, media_type: str) -> dict[str, Any]:
    name, _, ending = path.partition(".")
    return {
        "name": name,
        "path": path,
        "description": description,
        "format": ending,
        "mediatype": media_type,
        "encoding": "utf-8-sig" if content.startswith("\ufeff".encode()) else "utf-8",
        "bytes": len(content),
        "hash": f"sha256:{hashlib.sha256(content).hexdigest()}",
    } | ({"dialect": {"delimiter": ",", "header": True}} if ending == "csv" else {})


def _field(name: str, own: Mapping[str, OwnField]) -> dict[str, str]:
    if name in own:  # As text, since its kind may have been another when a value was entered.
        kind, description = "any", f"{own[name].heading(name)}: one of the river's own fields."
    else:
        kind, description = COLUMNS.get(name) or ("any", "A field that the plan no longer has.")
    return {"name": name, "type": kind, "description": description}


def _days(season: Season) -> Rows:
    rows: list[Sequence[Value]] = [("date", "status", "closed_by", "known_only_by", "comments")]
    for day in season.days.values():
        closer = next((one.entry.author for one in day.of(KINDS["close"])), "")
        relayed = day.relayed_by if day.provisional else ""
        rows.append((day.date, day.status, closer, relayed, " ".join(day.comments)))
    return rows


def _escapement(station: Station, season: Season) -> dict[str, Rows]:
    totals: list[Sequence[Value]] = [(
        "species", "first_day", "last_day", "counted", "se", "missed", "total", "low", "high",
        "quality", "method", "goal_low", "goal_high", "final",
    )]  # fmt: skip
    gaps: list[Sequence[Value]] = [("species", "first_day", "last_day", "missed", "low", "high")]
    days: list[Sequence[Value]] = [("date", "species", "status", "count", "se", "missed")]
    for species in season.to_report(station.plan):
        found = study.of_a_station(station, species, season.year)
        one, goal = found.seasons[season.year], found.goal(season.year) or (None, None)
        final = found.final(season.year)
        state = ("changed since" if final.changed else "yes") if final else ""
        totals.append((
            species, one.first_day, one.last_day, one.counted, one.se, one.missed,
            *vars(one.total).values(), one.quality, one.method, *goal, state,
        ))  # fmt: skip
        gaps += [(species, g.first_day, g.last_day, *vars(g.fish).values()) for g in one.gaps]
        days += [(d.date, species, d.status, d.count, d.se, d.missed) for d in one.days]
    return {"escapement": totals, "gaps": gaps, "daily_escapement": days}


def _standing(season: Season, kind: str) -> Rows:
    names = list(KINDS[kind].model_fields)
    rows: list[Sequence[Value]] = [("date", *names, "author", "record")]
    for day in season.days.values():
        for record in day.of(KINDS[kind]):
            body = record.body.model_dump(mode="json")
            cells = (("no", "yes")[v] if isinstance(v := body[n], bool) else v for n in names)
            rows.append((day.date, *cells, record.entry.author, record.id))
    return rows


def _entries(station: Station, season: Season) -> Iterator[Sequence[Value]]:
    yield (
        "id",
        "record",
        "date",
        "kind",
        "author",
        "written",
        "reason",
        "replaces",
        "stands",
        "words",
        "body",
    )
    plan = station.plan
    for records in (station.undated(), *season.days.values()):
        for record in records.records:
            for entry in record.versions.history:
                when = local_time(entry.time, plan.zone).isoformat() if entry.time else ""
                body = "" if entry.body is None else json.dumps(entry.body, ensure_ascii=False)
                yield (
                    entry.id, record.id, record.day, entry.kind, entry.author, when, entry.reason,
                    " ".join(entry.replaces), "yes" * record.stands(entry),
                    describe_version(plan, entry), body,
                )  # fmt: skip
