import pytest
from pydantic import BaseModel

from fieldapp.station.entering.recording import Changed
from fieldapp.station.plan import planning
from fieldapp.station.plan.forms import description, parts, saving, starting, words
from schemas import plan as models
from schemas.errors import Refusal
from schemas.own_fields import ReadingField, SampleField
from schemas.settings import checked_plan
from tests.stories import closed_day, june

pytestmark = pytest.mark.usefixtures("clock")


def save(station, address, seen=None, **typed):
    part = saving.part_at(station, address)
    typed = part.shown | {"reason": "made up", "from_season": "all"} | typed
    return saving.save(station, part, typed, seen or station.log.position())


def test_every_setting_is_in_a_form_or_has_one_of_its_own():
    groups = [one for one in vars(description).values() if isinstance(one, description.Group)]
    described = {item.name for group in groups for item in group.items}
    described |= {group.table for group in groups} | {"scheme"}
    sections = [*models.Section.__subclasses__(), SampleField, ReadingField]
    settings = {name for one in sections if issubclass(one, BaseModel) for name in one.model_fields}
    assert settings - described == {
        "id",
        "before",
        "rates",
        "write_offs",
        "preseason",
        "fish",
        "since",
    }
    for item in (item for group in groups for item in group.items):
        assert (len(item.label), len(item.hint)) <= (17, 31) and len(item.hint) <= 31, item


def test_form_that_is_sent_as_shown_changes_nothing_and_every_offer_is_accepted(station):
    for part in parts.every_part(saving.scene_of(station)):
        if part.exists:
            assert part.changes(part.shown, station.settings()) == {}
    save(station, "at-a-rate.sockeye")
    save(station, "by-period.chum", first_day="16 Jul")
    save(station, "rule.pink")
    save(station, "timed.chum")
    assert station.plan.of("sockeye").sampling.goal == 325
    assert station.plan.holding_the_weir == ["chinook", "coho", "sockeye", "chum", "pink"]


def test_new_river_gets_an_id_a_zone_and_a_free_key_for_each_species():
    typed = starting.offered() | {
        "name": "Río Grande weir",
        "time_zone": "pacific",
        "species": "steelhead, red and shad; Giant tench, kokanee, king",
        "season_start": "7/1",
    }
    plan = checked_plan(starting.new_plan(typed))
    assert (plan.id, plan.time_zone, plan.season_start) == (
        "rio-grande",
        "America/Los_Angeles",
        "07-01",
    )
    keys = {plan.species_name(one): plan.key_of(one) for one in plan.species_ids}
    assert keys == {
        "Steelhead": "t", "Sockeye": "s", "Shad": "h", "Giant tench": "g", "Kokanee": "a",
        "Chinook": "k",
    }  # fmt: skip
    assert "Did you mean Steelhead?" in starting.species_doubts("stelhead")[0]


@pytest.mark.parametrize(
    ("address", "typed", "field", "said"),
    [
        ("species.coho", {"key": "k"}, "key", 'Key "k" is already the key of chinook'),
        ("species.coho", {"key": "u"}, "key", "other than j, o and u"),
        ("goal.coho", {"escapement_goal": "900 to 100"}, "escapement_goal", "a low number"),
        (
            "goal.coho",
            {"escapement_goal": "1 2", "from_season": ""},
            "from_season",
            "earlier seasons",
        ),
        ("rule.coho", {"days": "0"}, "days", "Days in a row 0 is impossible"),
        ("rule.coho", {"hard_day": "30 Feb"}, "hard_day", "not a month and day"),
        ("timed.pink", {"count_minutes": "20"}, "period_minutes", "longer than"),
        ("station", {"time_zone": "Mars"}, "time_zone", "not a time zone"),
        ("sample-field", {"label": "Sex", "kind": "text"}, "label", "already a field"),
        ("sample-field", {"label": "Origin", "kind": "choice"}, "choices", "two choices"),
    ],
)
def test_mistake_is_refused_at_its_field_and_changes_nothing(station, address, typed, field, said):
    before = station.settings()
    with pytest.raises(Refusal, match=said) as refused:
        save(station, address, **typed)
    assert (refused.value.field, station.settings()) == (field, before)


def test_scheme_is_switched_and_taken_out_from_a_season_with_its_history_in_words(station):
    closed_day(station, june(1), 5)
    save(station, "by-period.chinook", first_day="6/1", from_season="2023")
    assert station.plan.of("chinook").sampling.rate is None
    save(station, "by-period.chinook", keep="no", from_season="2024")
    assert words.through_the_seasons(saving.part_at(station, "by-period.chinook")) == [
        "From 2024: none",
        "2023: 50 in each of 6 periods from 1 Jun",
        "Before 2023: none",
    ]
    assert station.plan.in_season(2022).of("chinook").sampling.rate == 30
    assert "Chinook: sampling by period, samples in each: 50" in dict(words.changes_made(station))


def test_form_is_refused_if_its_part_changed_meanwhile_but_not_for_another(station):
    seen = station.log.position()
    planning.set_hard_day(station, "coho", 250, "analysis")
    save(station, "rule.chinook", seen, days="4")
    with pytest.raises(Changed, match="hard_day = 250"):
        save(station, "rule.coho", seen, days="4")
