from datetime import date

from fieldapp.station.entering import recording
from fieldapp.station.link import office_link
from fieldapp.station.plan import planning
from fieldapp.station.plan.forms import saving
from schemas.records import Sample
from tests.processes import clock_at
from tests.stories import closed_day, june, sample
from tests.tui.driving import crew_at


async def test_new_user_sets_up_a_winter_weir_with_vials_and_the_office_shows_one_season(
    clock,
    home,
    served,
    editor,
):
    clock.set("2023-12-31 15:00")
    async with crew_at(home) as crew:
        await crew.type(
            "<down><down><down><enter>Winter Creek weir<enter>alaska<enter>stelhead<enter>"
        )
        await crew.type("1 jul<enter>y<enter>")
        await crew.sees("Did you mean Steelhead?")
        await crew.type("<up><up>steelhead<enter><enter><enter>")
        await crew.sees("Steelhead: key s, no goal, no sampling, no 1% rule")
        await crew.type("<down><down><enter><down><enter>400 to 900<enter>")
        await crew.type("<down><down><down><enter>Vial<enter>cou" + "<enter>" * 8)
        await crew.sees("Field for samples: Vial: counter")
        await crew.type("<down><down><enter>Rain<enter>n<enter>mm" + "<enter>" * 6)
        await crew.type("<home><enter>AB<enter>")
        await crew.sees("s Steelhead")
        await crew.type("12s<f3>700 f<enter><f5>4<enter>50<enter>e<enter>2.5<enter>")
        await crew.sees("clarity excellent, rain 2.5 mm")
        clock.set("2024-01-01 09:00")
        await crew.app.writer.refresh()
        await crew.type("<f2>5s<f3>")
        await crew.sees("vial 2: length in mm")
        await crew.type("<f9>12/31<enter><f2>s")
        await crew.sees("NOT TODAY: Sun 31 Dec 2023")
    served.pair(home, "winter-creek")
    office_link.sync_now(home)
    page = editor.get("/stations/winter-creek")
    assert "Steelhead, 2023-24" in page.words
    assert "Season to 1 Jan 18 4% of the lower goal (400 to 900)" in page.words
    assert "vial 1" in editor.get("/stations/winter-creek/days/2023-12-31").words


async def test_camp_changes_a_goal_after_saying_from_when_and_sees_the_offices_change(
    clock, station, home
):
    closed_day(station, date(2022, 6, 1), 5)
    async with crew_at(home) as crew:
        await crew.type("<f7>p<down><enter><down><enter>8000-16000<enter><enter>Board<enter>")
        await crew.sees("Do earlier seasons change too?")
        planning.change_plan(station, {"species.chinook.escapement_goal": [1, 2]}, "slip", 2023)
        await crew.type("2023<enter>")
        await crew.sees("not as you last saw it")
        await crew.type("<enter><enter><enter>")
        await crew.sees("Chinook: escapement goal: 8,000 to 16,000, from 2023 on.")
    assert station.plan.in_season(2022).of("chinook").escapement_goal == (9000, 18000)


async def test_any_species_is_added_by_name_from_the_count_screen(clock, station, home):
    async with crew_at(home) as crew:
        await crew.type("3oGiant tench<enter>")
        await crew.sees("Saved +3 Giant tench")
    assert station.day(june(20)).counted("giant_tench") == 3


def test_command_takes_12_31_on_new_years_day_for_yesterday(clock, station, fieldapp):
    clock.set("2024-01-01 09:00")
    said = fieldapp("count", "coho", 2, "--date", "12/31", before=clock_at(clock())).stdout
    assert said.startswith("Sun 31 Dec 2023")


def test_rule_that_appeared_while_its_form_was_open_is_saved_at_the_second_try(clock, station):
    part = saving.part_at(station, "rule.pink")
    planning.change_plan(station, {"species.pink.one_percent.days": 3}, "made up")
    typed = part.shown | {"days": "4", "from_season": "all", "reason": "made up"}
    saving.save(station, saving.part_at(station, "rule.pink"), typed, station.log.position())
    assert station.plan.of("pink").one_percent.days == 4


def test_second_save_of_a_stale_form_keeps_what_another_changed_in_other_fields(deshka, editor):
    form = editor.get("/stations/deshka/plan/parts/station").form("part")
    planning.change_plan(deshka, {"fish_per_card": 6}, "new cards")
    page = editor.send(form, report_deadline="09:30", reason="Later flight")
    assert "not as you last saw it" in page.words
    editor.send(page.form("part"))
    assert (deshka.plan.report_deadline, deshka.plan.fish_per_card) == ("09:30", 6)


def test_second_save_of_a_stale_correction_keeps_anothers_correction(clock, deshka, editor):
    fish = sample(deshka, june(19), 785, "F")
    form = editor.get(f"/stations/deshka/days/2023-06-19/entries/{fish.id}").form("correct")
    recording.correct(deshka, fish, fish.body.changed(length_mm=758), "swapped digits")
    page = editor.send(form, note="Net marks", reason="Notebook")
    editor.send(page.form("correct"))
    (now,) = deshka.day(june(19)).bodies(Sample)
    assert (now.length_mm, now.note) == (758, "Net marks")
