"""What the app does with a PIT reader's codes, on whichever screen they arrive."""

from textual import events

from fieldapp.station.entering.tagging import usual_tag
from fieldapp.tui.base_app import BaseApp
from fieldapp.tui.keyboard.key_queue import Typed
from fieldapp.tui.keyboard.pit_reader import Scan
from schemas.records import PIT, Tag


class TagReader:
    def __init__(self, app: BaseApp) -> None:
        self._app = app

    def scan_from(self, event: Typed) -> Scan | None:
        app = self._app
        if not (isinstance(event, events.Key) and (event.character or "").isdecimal()):
            return None
        plan = app.writer.view.plan if app.has_station else None
        if not (plan and plan.tags and plan.tags.reader) or getattr(
            app.focused, "takes_text", False
        ):
            return None
        return Scan("".join(key for key in "abcdef" if plan.species_of_key(key)), [event])

    async def scanned(self, code: str, garbled: str) -> None:
        app, view = self._app, self._app.writer.view
        if code and view.plan.tags:
            await app.tally.saved()
            species = usual_tag(view.plan, None, app.tally.last_species)["species"]
            tag = Tag(
                species=species, code=code, tag_kind=PIT, counted=view.plan.tags.reader_counts
            )
            app.tally.tag(tag, by_reader=True)
        if garbled:
            await app.tally.saved()
            app.refuse(
                f'"{garbled.upper()}" is neither a whole PIT code nor a count, and nothing was '
                "counted for it. Read the tag again, or type it after #."
            )
