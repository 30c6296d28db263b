"""Adding stations, and pairing and revoking their laptops."""

import tempfile
from pathlib import Path
from zoneinfo import ZoneInfo

from fastapi import APIRouter, Response

from fieldapp.office import retiring
from fieldapp.office.access import laptops
from fieldapp.office.access.certificate import certificate_file, fingerprint, own_certificate
from fieldapp.office.jobs.summary import Morning
from fieldapp.office.morning import clock_words, is_retired, retirements
from fieldapp.office.pages.base.context import PageContext
from fieldapp.office.pages.base.guards import SignedIn
from fieldapp.station.clock import local_time
from fieldapp.station.plan import plan_file, planning
from fieldapp.station.plan.forms import starting
from schemas.errors import Refusal
from schemas.settings import Settings
from schemas.text import read_number
from sync.pairing import checked_url, in_the_clear

router = APIRouter()


@router.get("/stations")
def stations_page(ctx: SignedIn) -> Response:
    summaries, since = ctx.site.summaries.summaries(), retirements(ctx.office)
    return ctx.page(
        "stations.html",
        summaries=summaries,
        retired={
            name
            for name, one in summaries.items()
            if one and is_retired(since.get(name), one, one.mornings.get(one.today(), Morning()))
        },
        laptops=laptops.all_laptops(ctx.office),
        presets=plan_file.PRESETS,
        reaching=_reaching(ctx),
        new_fields=starting.FIELDS,
        offered=starting.offered(),
        clock_words=clock_words,
        local=lambda seconds, zone: local_time(seconds, ZoneInfo(zone)),
    )


@router.post("/stations")
def add_station(ctx: SignedIn) -> Response:
    home = ctx.office.home
    try:
        settings = _plan(ctx)
        station = ctx.text("station") or (settings["id"] if settings else "")
        if not station:
            raise Refusal("Give the station's id, as in the camp's plan.", "station")
        if home.station_file(station).exists():
            raise Refusal(
                f"{station} is here already. Use Pair a laptop beside its name.", "station"
            )
        if settings and settings["id"] != station:
            raise Refusal(f'That plan\'s id is "{settings["id"]}". Use that id.', "station")
        url = _checked_url(ctx)
        if settings:
            planning.start_station(home.station_file(station), settings).close()
        return _pairing_page(ctx, station, url)
    except Refusal as refusal:
        return stations_page(ctx.refused(refusal))


@router.post("/stations/{station_id}/standing")
def change_standing(ctx: SignedIn, station_id: str) -> Response:
    ways = {"remove": retiring.remove, "retire": retiring.retire, "back": retiring.bring_back}
    try:
        if ctx.text("to") not in ways:
            raise Refusal("Choose whether to remove the station, retire it or bring it back.")
        return ctx.done("/stations", ways[ctx.text("to")](ctx.office, station_id))
    except Refusal as refusal:
        return stations_page(ctx.refused(refusal))


@router.get("/laptops/pair")
def pair_page(ctx: SignedIn) -> Response:
    station = _known_station(ctx)
    return ctx.page("pairing.html", name=station, reaching=_reaching(ctx, station), code=None)


@router.post("/laptops/pair")
def pair(ctx: SignedIn) -> Response:
    try:
        return _pairing_page(ctx, _known_station(ctx), _checked_url(ctx))
    except Refusal as refusal:
        return pair_page(ctx.refused(refusal))


@router.post("/laptops/revoke")
def revoke(ctx: SignedIn) -> Response:
    laptops.revoke(ctx.office, read_number(ctx.text("laptop"), "laptop"))
    return ctx.done("/stations", "The laptop is revoked. Its entries stay.")


def _known_station(ctx: PageContext) -> str:
    if ctx.text("station") not in ctx.office.home.office_stations():
        raise Refusal("This office has no such station. Add it on the Stations page.")
    return ctx.text("station")


def _pairing_page(ctx: PageContext, station: str, url: str) -> Response:
    code = laptops.add_station(ctx.office, station, url, _pin(ctx, url))
    return ctx.page(
        "pairing.html", name=station, code=code, days=laptops.CODE_DAYS, plain=in_the_clear(url)
    )


def _checked_url(ctx: PageContext) -> str:
    try:
        return checked_url(ctx.text("url"))
    except Refusal as refusal:
        raise Refusal(str(refusal), "url") from None


def _reaching(ctx: PageContext, station: str = "") -> dict[str, object]:
    """How camps reach the office: as this station's last code said, or any other's, or as we do."""
    known, own = laptops.addresses(ctx.office), certificate_file(ctx.office.home.folder)
    url, pin = known.get(station) or next(iter(known.values()), ("", ""))
    options = {"own": "The office's own", "authority": "From an authority, or a proxy's"}
    if pin and not (own.exists() and pin == fingerprint(own)):
        options[pin], usual = "The one that earlier codes named", pin
    else:
        url = url or str(ctx.request.base_url).rstrip("/")
        vouched = url.startswith("https") and not pin and (bool(known) or not own.exists())
        usual = "authority" if vouched else "own"
    return {"url": url, "certificates": list(options.items()), "certificate": usual}


def _pin(ctx: PageContext, url: str) -> str:
    choice = ctx.text("certificate")
    if not url.startswith("https") or choice == "authority":
        return ""
    earlier = {pin for _, pin in laptops.addresses(ctx.office).values() if pin}
    return choice if choice in earlier else fingerprint(own_certificate(ctx.office.home.folder))


def _plan(ctx: PageContext) -> Settings | None:
    choice = ctx.text("plan")
    if ctx.text("form") == "new":
        typed = {field.name: ctx.text(field.name) for field in starting.FIELDS}
        settings = starting.new_plan(typed, ctx.text("station"))
        ctx.ask_once(starting.species_doubts(typed["species"]))
        return settings
    if choice in plan_file.PRESETS:  # Never a path, which would read the office's own files.
        return plan_file.read_plan(choice)
    if choice != "file" and not getattr(ctx.typed.get("file"), "filename", ""):
        return None
    name, data = ctx.upload()
    with tempfile.TemporaryDirectory() as folder:
        (path := Path(folder) / "plan.toml").write_bytes(data)
        try:
            return plan_file.read_plan(str(path))
        except Refusal as refusal:
            raise Refusal(str(refusal).replace(str(path), name), "file") from None
