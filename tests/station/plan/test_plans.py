import pytest

from fieldapp.station.plan import planning
from fieldapp.station.plan.plan_file import as_toml, read_plan
from fieldapp.station.status import day_status
from schemas.errors import Refusal
from schemas.records import Setting
from schemas.settings import checked_plan
from tests.stories import count, june, record_again, sample

PLAN = """\
id = "made-up"
name = "Rivière à Saumon"
time_zone = "America/Sitka"
report_deadline = "7:30"

[species.sockeye]
key = "s"

[species.stickleback]
name = "Stickleback"

[species.coho]
"""


def plan_from(tmp_path, data):
    (tmp_path / "plan.toml").write_bytes(data)
    return checked_plan(read_plan(str(tmp_path / "plan.toml")))


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "cp1252"])
@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
def test_plan_reads_the_same_however_it_was_saved(tmp_path, encoding, line_end):
    plan = plan_from(tmp_path, PLAN.replace("\n", line_end).encode(encoding))
    assert (plan.name, plan.report_deadline) == ("Rivière à Saumon", "07:30")
    assert plan.species_ids == ["sockeye", "stickleback", "coho"]
    assert plan.find_species("sticklebacks") == "stickleback"


def test_plan_pasted_from_an_email_or_edited_on_two_machines_reads_the_same(tmp_path):
    data = PLAN.replace(" = ", "\u00a0= ").encode() + "# 12 °C".encode("cp1252")
    assert plan_from(tmp_path, data).name == "Rivière à Saumon"


def test_plan_in_another_code_page_is_refused_not_garbled(tmp_path):
    data = PLAN.replace("Rivière à Saumon", "Лососевая").encode("cp1251")
    with pytest.raises(Refusal, match="Save the file as UTF-8"):
        plan_from(tmp_path, data)


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ('"s"', "s", "line 7"),
        ('"s"', "\u201cs\u201d", "straight quotes"),
        ('"s"', '"u"', "other than j, o and u"),
        ("Sitka", "Sitca", '"America/Sitca" is not a time zone'),
        ("report_deadline", "deadline", "deadline is not a known setting"),
        ("species.coho]", 'species.coho]\nkey = "s"', "already the key of sockeye"),
        ("species.coho", "species.silver", "must be written species.coho"),
        ("species.coho", "species.choo", "not in the catalogue"),
        (
            "species.coho]",
            'species.coho.sampling]\nscheme = "proportional"\ngoal = 9',
            "needs rate",
        ),
        ('id = "made-up"', "", "id is missing"),
        ('"made-up"', '"../up"', "small letters"),
    ],
)
def test_broken_plan_names_its_cause(tmp_path, old, new, cause):
    with pytest.raises(Refusal, match=cause):
        plan_from(tmp_path, PLAN.replace(old, new).encode())


def test_printed_plan_reads_back_the_same(tmp_path, station):
    planning.change_rate(station, "chinook", 15, june(20), "weak run")
    assert plan_from(tmp_path, as_toml(station.plan).encode()) == station.plan


def test_deshka_has_no_invented_hard_date(station):
    assert station.plan.of("chinook").one_percent.hard_day is None


def test_change_that_would_break_the_plan_is_refused_whole(station):
    with pytest.raises(Refusal, match="at most 366"):
        planning.change_plan(
            station, {"name": "New", "species.chinook.one_percent.hard_day": 400}, "why"
        )
    assert station.plan.name == "Deshka River weir"


def test_bad_or_unknown_setting_from_elsewhere_does_not_stop_the_count(station):
    for name, value in (("moon_phase", True), ("species.coho.sampling.goal", "many")):
        record_again(station, Setting(name=name, value=value), None)
    assert station.plan.of("chinook").sampling.rate == 30
    assert station.plan.of("coho").key == "c"
    assert {"moon_phase", "species.coho.sampling.goal"} <= set(station.unusable_settings)


def test_revised_preseason_forecast_leaves_earlier_targets(clock, station):
    planning.set_preseason(station, "chinook", 2023, 6500, "outlook")  # 1 in 20
    for day in (18, 19, 20):
        count(station, june(day), 100)
    for day in (19, 20):
        for _ in range(5):
            sample(station, june(day))
    planning.set_preseason(station, "chinook", 2023, 3250, "revised")  # 1 in 10
    targets = [
        day_status(station, june(day)).species["chinook"].target.fish for day in (19, 20, 21)
    ]
    assert targets == [5, 5, 10]
