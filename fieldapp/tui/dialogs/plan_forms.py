"""The plan's forms at camp, for a station and for a river that is being set up."""

from collections.abc import Awaitable, Callable, Sequence
from dataclasses import dataclass
from functools import partial

from fieldapp.station.entering.editing import Field
from fieldapp.station.plan.forms import description, parts, starting, words
from fieldapp.station.plan.forms.parts import Part
from fieldapp.station.plan.forms.values import Scene
from fieldapp.tui.base_app import BaseApp
from fieldapp.tui.dialogs.base import Ask, Pick
from fieldapp.tui.widgets.form import Once
from schemas.plan import NONE

Choice = tuple[str, Callable[[], object]]
"""A line of a list, and what Enter on it does."""


@dataclass(frozen=True)
class PlanForms:
    app: BaseApp
    ask: Callable[[Part], object]
    """Opens a part's form."""
    add_species: Callable[[str], Awaitable[str | None]]
    dated: Callable[[str], Sequence[Choice]] = lambda _: ()
    """What else can be done for a species."""

    def choices(self, scene: Scene) -> list[Choice]:
        plan = scene.plan
        station, readings, *optional = (self._choice(part) for part in parts.of_the_station(scene))
        species: list[Choice] = [
            (f"{plan.species_name(one)}: {_in_brief(scene, one)}", partial(self._pick, scene, one))
            for one in plan.species_ids
        ]
        more = ("Add a species", partial(self._ask_species, scene))
        return [
            station,
            *species,
            more,
            readings,
            *map(self._choice, parts.own_fields(scene)),
            *optional,
        ]

    def _choice(self, part: Part) -> Choice:
        title = part.group.title if part.species else part.title
        if part.exists or part.species or part.group is description.TAGS:
            said = "; ".join(words.through_the_seasons(part)) or words.summary(part)
            return f"{title}: {said}", partial(self.ask, part)
        if part.group is description.TOWER:
            return "Count from a tower, not a weir", partial(self.ask, part)
        return f"Add a {part.short_title}", partial(self.ask, part)

    def _pick(self, scene: Scene, species: str) -> None:
        choices = [*map(self._choice, parts.of_a_species(scene, species)), *self.dated(species)]
        lines = [line for line, _ in choices]
        self.app.push_screen(
            Pick(scene.plan.species_name(species), lines, lambda place: choices[place][1]())
        )

    def _ask_species(self, scene: Scene) -> None:
        once = Once()

        async def submit(typed: dict[str, str]) -> str | None:
            once.ask(typed, starting.species_doubts(typed["species"], scene.plan))
            return await self.add_species(typed["species"])

        intro = "Any fish, by name. Each gets a key that is free."
        self.app.push_screen(Ask("Add a species", [starting.SPECIES], submit, intro=intro))


def form_of(
    part: Part,
    submit: Callable[[dict[str, str]], Awaitable[str | None]],
    more: Sequence[Field] = (),
    values: dict[str, str] | None = None,
) -> Ask:
    intro = "\n".join([part.group.about, *words.through_the_seasons(part)[:4]])
    return Ask(part.title, [*part.fields, *more], submit, part.shown | (values or {}), intro)


def _in_brief(scene: Scene, species: str) -> str:
    own = scene.plan.of(species)
    goal = words.summary(Part(scene, description.GOAL, species))
    said = [
        f"key {scene.plan.key_of(species) or NONE}",
        f"goal {goal}" if own.escapement_goal else "no goal",
        "sampled" if own.sampling else "no sampling",
        "1% rule" if own.one_percent else "no 1% rule",
    ]
    return ", ".join(said + ["timed counts"] * bool(own.expansion))
