"""The read-only JSON API, for scripts with a token. docs/api.md is its contract."""

import json
from collections.abc import Iterator, Sequence
from datetime import date
from typing import Any

from fastapi import APIRouter, Depends, HTTPException, Request, Response

from fieldapp.analysis.escapement.result import read_method
from fieldapp.files.exporting import tag_rows, water_rows
from fieldapp.office.access.api_tokens import is_token
from fieldapp.office.database import Office
from fieldapp.office.pages.base.choices import day_of_address
from fieldapp.office.pages.base.guards import open_station
from fieldapp.reports.daily.report import daily_report
from fieldapp.reports.escapement.as_json import as_json as escapement_json
from fieldapp.station.day import Day
from fieldapp.station.entering.checks import refuse_future
from fieldapp.station.station import Station
from fieldapp.station.studies.escapement import study
from fieldapp.station.studies.outlook import chosen_species
from schemas.errors import Refusal
from schemas.records import Sample, Total
from schemas.seasons import read_season
from schemas.spreadsheet_text import Value
from schemas.text import joined, one_line


def _office(request: Request) -> Office:
    office: Office = request.app.state.site.office
    return office


def _has_token(request: Request) -> None:
    scheme, _, token = request.headers.get("Authorization", "").partition(" ")
    if scheme.lower() != "bearer" or not is_token(_office(request), token.strip()):
        raise HTTPException(
            401,
            'Send the header "Authorization: Bearer TOKEN", with a token from '
            "`fieldapp office add-token`.",
            {"WWW-Authenticate": "Bearer"},
        )
    request.state.has_token = True


router = APIRouter(prefix="/api/v1", dependencies=[Depends(_has_token)])


@router.get("/stations")
def stations(request: Request) -> Response:
    office = _office(request)
    return _json([_about(office, name) for name in office.home.office_stations()])


@router.get("/stations/{station_id}/counts")
def counts(request: Request, station_id: str) -> Response:
    with open_station(_office(request), station_id) as station:
        species, days = _asked_for(request, station)
        return _json([
            _count(day, one)
            for day in days
            for one in ([species] if species else sorted({*station.plan.species, *day.species}))
            if _is_known(day, one)
        ])  # fmt: skip


@router.get("/stations/{station_id}/samples")
def samples(request: Request, station_id: str) -> Response:
    with open_station(_office(request), station_id) as station:
        species, days = _asked_for(request, station)
        own = list(station.plan.fields_of_samples())
        return _json([
            _sample(day, record.id, record.body, own)
            for day in days
            for record in day.of(Sample)
            if species in (None, record.body.species)
        ])  # fmt: skip


@router.get("/stations/{station_id}/water")
def water(request: Request, station_id: str) -> Response:
    with open_station(_office(request), station_id) as station:
        _, year = _filters(request, station, ("season",))
        return _records(water_rows(station, year))


@router.get("/stations/{station_id}/tags")
def tags(request: Request, station_id: str) -> Response:
    with open_station(_office(request), station_id) as station:
        return _records(tag_rows(station, *_filters(request, station)))


@router.get("/stations/{station_id}/escapement")
def escapement(request: Request, station_id: str) -> Response:
    with open_station(_office(request), station_id) as station:
        species, year = _filters(request, station, ("species", "season", "method"))
        method = read_method(request.query_params.get("method", ""))
        found = study.of_a_station(station, chosen_species(station, species), year, method)
        return _json(escapement_json(found))


@router.get("/stations/{station_id}/reports/{day}")
def report(request: Request, station_id: str, day: str) -> Response:
    with open_station(_office(request), station_id) as station:
        refuse_future(station, when := day_of_address(day))
        return _json(daily_report(station, when).as_json())


def _json(value: object) -> Response:
    return Response(json.dumps(value, separators=(",", ":")), media_type="application/json")


def _records(rows: Sequence[Sequence[Value]]) -> Response:
    """An export's rows, under its headings."""
    cells = (
        [str(one) if isinstance(one, date) else None if one == "" else one for one in row]
        for row in rows[1:]
    )
    return _json([dict(zip(rows[0], row, strict=True)) for row in cells])


def _about(office: Office, name: str) -> dict[str, Any]:
    blank: dict[str, Any] = {"id": name, "name": None, "made_up": None, "error": None}
    blank |= {"species": [], "seasons": [], "season_start": None}
    try:
        with office.home.open(name) as station:
            plan = station.plan
            known = {"name": plan.name, "made_up": plan.made_up, "species": plan.species_ids}
            return blank | known | {"seasons": station.years(), "season_start": plan.season_start}
    except Refusal as refusal:
        return blank | {"error": str(refusal)}


def _filters(
    request: Request, station: Station, known: Sequence[str] = ("species", "season")
) -> tuple[str | None, int | None]:
    query = request.query_params
    for name in query:  # A filter that is silently ignored would give a script the wrong fish.
        if name not in known or len(query.getlist(name)) > 1:
            raise Refusal(f'"{one_line(name)}": give only {joined(known)}, at most once each.')
    species = station.plan.find_species(query["species"]) if "species" in query else None
    return species, read_season(query["season"]) if "season" in query else None


def _asked_for(request: Request, station: Station) -> tuple[str | None, Iterator[Day]]:
    species, year = _filters(request, station)
    years = [year] if year else station.years()
    return species, (day for year in years for day in station.season(year).days.values())


def _is_known(day: Day, species: str) -> bool:
    """Something is said of this species, if only that it was not counted."""
    passage = day.passage(species)
    imported = any(total.species == species for total in day.bodies(Total))
    said = passage.status != "not_counted" or passage.missed is not None
    return said or imported or day.close is not None or bool(day.hours)


def _count(day: Day, species: str) -> dict[str, Any]:
    passage = day.passage(species)
    return {
        "date": day.date.isoformat(),
        "species": species,
        "count": passage.count,
        "status": passage.status,
        "expanded": passage.expanded,
        "se": passage.se,
        "missed_estimate": passage.missed,
        "provisional": passage.provisional,
    }


def _sample(day: Day, identity: str, sample: Sample, own: list[str]) -> dict[str, Any]:
    scale = day.ages.get(identity)
    fields = {name: getattr(sample, name) for name in Sample.model_fields if name != "own"}
    if own or sample.own:
        fields["fields"] = {**dict.fromkeys(own), **sample.own}
    fields |= {"age": scale and scale.age, "age_code": scale and scale.code}
    blanks_as_null = {name: None if value == "" else value for name, value in fields.items()}
    return {"id": identity, "date": day.date.isoformat()} | blanks_as_null
