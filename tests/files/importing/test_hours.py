import csv

import pytest

from fieldapp.files.containers.source import Source
from fieldapp.files.importing.apply import import_source
from fieldapp.files.importing.undoing import past_imports, undo
from fieldapp.files.options import Options
from fieldapp.station.describe import describe, describe_record
from fieldapp.station.entering import recording
from fieldapp.station.plan.plan_file import read_plan
from fieldapp.station.plan.planning import change_plan, start_station
from fieldapp.station.problems import season_problems
from fieldapp.station.station import Station
from schemas.errors import Refusal
from schemas.records import Hour
from tests.files.made_up import workbook
from tests.real_data import real
from tests.stories import hours, june

HEAD = "Day,Shift,Period 1,2,3,4,5,6,7,8\n"
KINGS = HEAD + "18-Jun,1,,,,,,,,\n18-Jun,2,0,,0,1,2,0,1,2\n18-Jun,3,1,0,4,0,9,,2,5\n"
CLARITY = HEAD + "18-Jun,1,-1,-1,-1,-1,-1,-1,-1,-1\n18-Jun,2,2,2,2,1,1,1,1,2\n"
CLARITY += "18-Jun,3,2,2,2,3,4,4,3,\n"


def bring_in(station, counts=KINGS, clarity=CLARITY, species="chinook", name="grid.csv", **how):
    def data(content):
        return content.encode() if isinstance(content, str) else content

    source = Source(name, data(counts), clarity and Source("clarity.csv", data(clarity)))
    return import_source(station, source, Options(species, year=2023), **how)


def chinook(station):
    one = station.day(june(18)).passage("chinook")
    return one.count, one.status, one.variance and round(one.variance, 6)


def test_salcha_2025_gives_the_agencys_estimates_on_exactly_its_days(fieldapp):
    clarity = real("salcha/clarity_2025.csv")
    fieldapp("init", "--plan", "salcha")
    found = {}
    for species in ("chinook", "chum"):
        grid = real(f"salcha/{species}_2025.csv")
        fieldapp("import", grid, "--species", species, "--year", 2025, "--clarity", clarity)
    for species in ("chinook", "chum"):
        days = fieldapp.json("escapement", "--species", species, "--json")["seasons"]["2025"][
            "days"
        ]
        estimated = (day for day in days if day["se"] is not None)
        found |= {(day["date"], species): (day["count"], day["se"] ** 2) for day in estimated}
    with real("salcha/expected_2025.csv").open(encoding="utf-8") as file:
        expected = {
            (row["date"], row["species"]): pytest.approx(
                (float(row["estimate"]), float(row["variance"])), rel=1e-6, abs=1e-6
            )
            for row in csv.DictReader(file)
        }
    assert found == expected


def test_blank_under_clear_water_is_zero_a_murky_count_is_left_out_and_again_adds_nothing(tower):
    assert "20 minutes, which stand for 99 (SE 34) on 1 day" in bring_in(tower).contents[0]
    assert chinook(tower) == (99, "complete", 1169.742857)
    assert tower.day(june(18)).passage("chum").count is None
    assert bring_in(tower).writes == 0


def test_headings_as_r_and_pandas_write_them(tower):
    bring_in(tower, KINGS.replace(HEAD, "Day,Shift,Period.1,X2,X3,X4,5.0,6.0,7.0,8.0\n"))
    assert chinook(tower)[0] == 99


@pytest.mark.parametrize(
    "saved",
    [
        lambda text: text.replace("18-Jun,2", ",2").replace("18-Jun,3", ",3"),
        lambda text: text + "18-Jun,Total,1,0,4,1,2,0,3,3\n",
        lambda text: text + "30-Dec,1,,,,,,,,\n",
    ],
    ids=["merged dates", "a day's total", "blank to the season's end"],
)
def test_ordinary_ways_to_keep_a_grid_give_the_same(clock, tower, saved):
    bring_in(tower, saved(KINGS), saved(CLARITY))
    assert chinook(tower) == (99, "complete", 1169.742857)


def test_row_that_is_missing_is_not_a_row_of_zeros(tower):
    outcome = bring_in(tower, KINGS.replace("18-Jun,2,0,,0,1,2,0,1,2\n", ""))
    assert "no row for some hours of 2023-06-18" in outcome.decisions[0]
    assert chinook(tower)[:2] == (None, "not_counted")


def test_species_that_a_grid_names_is_heeded(tower):
    head, *rows = KINGS.splitlines()
    both = [f"{head},Species", *(f"{row},King" for row in rows), "18-Jun,2,7,7,7,7,7,7,7,7,Chum"]
    bring_in(tower, "\n".join(both))
    assert chinook(tower)[0] == 99
    with pytest.raises(Refusal, match="holds chinook, chum"):
        bring_in(tower, "\n".join(both), species="coho")
    cells = [row.split(",") for row in KINGS.splitlines()]
    with pytest.raises(Refusal, match=r"(?s)seems to hold chinook, not chum.*--sheet Chum"):
        bring_in(tower, workbook(Chinook=cells, Chum=cells), species="chum", name="tower.xlsx")


def test_minutes_that_were_wrong_are_put_right_by_importing_again(tower):
    change_plan(tower, {"tower.count_minutes": 10}, "made up")
    bring_in(tower)
    change_plan(tower, {"tower.count_minutes": 20}, "made up")
    assert "in 10 minutes in the station" in bring_in(tower).differences[0]
    bring_in(tower, replace=True)
    assert chinook(tower)[0] == 99


def test_todays_grid_leaves_the_day_open_until_it_is_imported_on_a_later_one(clock, tower):
    clock.set("2023-06-18 23:30")
    bring_in(tower)
    assert (chinook(tower)[1], tower.day(june(18)).reportable) == ("open", False)
    clock.set("2023-06-19 08:00")
    bring_in(tower)
    assert chinook(tower)[1] == "complete"


def test_second_species_is_no_correction_and_is_undone_alone(tower):
    bring_in(tower)
    bring_in(tower, KINGS.replace(",0,4,", ",0,12,"), species="chum")
    day = tower.day(june(18))
    assert (day.passage("chum").count, any(one.corrected for one in day.records)) == (147, False)
    undo(tower)
    assert (chinook(tower)[0], tower.day(june(18)).passage("chum").count) == (99, None)


def test_without_clarity_it_warns_and_the_clarity_can_follow(tower):
    assert "no clarity taken as valid" in bring_in(tower, clarity=None).decisions[0]
    assert not bring_in(tower).blocked
    assert chinook(tower) == (99, "complete", 1169.742857)


def test_row_a_day_with_24_hours_and_a_workbook_with_a_sheet_of_clarity(tower):
    def row(text):
        cells = cells_of(text)
        return [["Date", *(f"{hour}:00-{hour}:20" for hour in range(24))], ["2023-06-18", *cells]]

    book = workbook(Chinook=row(KINGS), Clarity=row(CLARITY))
    bring_in(tower, book, book, name="tower.xlsx")
    assert chinook(tower) == (99, "complete", 1169.742857)


def test_grid_that_differs_from_the_crews_hour_needs_replace(tower):
    hours(tower, june(18), {18: 3})
    assert "18:00 is 4 Chinook, clarity 2 in the file, 3 Chinook" in bring_in(tower).differences[0]
    assert len(tower.day(june(18)).hours) == 1
    bring_in(tower, replace=True)
    assert chinook(tower)[0] == 99


def test_daily_totals_do_not_displace_the_hours(tower):
    bring_in(tower)
    outcome = bring_in(tower, "date,count\n2023-06-18,120\n", None)
    assert (outcome.writes, "keeps the estimates" in outcome.notices[0]) == (0, True)


@pytest.mark.parametrize(
    ("given", "words"),
    [
        ({"counts": KINGS.replace(",9,", ",9x,")}, 'line 4: "9x" in column "5" is not a number'),
        ({"counts": KINGS.replace(",9,", ",1.5,")}, "not a whole number"),
        ({"counts": KINGS.replace("Jun,3", "Jun,2")}, "on line 3 too"),
        ({"counts": KINGS.replace("Jun,2", "Jun,Day")}, '"Day" in column "Shift"'),
        ({"counts": KINGS.replace("Jun,3", "Jun,4")}, "not a shift from 1 to 3"),
        ({"counts": KINGS.replace("3,4,5", "3,5,4")}, 'column "5" follows "3"'),
        ({"counts": "Day,Shift,1,2,3\n18-Jun,1,0,0,0\n"}, "has 3 hours to a row"),
        ({"counts": CLARITY, "clarity": KINGS}, "not a clarity from 1 to 5"),
        ({"counts": CLARITY}, "the same grid"),
        ({"counts": CLARITY, "clarity": None, "name": "Clarity.csv"}, "seems to hold clarity"),
        ({"clarity": CLARITY.replace("18-", "17-")}, "the clarity of no hour"),
        ({"counts": "date,n,counted_minutes\n2023-06-18,5,20\n"}, "holds timed counts"),
        ({"counts": KINGS.replace("18-Jun,2", "the 18th,2")}, "is not a date"),
        ({"counts": "date,count\n2023-06-18,5\n"}, "takes no clarity"),
    ],
)
def test_fault_is_named_and_nothing_is_imported(tower, given, words):
    with pytest.raises(Refusal, match=f"(?s){words}.*Nothing was imported"):
        bring_in(tower, **given)
    assert tower.years() == []


def test_weir_is_told_what_a_grid_needs(station):
    with pytest.raises(Refusal, match="station whose plan has a tower"):
        bring_in(station)


def cells_of(grid):
    return [cell for line in grid.splitlines()[1:] for cell in line.split(",")[2:]]


FOUR_HOURS = "Date,Hour,Count\n" + "".join(f"18-Jun,{hour},2\n" for hour in range(4))


def as_a_list(head, row):
    cells = enumerate(zip(cells_of(KINGS), cells_of(CLARITY), strict=True))
    return "\n".join([head, *(row.format(hour, *both) for hour, both in cells)])


@pytest.mark.parametrize(
    ("counts", "clarity"),
    [
        (as_a_list("Date,Hour,Count,Clarity", "18-Jun,{},{},{}"), None),
        (as_a_list("Date,Time,Chinook,Chum,Clarity", "18-Jun,{:02}10,{},7,{}"), None),
        (as_a_list("Date,Count", "2023-06-18 {:02}:00,{}"), CLARITY),
        (as_a_list("Date,Hour,Count", "18-Jun,{0}:00-{0}:20,{1}"), CLARITY),
        (KINGS, as_a_list("Date,Hour,Clarity", "18-Jun,{0}:00,{2}")),
    ],
    ids=["with clarity", "a column a species", "time in the date", "spans", "clarity as a list"],
)
def test_row_for_each_hour_is_expanded_and_never_added_up(tower, counts, clarity):
    bring_in(tower, counts, clarity)
    assert chinook(tower) == (99, "complete", 1169.742857)


@pytest.mark.parametrize(
    ("counts", "words"),
    [
        (FOUR_HOURS + "18-Jun,1:30,2\n", "on line 3 too"),
        (FOUR_HOURS + "18-Jun,24,2\n", "0 to 23"),
        (FOUR_HOURS + "18-Jun,,2\n", "needs its hour"),
        (as_a_list("Date,Hour,Count,Passage", "18-Jun,{},{},3"), "--column Count=count"),
        (as_a_list("Date,Hour,Count,Direction", "18-Jun,{},{},down"), "net count"),
        (as_a_list("Date,Hour,Upstream,Downstream", "18-Jun,{},{},1"), "Downstream=subtract"),
    ],
)
def test_list_of_hours_that_is_unclear_is_refused(tower, counts, words):
    with pytest.raises(Refusal, match=words):
        bring_in(tower, counts, None)


def whole_list(head, row):
    return "\n".join([head, *map(row, range(24))]).encode()


def test_list_with_one_fish_in_a_day_and_fish_that_went_down_are_expanded(tower):
    scarce = whole_list("Date,Hour,Count,Clarity", lambda n: f"18-Jun,{n},{'4' * (n == 9)},2")
    bring_in(tower, scarce, None)
    assert chinook(tower)[0] == 12
    both_ways = whole_list("Date,Hour,Upstream,Downstream", lambda n: f"19-Jun,{n},3,1")
    options = Options("chinook", year=2023, columns=("Downstream=subtract",))
    import_source(tower, Source("made-up.csv", both_ways), options)
    assert tower.day(june(19)).passage("chinook").count == 24 * 2 * 3


def test_daily_file_with_times_is_no_list_and_rows_that_are_added_up_are_questioned(tower):
    daily = "Date,Time,Count\n17-Jun,08:00,100\n18-Jun,08:00,120\n18-Jun,20:00,5\n"
    outcome = bring_in(tower, daily, None)
    assert tower.season(2023).counts("chinook") == {june(17): 100, june(18): 125}
    assert "added up with no expansion" in " ".join(outcome.decisions)
    assert not bring_in(tower, "Date,Time,Count\n19-Jun,08:00,1\n", None).decisions


def shifts_named(*names):
    text = KINGS
    for n, name in enumerate(names, 1):
        text = text.replace(f"Jun,{n},", f"Jun,{name},")
    return text


def in_one_row(headings, first=0):
    return f"Date,{','.join(headings)}\n18-Jun,{','.join(cells_of(KINGS)[first:])}\n"


CLOCK = [f"{n}{half}" for half in ("AM", "PM") for n in range(1, 12)]


@pytest.mark.parametrize(
    "counts",
    [
        KINGS.replace(HEAD, f"Day,Shift,{','.join(f'Count {n}' for n in range(1, 9))}\n"),
        shifts_named("I", "II", "III"),
        shifts_named("0000-0759", "08:00-16:00", "4 PM - 12 AM"),
        shifts_named("Shift 1", "2nd", "3"),
        in_one_row([str(100 * n) for n in range(1, 25)]),
        in_one_row(["Midnight", *CLOCK[:11], "Noon", *CLOCK[11:]]),
        in_one_row([f"{n}:00" for n in range(6, 24)], first=6),
    ],
    ids=["Count 1", "roman", "shift's hours", "shift in words", "hour ending", "noon", "daylight"],
)
def test_other_rivers_headings_and_shifts_give_the_same(tower, counts):
    bring_in(tower, counts)
    assert chinook(tower) == (99, "complete", 1169.742857)


def test_shift_of_a_crews_own_name_is_read_as_the_message_advises(tower):
    source = Source("g.csv", shifts_named("1", "Day", "3").encode())
    with pytest.raises(Refusal, match="--value Day=N"):
        import_source(tower, source, Options("chinook", year=2023))
    import_source(tower, source, Options("chinook", year=2023, values=("Day=2",)))
    assert tower.day(june(18)).hours[12].counts == {"chinook": 2}


@pytest.mark.parametrize(("written", "fish"), [("NC", None), ("no count", None), ("NA", 0)])
def test_cell_that_says_no_count_is_no_zero_however_clear_the_water(tower, written, fish):
    bring_in(tower, KINGS.replace("Jun,2,0,,", f"Jun,2,0,{written},"))
    assert tower.day(june(18)).hours[9].count_of("chinook") == fish
    assert ("not counted" in describe(tower.plan, tower.day(june(18)).hours[9])) == (fish is None)


def test_summary_of_a_second_species_uses_the_clarity_that_is_held(tower):
    bring_in(tower)
    outcome = bring_in(tower, KINGS.replace(",0", ","), None, species="chum")
    assert "which stand for 99 (SE 34)" in outcome.contents[0]
    assert tower.day(june(18)).passage("chum").count == 99


@pytest.fixture
def from_two_ends(tower, tmp_path):
    with start_station(tmp_path / "other.db", read_plan("salcha"), "CD") as other:

        def both(counts, **how):
            bring_in(tower)
            bring_in(other, counts, **how)
            tower.log.add(other.log.select("1"))
            return tower.day(june(18))

        yield both


def test_species_imported_at_two_ends_come_together_and_are_undone_apart(tower, from_two_ends):
    day = from_two_ends(KINGS.replace(",0,4,", ",0,12,"), species="chum")
    assert (chinook(tower)[0], day.passage("chum").count) == (99, 147)
    assert season_problems(tower, 2023) == []
    (record,) = (one for one in day.of(Hour) if one.body.hour == 18)
    assert "4 Chinook, 12 Chum" in describe_record(tower.plan, record)
    undo(tower, next(one.id for one in past_imports(tower) if "CD" in one.signed))
    assert (chinook(tower)[0], tower.day(june(18)).passage("chum").count) == (99, None)


def test_undoing_a_later_import_brings_back_what_both_ends_had(tower, from_two_ends):
    from_two_ends(KINGS, species="chum")
    bring_in(tower, species="coho", name="coho.csv")
    undo(tower, next(one.id for one in past_imports(tower) if one.file == "coho.csv"))
    counts = [tower.day(june(18)).passage(one).count for one in ("chinook", "chum", "coho")]
    assert counts == [99, 99, None]
    undo(tower, next(one.id for one in past_imports(tower) if "CD" in one.signed))
    assert (chinook(tower)[0], tower.day(june(18)).passage("chum").count) == (99, None)
    undo(tower)
    assert tower.day(june(18)).hours == {}


def test_joined_hour_comes_back_whole_from_a_void(tower, from_two_ends):
    def hour():
        return tower.day(june(18)).find(whole.id)

    whole = next(
        one for one in from_two_ends(KINGS, species="chum").of(Hour) if one.body.hour == 18
    )
    assert all(map(whole.stands, whole.versions.history))
    recording.void(tower, whole, "Wrong hour")
    assert "VOID: Count of 18:00: 4 Chinook, 4 Chum" in describe_record(tower.plan, hour())
    recording.bring_back(tower, hour(), "It was right")
    assert hour().body == whole.body


def test_import_that_one_end_undid_is_not_brought_back_unflagged(tower, from_two_ends, tmp_path):
    from_two_ends(KINGS, species="chum")
    with Station(tmp_path / "other.db") as other:
        other.log.add(tower.log.select("1"))
        undo(tower, next(one.id for one in past_imports(tower) if "AB" in one.signed))
        bring_in(other, species="coho", name="coho.csv")
        tower.log.add(other.log.select("1"))
    counted = [one for one in tower.day(june(18)).of(Hour) if one.body.clarity != -1]
    assert counted and all(one.disputed for one in counted)


def test_hour_that_two_ends_counted_differently_is_still_a_conflict(tower, from_two_ends):
    from_two_ends(KINGS.replace(",0,4,", ",0,12,"))
    (problem,) = season_problems(tower, 2023)
    assert "18:00: 12 Chinook" in problem.words(tower.plan)


def test_summary_names_a_day_with_too_little_beside_one_that_is_all_blanks(tower):
    bring_in(tower)
    blanks = "".join(f"18-Jun,{shift},,,,,,,,\n" for shift in (1, 2, 3))
    outcome = bring_in(tower, f"{HEAD}{blanks}19-Jun,1,3,,,,,,,\n", None, species="chum")
    assert outcome.contents[0].endswith("Too little was counted on 2023-06-19.")
