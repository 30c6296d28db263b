"""A station's files: the worksheet, CSV and a bundle for the camp."""

from fastapi import APIRouter, HTTPException, Response

from fieldapp.files.exporting import (
    counts_csv,
    every_export,
    examined_rows,
    samples_csv,
    tag_rows,
    water_rows,
)
from fieldapp.office.jobs.report_folder import zipped_reports
from fieldapp.office.pages.base.choices import seasons_listed, species_listed
from fieldapp.office.pages.base.context import XLSX
from fieldapp.office.pages.base.guards import OpenStation, SignedIn
from fieldapp.reports.archive.package import archive
from fieldapp.reports.season_report.report import season_report
from schemas.records import Tag
from schemas.seasons import read_season
from schemas.spreadsheet_text import csv_text, marked_for_excel
from sync.bundle import pack_bundle

router = APIRouter()

_ZIP = "application/zip"


@router.get("/downloads")
def downloads_page(ctx: SignedIn, station: OpenStation) -> Response:
    years = station.years()[::-1]
    asked = ctx.text("season") or str(years[0] if years else "all")
    year = None if asked == "all" else read_season(asked)
    return ctx.page(
        "downloads.html",
        everyone=species_listed(station) if station.has_plan else [],
        species=station.plan.find_species(ctx.text("species")) if ctx.text("species") else "",
        years=seasons_listed(station),
        year=year,
        tagged=bool(station.log.entries(kinds=[Tag.kind])),
    )


@router.get("/downloads/{file}")
def download(ctx: SignedIn, station: OpenStation, file: str) -> Response:
    year = read_season(ctx.text("season")) if ctx.text("season") else None
    species = station.plan.find_species(ctx.text("species")) if ctx.text("species") else None
    stem = f"{station.id}-{station.calendar.label(year)}" if year else station.id
    if station.has_plan and station.plan.made_up:
        stem += "-made-up"
    match file:
        case "worksheet.xlsx":
            from fieldapp.reports.worksheet.sheets import worksheet_file

            return ctx.download(f"{stem}-{file}", worksheet_file(station, year), XLSX)
        case "season-report.html" | "season-report.xlsx":
            document = season_report(station, year or station.latest_year())
            if file.endswith(".xlsx"):
                return ctx.download(f"{stem}-{file}", document.xlsx(), XLSX)
            return ctx.download(f"{stem}-{file}", document.html().encode(), "text/html")
        case "archive.zip":
            year = year or station.latest_year()
            return ctx.download(
                f"{stem}-{file}", archive(station, year, every_export(station, year)), _ZIP
            )
        case "daily-reports.zip":
            year = year or station.latest_year()
            return ctx.download(f"{stem}-{file}", zipped_reports(ctx.office, station, year), _ZIP)
        case "bundle":
            data, _ = pack_bundle(
                station.log, from_office=True, years=station.calendar.years_of(year) if year else ()
            )
            return ctx.download(f"{stem}.bundle", data, "application/octet-stream")
        case "counts.csv" | "all-days.csv":
            text = counts_csv(station, species, year, every_day=file == "all-days.csv")
        case "samples.csv":
            text = samples_csv(station, species, year)
        case "water.csv":
            text = csv_text(water_rows(station, year))
        case "tags.csv" | "examined.csv":
            text = csv_text(
                (tag_rows if file == "tags.csv" else examined_rows)(station, species, year)
            )
        case _:
            raise HTTPException(404)
    data = marked_for_excel(text).encode()
    return ctx.download("-".join(filter(None, (stem, species, file))), data, "text/csv")
