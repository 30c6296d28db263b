"""A made-up river's own fields, from typing to every place where they are shown."""

import io
from datetime import date

import openpyxl
import pytest

from fieldapp.files.containers.source import Source
from fieldapp.files.exporting import samples_csv, water_rows
from fieldapp.files.importing.apply import import_source
from fieldapp.files.options import Options
from fieldapp.reports.daily.formats import as_text
from fieldapp.reports.daily.report import daily_report
from fieldapp.reports.worksheet.sheets import worksheet_file
from fieldapp.station.entering import editing, recording, sampling
from fieldapp.station.entering.checks import doubts
from fieldapp.station.plan import planning
from fieldapp.station.plan.forms import saving
from fieldapp.station.plan.forms.parts import every_part
from fieldapp.station.plan.planning import start_station
from fieldapp.station.recaptures import recaptures
from schemas.errors import Refusal
from schemas.records import Logger, OwnReading, Sample, Tag, Water
from schemas.settings import flatten
from schemas.spreadsheet_text import csv_text
from tests.stories import winter_weir

DAY = date(2023, 6, 19)
FIELDS = flatten({
    "sample_fields": {
        "vial": {"kind": "counter", "first": "V009", "order": 1},
        "weight": {"kind": "number", "unit": "kg", "range": [0.5, 15], "order": 2},
        "girth": {"kind": "number", "unit": "mm", "order": 3},
        "origin": {"kind": "choice", "choices": ["Wild", "Hatchery"], "order": 4},
        "kelt": {"kind": "yes_no", "species": ["steelhead"], "order": 5},
        "tray": {"kind": "text", "carries_on": True, "order": 6},
    },
    "reading_fields": {"air": {"kind": "number", "label": "Air temperature", "unit": "°C"}},
    "species": {"steelhead": {"fish_per_card": 2}},
})  # fmt: skip


@pytest.fixture
def river(home, clock):
    with start_station(home.camp_file, winter_weir(**FIELDS), "AB") as station:
        yield station


def typed(station, line, species="steelhead"):
    plan = station.plan
    blank = sampling.next_sample(plan, station.season_of(DAY), species, DAY, "AB")
    return sampling.read_line(line, blank, plan.fields_of_samples(species))


def enter(station, line, species="steelhead"):
    return recording.record(station, typed(station, line, species), DAY).body


def brought_in(station, text, **options):
    return import_source(station, Source("made-up.csv", text.encode()), Options(**options))


def test_fields_are_typed_on_the_line_by_name_by_unit_or_in_turn(river):
    fish = typed(river, '700 f 410mm 4.2 o=h #12 tray="A 1" net marks k=y')
    assert fish.own == {
        "vial": "V009", "girth": 410, "weight": 4.2, "origin": "Hatchery", "tray": "A 1",
        "kelt": True,
    }  # fmt: skip
    assert (fish.tag, fish.note) == ("12", "net marks")
    for line, said in (("700 f w=4,2", "Weight: .* not a number"), ("700 f x=1", "not a field")):
        with pytest.raises(Refusal, match=said):
            typed(river, line)
    with pytest.raises(Refusal, match="not a field"):
        typed(river, "700 f kelt=y", "coho")


def test_vial_counts_up_across_species_skips_a_fish_without_and_the_tray_carries_on(river, clock):
    lines = ("700 f tray=3", "710 m vial=", "720 f", "730 f")
    fish = []
    for second, line in enumerate(lines):
        clock.seconds += second
        fish.append(enter(river, line, "coho" if line == "720 f" else "steelhead"))
    assert [one.own.get("vial") for one in fish] == ["V009", None, "V010", "V011"]
    assert {one.own["tray"] for one in fish} == {"3"}
    assert [(one.card, one.position) for one in fish[::3]] == [("1", 1), ("2", 1)]
    assert doubts(river, typed(river, "700 f 42 v=V010"), DAY) == [
        "42 kg is unlikely for Weight (usually 0.5 to 15).",
        "Vial V010 has been used this season.",
    ]


def test_field_is_corrected_like_any_other_and_outlives_its_place_in_the_plan(river):
    wrong = recording.record(river, typed(river, "700 f 4.2"), DAY)
    body = editing.from_text(river.plan, wrong.body, DAY, {"weight": "5.2", "vial": ""})
    assert recording.correct(river, wrong, body, "misread").body.own == {"weight": 5.2}
    gone = [name for name in river.settings() if name.startswith("sample_fields.weight.")]
    planning.change_plan(river, dict.fromkeys(gone), "no scale")
    heading, row = samples_csv(river).split()
    assert (heading.split(",")[-1], row.split(",")[-1]) == ("weight", "5.2")


def test_exports_come_back_the_same_on_another_laptop_and_twice_is_harmless(river, tmp_path):
    for line in ("700 f 4.2 o=w k=n", "700 f tray==1+1"):
        enter(river, line)
    recording.record(river, Water(time="09:00", temp_c=5, stage_cm=40), DAY)
    recording.record(river, OwnReading(time="09:00", own={"air": -3.5}), DAY)
    recording.record(river, Logger(hourly_c=[4.25] * 10 + [None] * 14), DAY)

    def exported(station):
        return samples_csv(station), csv_text(water_rows(station))

    with start_station(tmp_path / "other.db", winter_weir(**FIELDS), "CD") as other:
        for text in exported(river):
            brought_in(other, text)
        assert exported(other) == exported(river)
        assert [brought_in(other, text).writes for text in exported(river)] == [0, 0]
    assert "2023-06-19,09:00,5,40,,4.25,-3.5" in exported(river)[1]


def test_file_completes_a_crews_sample_by_label_or_by_column_and_a_difference_blocks(river):
    enter(river, "700 f")
    rows = "date,species,length,sex,Weight (kg),G\n2023-06-19,steelhead,700,F,{},410\n"
    brought_in(river, rows.format(4.2), columns=["G=girth"])
    (fish,) = river.day(DAY).bodies(Sample)
    assert fish.own == {"vial": "V009", "weight": 4.2, "girth": 410}
    assert 'weight "5.0" in the file' in brought_in(river, rows.format(5)).differences[0]


def test_report_and_worksheet_show_them(river):
    enter(river, "700 f 4 o=w")
    enter(river, "720 m 5 o=w")
    recording.record(river, OwnReading(time="09:00", own={"air": -3.5}), DAY)
    report = daily_report(river, DAY)
    for words in ("Weight (kg), 2 fish: mean 4.5, 4 to 5", "09:00: air temperature -3.5 °C"):
        assert words in as_text(report)
    assert report.as_json()["reading_fields"] == [{"time": "09:00", "air": -3.5}]
    book = openpyxl.load_workbook(io.BytesIO(worksheet_file(river, None)))
    for sheet, heading, value in (
        ("Samples", "Weight (kg)", 4),
        ("Stage", "Air temperature (°C)", -3.5),
    ):
        assert value in {row[0]: row[1:] for row in zip(*book[sheet].values, strict=True)}[heading]


def test_camp_with_no_fields_sees_nothing_new(clock, station):
    assert typed(station, "785 f 12 a=b", "chinook").note == "12 a=b"
    assert samples_csv(station).split(",")[-1].strip() == "note"
    assert not {"reading_fields", "sample_fields"} & daily_report(station, DAY).as_json().keys()


def test_commands_take_fields(river, fieldapp):
    done = fieldapp("sample", "steelhead", 700, "f", "--field", "w=4.2", "--date", DAY)
    assert "vial V009, weight 4.2 kg" in done.stdout
    fieldapp("water", "9:00", "--field", "air=-2", "--date", DAY)
    assert river.day(DAY).readings["09:00"] == (None, {"air": -2})


def test_vial_in_small_letters_is_the_same_vial(river):
    enter(river, "700 f")
    enter(river, "710 f")
    again = typed(river, "720 f vial=v009")
    assert doubts(river, again, DAY) == ["Vial v009 has been used this season."]
    recording.record(river, again, DAY)
    assert typed(river, "730 f").own["vial"].upper() == "V011"


def test_file_with_a_vial_twice_or_in_another_unit_is_questioned(river):
    text = "date,sex,length,vial,Weight (lb)\n2023-06-19,F,700,V1,9\n2023-06-19,M,710,v1,8\n"
    outcome = brought_in(river, text, species="steelhead", columns=("Weight (lb)=weight",))
    said = " ".join(outcome.decisions)
    assert "Vial V1 is on line 2, 3" in said
    assert '"Weight (lb)" is read as Weight (kg), and is not converted' in said


def test_changing_a_fields_unit_says_that_its_values_are_not_converted(river, fieldapp):
    enter(river, "700 f 4.2")
    said = fieldapp("plan", "set", "sample_fields.weight.unit=g", "--reason", "made up").stderr
    assert "entered in kg are not converted, and now read as g" in said
    part = next(one for one in every_part(saving.scene_of(river)) if one.owner == "weight")
    form = part.shown | {"unit": "lb", "reason": "made up"}
    assert "entered in g are not" in saving.save(river, part, form, river.log.position())


def test_tag_or_clip_after_a_note_is_not_taken_for_a_note_unasked(river):
    assert typed(river, "730 f net marks 3DD.003E04BB32").tag == "3DD.003E04BB32"
    (doubt,) = doubts(river, typed(river, "731 f net marks #777 ad"), DAY)
    assert "#777 and ad" in doubt
    assert doubts(river, typed(river, "731 f #777 ad net marks"), DAY) == []


def test_one_tag_on_two_species_is_questioned_and_both_are_listed(river):
    recording.record(river, Tag(species="coho", code="00123"), DAY)
    (doubt,) = doubts(river, typed(river, "710 m #00123"), DAY)
    assert "Tag 00123 was seen before: Coho" in doubt
    enter(river, "710 m #00123")
    listed = recaptures(river.season_of(DAY))
    assert [(one.tag.species, one.sampled) for one in listed] == [
        ("coho", False),
        ("steelhead", True),
    ]
