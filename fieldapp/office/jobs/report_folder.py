"""The folder of daily reports, kept in step with a station's log."""

import io
import json
import zipfile
from datetime import date
from pathlib import Path

from fieldapp.office.database import Office
from fieldapp.reports.daily.formats import as_html, as_text
from fieldapp.reports.daily.report import daily_report
from fieldapp.station.home import Home
from fieldapp.station.station import Station
from schemas.records import Close, Phoned, Relayed
from sync.entry import UNDATED
from sync.files import write_whole


def report_folder(home: Home, station: str) -> Path:
    return home.folder / "reports" / station


def write_reports(office: Office, station: Station, asked: int | None = None) -> bool:
    """Bring the newest season that needs it up to date. Returns False if another is left.

    The digests at the last writing are kept with the reports, so that work that was cut off, or
    a folder that was deleted, is made up for the next time. A past season that was only imported
    has none until it is `asked` for.
    """
    if not station.has_plan:
        return True
    folder = report_folder(office.home, station.id)
    seasons = {str(year): digest for year, digest in station.season_digests().items()}
    plan_digest, behind = station.log.digest(UNDATED[:4]), []
    for season in reversed(seasons):
        written = _read(_mark(folder, season))
        if int(season) != asked and (asked or not (written or _had_reports(station, int(season)))):
            continue
        # A change of plan is about the current season. It does not rewrite history.
        plan = plan_digest if season == max(seasons) else written.get("plan", "")
        if (written.get(season), written.get("plan")) != (seasons[season], plan):
            behind.append((season, written, {season: seasons[season], "plan": plan}))
    if behind:
        _write_season(station, folder, *behind[0])
    return len(behind) <= 1


def write_all_reports(office: Office, station: Station) -> None:
    while not write_reports(office, station):
        pass


def zipped_reports(office: Office, station: Station, year: int) -> bytes:
    write_reports(office, station, year)
    folder, saved = report_folder(office.home, station.id), io.BytesIO()
    with zipfile.ZipFile(saved, "w", zipfile.ZIP_DEFLATED) as zipped:
        for day in station.season(year).days:
            for path in sorted(folder.glob(f"{day}.*")):
                zipped.write(path, path.name)
    return saved.getvalue()


def _had_reports(station: Station, year: int) -> bool:
    days = str(station.calendar.first(year)), str(station.calendar.last(year))
    sql = "SELECT 1 FROM entries WHERE day BETWEEN ? AND ? AND kind IN (?, ?, ?) LIMIT 1"
    reported = station.log.rows(sql, *days, Close.kind, Relayed.kind, Phoned.kind)
    return bool(reported) or year >= station.this_year()


def _write_season(
    station: Station, folder: Path, season: str, written: dict[str, str], now: dict[str, str]
) -> None:
    # A change to one day moves the cumulatives and targets of the rest of its season.
    days = station.day_digests(int(season))
    same_plan = written.get("plan") == now["plan"]
    first = min((day for day in days if not same_plan or written.get(day) != days[day]), default="")
    _mark(folder, season).parent.mkdir(parents=True, exist_ok=True)
    for day in reversed(list(station.season(int(season)).days.values())):
        reopened = (folder / f"{day.date}.txt").exists()
        if str(day.date) >= first and (day.reportable or reopened):
            _write(station, day.date, folder)
    write_whole(_mark(folder, season), json.dumps(days | now).encode(), durable=False)


def _mark(folder: Path, season: str) -> Path:
    return folder / ".written" / f"{season}.json"


def _write(station: Station, day: date, folder: Path) -> None:
    report = daily_report(station, day)
    for suffix, text in (("html", as_html(report)), ("txt", as_text(report))):
        path, data = folder / f"{day}.{suffix}", text.encode()
        if not path.exists() or path.read_bytes() != data:
            write_whole(path, data, durable=False)


def _read(mark: Path) -> dict[str, str]:
    try:
        return dict(json.loads(mark.read_bytes()))
    except (OSError, ValueError, TypeError):
        return {}
