"""Recording a tag that is seen on a passing fish."""

from fieldapp.station import recaptures
from fieldapp.station.describe import tag_words
from fieldapp.station.entering import editing, tagging
from fieldapp.tui.dialogs.base import Ask, Pick
from fieldapp.tui.page import Page
from fieldapp.tui.sounds import Sound
from schemas.records import Tag

_FIELDS = [field for field in editing.FIELDS[Tag] if field.name != "note"]


def ask_tag(page: Page) -> None:
    app, view = page.app, page.view
    plan, day = view.plan, view.day
    usual = tagging.usual_tag(plan, view.status.season, app.tally.last_species)
    seen: list[tuple[Tag, str]] = []

    async def submit(typed: dict[str, str]) -> None:
        tag = editing.from_text(plan, Tag, day, typed)
        assert isinstance(tag, Tag)
        warning = await page.writer.do(
            lambda station: recaptures.seen_words(
                station, recaptures.seen_before(station, tag, day), day
            )
        )
        seen.append((tag, warning))

    def ask_whether_it_counts() -> None:
        tag, warning = seen[-1]
        if plan.tower:  # Its fish belong to an hour's count.
            app.tally.tag(tag)
            return
        name = plan.species_name(tag.species)
        choices = [
            f"Yes: record the tag and count +1 {name}",
            "No: record only the tag, since the fish has its key",
        ]
        if warning:
            app.ring(Sound.REFUSED)
        app.push_screen(
            Pick(
                "Does this also count the fish?",
                choices,
                lambda place: app.tally.tag(tag.changed(counted=place == 0)),
                f"{name}, {tag_words(tag)}." + f"\n\n! {warning}" * bool(warning),
            )
        )

    values = usual | {"species": plan.species_name(usual["species"])}
    app.push_screen(
        Ask("A tagged fish", _FIELDS, submit, values, then=ask_whether_it_counts, at_once=True)
    )
