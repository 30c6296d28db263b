"""Writing off a backlog of samples."""

from fieldapp.station.entering import editing
from fieldapp.station.entering.editing import Field
from fieldapp.station.entering.recording import Changed
from fieldapp.station.plan import planning
from fieldapp.station.station import Station
from fieldapp.station.studies.sampling_advice import sampled_at_a_rate
from fieldapp.tui.dialogs.base import Ask
from fieldapp.tui.dialogs.entry_forms import REASON
from fieldapp.tui.page import Page


def ask_write_off(page: Page, shown: str) -> None:
    """`shown` is the species that is on the screen."""
    view, seen = page.view, page.view.position
    rated = [one for one in view.plan.species_ids if sampled_at_a_rate(view.plan.of(one))]
    if not rated:
        page.refuse("No species is sampled at a rate, so none has a backlog.")
        return

    def write_off(station: Station, typed: dict[str, str]) -> str:
        species = editing.read_field(station.plan, fields[0], view.day, typed["species"])
        day = station.calendar.read_near(typed["date"], view.day)
        with planning.as_seen(station, seen, species):
            done = planning.write_off(station, species, day, typed["reason"])
        return f"{station.plan.species_name(species)}: {done}"

    def catch_up(_: Changed) -> dict[str, str]:
        nonlocal seen
        seen = page.view.position
        return {}

    fields = [Field("species", "Species", "species"), Field("date", "From"), REASON]
    usual = shown if shown in rated else rated[0]
    page.app.push_screen(
        Ask(
            "Write off a backlog of samples",
            fields,
            lambda typed: page.writer.do(lambda station: write_off(station, typed)),
            {"species": view.plan.species_name(usual), "date": str(view.day)},
            "Samples that were owed before that day are no longer carried into its target.",
            start_at="reason",
            catch_up=catch_up,
        )
    )
