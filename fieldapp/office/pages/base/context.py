"""One request for a page: who is asking, what they typed, and the ways to answer."""

import hashlib
import secrets
from collections.abc import Iterator, Sequence
from contextlib import AbstractContextManager, contextmanager, suppress
from dataclasses import dataclass, field
from urllib.parse import quote, urlencode

from fastapi import Request, Response
from fastapi.responses import HTMLResponse, RedirectResponse
from starlette.datastructures import FormData, QueryParams, UploadFile

from fieldapp.office.access.accounts import Account
from fieldapp.office.database import Office
from fieldapp.office.jobs.background import Background
from fieldapp.office.jobs.summary_cache import SummaryCache
from fieldapp.office.pages.base.templating import templates
from fieldapp.office.pages.base.unsent_forms import KEPT, UnsentForms, own_page
from fieldapp.station.entering.recording import Changed
from fieldapp.station.plan import planning
from fieldapp.station.station import Station
from schemas import dates
from schemas.errors import Refusal
from schemas.seasons import YEARS, season_named
from schemas.text import one_line
from sync.entry import natural_record_id

XLSX = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"
_FORMS_REMEMBERED = 1000


@dataclass
class Site:
    """What all requests share."""

    office: Office
    jobs: Background
    summaries: SummaryCache
    tabs: dict[str, dict[str, str]]
    """A station's pages by group: the path after its address, and the label."""
    confirmations: dict[str, str] = field(default_factory=dict)
    """By browser, what its next page is to say."""
    forms_saved: dict[str, object] = field(default_factory=dict)
    unsent: UnsentForms = field(default_factory=UnsentForms)


@dataclass(frozen=True)
class Form:
    """One of a page's forms, as the macros of forms.html draw it."""

    name: str
    typed: FormData | None
    """None unless this is the form that was sent."""
    refusal: Refusal | None

    def value(self, name: str, default: object = "") -> str:
        if self.typed is None:
            return "" if default is None else str(default)
        text = self.typed.get(name)
        if isinstance(self.refusal, Changed) and text == self.typed.get(f"was.{name}", ()):
            return str(default)  # It was not touched, so it must not undo the other's change.
        return text if isinstance(text, str) else ""

    def seen(self, now: object, name: str = "seen") -> str:
        """The version to carry: the first one, until the person has been told what changed."""
        told = isinstance(self.refusal, Changed)
        return str(now) if told or self.typed is None else self.value(name)

    def at_fault(self, name: str) -> bool:
        return self.refusal is not None and self.refusal.field == name


class PageContext:
    def __init__(self, request: Request, account: Account | None = None, secret: str = "") -> None:
        self.request, self.account, self.secret = request, account, secret
        self.site: Site = request.app.state.site
        self.office = self.site.office
        self.typed = FormData()
        self.station: Station | None = None
        self.refusal: Refusal | None = None
        self.refusal_shown = False
        self.asked = ""
        """Names the doubts that the page is to ask about."""

    # What was asked

    @property
    def by(self) -> str:
        return self.account.name if self.account else ""

    @property
    def edits(self) -> bool:
        return self.account is not None and self.account.edits

    @property
    def csrf(self) -> str:
        """Only a page of this office can know it, since it comes from the cookie's secret."""
        return hashlib.sha256(f"csrf {self.secret}".encode()).hexdigest()[:32]

    def text(self, name: str) -> str:
        """A field of the form that was sent, else of the query; blank if it is in neither."""
        value = self.typed.get(name, self.request.query_params.get(name))
        return value.strip() if isinstance(value, str) else ""

    @property
    def address(self) -> str:
        """Of the page that is being drawn, also when it is drawn again for a form that was sent."""
        url = self.request.url
        if self.request.method != "GET":
            return own_page(self.text("page"))
        query = url.remove_query_params(KEPT).query
        return url.path + (f"?{query}" if query else "")

    @property
    def tab(self) -> str:
        """The station's tab that the page belongs under."""
        page = "/".join(["", *self.request.url.path.split("/")[3:4]])
        return page if any(page in tabs for tabs in self.site.tabs.values()) else ""

    @property
    def kept_choices(self) -> str:
        """The species and the season that were asked for, as the query of another tab."""
        asked = QueryParams(self.address.partition("?")[2])
        season = season_named(asked.get("season", ""))
        with suppress(Refusal):
            day = dates.read_date(self.request.path_params.get("day") or asked.get("date", ""))
            season = self.station.calendar.season_of(day) if self.station else None
        kept = {"species": asked.get("species"), "season": season}
        query = urlencode({name: value for name, value in kept.items() if value})
        return query and f"?{query}"

    def ask_once(self, doubts: Sequence[str]) -> None:
        """The box that is ticked answers these very doubts, and not a later slip."""
        if doubts and self.text("sure") not in ("yes", asked := natural_record_id(*doubts)):
            self.asked = asked
            words = f"{' '.join(doubts)} If it is right, tick the box and save again."
            raise Refusal(words, "sure")

    @property
    def seen_position(self) -> int | None:
        """Where the log stood when the form was drawn."""
        return int(seen[:18]) if (seen := self.text("seen")).isdecimal() else None

    def plan_as_seen(self, station: Station, species: str) -> AbstractContextManager[None]:
        seen = self.seen_position
        return planning.as_seen(station, station.log.position() if seen is None else seen, species)

    def upload(self, name: str = "file") -> tuple[str, bytes]:
        """An uploaded file's name and contents."""
        file = self.typed.get(name)
        if not isinstance(file, UploadFile) or not file.filename:
            raise Refusal("Choose a file first.", name)
        return one_line(file.filename.replace("\\", "/").rpartition("/")[2]), file.file.read()

    @contextmanager
    def once(self) -> Iterator[None]:
        """Around work that would be doubled if a browser sent the same form twice."""
        saved, ours = self.site.forms_saved, object()
        sent = hashlib.sha256(ascii((self.secret, self.typed.multi_items())).encode()).hexdigest()
        if saved.setdefault(sent, ours) is not ours:
            raise Refusal("That was already saved, once. Send it again only if you mean another.")
        for old in list(saved)[:-_FORMS_REMEMBERED]:
            saved.pop(old, None)
        try:
            yield
        except BaseException:
            saved.pop(sent, None)
            raise

    # Answers

    def refused(self, refusal: Refusal) -> "PageContext":
        """The page that is drawn next shows the cause, and the form as it was typed."""
        self.refusal = refusal
        return self

    def page(self, template: str, status: int | None = None, /, **context: object) -> Response:
        station = self.station
        frame = {
            "ctx": self,
            "station": station,
            "plan": station.plan if station and station.has_plan else None,
            "season_label": (station.calendar if station else YEARS).label,
            "here": f"/stations/{station.id}" if station else "",
            "confirmation": self.site.confirmations.pop(self.secret, ""),
        }
        html = templates().get_template(template).render(frame | context)
        return HTMLResponse(html.encode(errors="replace"), status or (422 if self.refusal else 200))

    def confirm(self, confirmation: str) -> None:
        self.site.confirmations[self.secret] = confirmation

    def done(self, address: str, confirmation: str = "") -> Response:
        """After a change: go to `address`, which says `confirmation`."""
        self.confirm(confirmation)
        if self.station:
            self.site.jobs.notice(self.station.id)
        return RedirectResponse(address, 303)

    def download(self, name: str, data: bytes, media_type: str) -> Response:
        disposition = f'attachment; filename="{quote(name)}"'
        return Response(data, media_type=media_type, headers={"Content-Disposition": disposition})

    # For templates

    def form(self, name: str) -> Form:
        if self.typed.get("form") != name:
            return Form(name, None, None)
        self.refusal_shown = True
        return Form(name, self.typed, self.refusal)

    def nonce(self) -> str:
        """Tells a form that is filled in again from one that is sent again."""
        return secrets.token_hex(6)
