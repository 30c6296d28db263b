import pytest

from tests.files.made_up import by_species, counted, notices, reading, refusal

ROWS = "2023-06-19,273\n2023-06-20,157\n"
COUNTS = {"2023-06-19": 273, "2023-06-20": 157}


@pytest.mark.parametrize(
    "text",
    [
        f"Made-up weir, daily counts\n\nDate:,6/30/2023\nDATE , Fish_Count\n{ROWS}",
        f"date,passage\n,(fish)\n{ROWS}Total,430\n",
        f"Details,Values\nObs Date,Daily Escapement\n{ROWS},430\n",
        f"date,count\n{ROWS}\nNote: weir flooded, counts low\n* by AB\nEscapement goal,9000\n",
        "date,count\n2023-06-19,273\nJune total,273\ndate,count\n,\n2023-06-20,157\n",
        ",,,\n,count,,date\n,273,,2023-06-19\n,157,,2023-06-20\n,430,,\n",
        f",Chinook\n{ROWS}",
        f"Day,# of Kings\n{ROWS}",
        "date,daily,cumulative\n2023-06-19,273,273\n2023-06-20,157,430\n",
        "date,daily count,total\n2023-06-19,273,273\n2023-06-20,157,430\n",
        "No,date,count\n1,2023-06-19,273\n2,2023-06-20,157\n",
        "date,time,count\n2023-06-19,900,200\n2023-06-19,1700,73\n2023-06-19,Total,273\n"
        "2023-06-20,900,157\n",
    ],
)
def test_titles_totals_notes_and_headings_do_not_change_the_counts(text):
    assert counted(text) == COUNTS


def test_skipped_lines_and_ignored_columns_are_listed():
    found = reading("date,count,moon\n2023-06-19,273,full\nTotal,273,\n")
    assert found.ignored == ["moon"]
    assert found.notices == ['Skipped as totals or notes: line 3 ("count" 273).']


def test_column_per_species_leaves_out_their_sum_and_cumulatives():
    text = "date,Kings,King Cum,Dolly Varden,Humpback Whitefish,Total\n2023-06-19,5,50,2,1,8\n"
    assert by_species(text) == {"chinook": 5, "dolly": 2, "whitefish": 1}


@pytest.mark.parametrize(
    "headings",
    [",Chinook,,Coho,\nDate,Daily,Cum,Daily,Cum", "Date,Chinook,,Coho,\n,Daily,Cum,Daily,Cum"],
)
def test_two_rows_of_headings_are_read_together(headings):
    text = f"{headings}\n2023-06-19,5,5,2,2\n2023-06-20,1,6,1,3\n"
    assert by_species(text) == {"chinook": 6, "coho": 3}


def test_harvest_under_a_group_heading_is_not_passage():
    text = ",Passage,,Harvest,\nDate,Chinook,Coho,Chinook,Coho\n2023-06-19,5,2,1,1\n"
    assert by_species(text) == {"chinook": 5, "coho": 2}


@pytest.mark.parametrize("day", ["5-Jun", "2026-06-05", "June 5"])
def test_column_per_year_takes_only_month_and_day_from_the_date(day):
    text = f"Date,Day,2020,X2021,2022,Average\n{day},1,16,NA,0,8\n"
    assert counted(text) == {"2020-06-05": 16, "2022-06-05": 0}


def test_leap_day_may_be_blank_in_other_years_but_not_counted():
    assert counted("date,2020,2021\n29-Feb,3,\n") == {"2020-02-29": 3}
    assert "is not a day of 2021" in refusal("date,2020,2021\n29-Feb,3,4\n")


def test_authors_own_columns_are_left_out_with_the_option_that_reads_them():
    text = "date,sock_um,sock_m,coho\n2023-06-19,5,2,1\n2023-06-20,4,0,1\n"
    assert by_species(text) == {"coho": 2}
    assert '"sock_um" (9)' in notices(text, "")
    options = "--column sock_um=sockeye --column sock_m=sockeye"
    assert options in notices(text, "")
    assert options in refusal(text, "--species sockeye")
    assert by_species(text, options) == {"coho": 2, "sockeye": 11}


def test_file_without_headings_is_read_once_its_columns_are_named():
    assert '--column "column B=count"' in refusal(ROWS)
    assert counted(ROWS, '--species king --column "column B=count"') == COUNTS


@pytest.mark.parametrize(
    ("text", "options", "way_out"),
    [
        (f"date,count\n{ROWS}", "", "--species chinook"),
        (f"date,count\n{ROWS}", "--column cnt=count", 'has no column "cnt"'),
        (f"date,count\n{ROWS}", "--column count=fishes", "not a meaning for a column"),
        (f"date,count\n{ROWS}", "--species kingg", "Did you mean chinook?"),
        (f"date,cumulative\n{ROWS}", "--species king", "A cumulative count is not read"),
        ("date,count,passage\n2023-06-19,1,2\n", "--species king", "--column passage=ignore"),
        (
            f"date,count\n{ROWS},12\n",
            "--species king",
            'line 4: "12" in column "count" has nothing',
        ),
        ("date,coho,date,pink\n2023-06-19,1,2023-07-01,2\n", "", "tables side by side"),
        ("date,0800,1900,2000\n2023-06-19,1,2,3\n", "--species king", "not understood"),
        (f"date,count\n{ROWS}Coho\n{ROWS}", "--species king", "seems to start a second table"),
        (f"date,count\n{ROWS}6/2o/2023,5\n", "--species king", '"6/2o/2023" in column "date"'),
        (f"date,count\n{ROWS}Junne 21 2023,5\n", "--species king", "is not a date"),
    ],
)
def test_doubtful_table_is_refused_with_the_way_out(text, options, way_out):
    assert way_out in refusal(text, options)


def test_total_that_only_rises_is_not_taken_for_daily_counts():
    text = "date,total\n" + "".join(f"2023-06-{day:02},{day * 10}\n" for day in range(1, 13))
    assert "like a cumulative count" in refusal(text)
    assert counted(text, "--species king --column total=count")["2023-06-12"] == 120


def test_several_locations_are_not_merged_silently():
    text = "date,site,count\n2023-06-19,Upper Weir,5\n2023-06-19,Lower,7\n"
    assert '"Lower", "Upper Weir"' in refusal(text)
    assert counted(text, '--species king --location "upper weir"') == {"2023-06-19": 5}
    assert counted(text, "--species king --location all") == {"2023-06-19": 12}
    assert "has no location" in refusal(text, "--location middle")


def test_faults_come_several_at_a_time_with_file_line_column_and_value():
    text = 'date,passage,note\n2023-06-19,1o4,"two\nlines"\n2023-06-31,5,\n2023-06-21,weir out,\n'
    assert refusal(text, name="counts.csv").splitlines() == [
        'counts.csv line 2: "1o4" in column "passage" is not a number.',
        'counts.csv line 4: "2023-06-31" in column "date" is not a day of 2023.',
        'counts.csv line 5: "weir out" in column "passage" is not a number. If it means not '
        'counted, add --value "weir out=blank".',
    ]


def test_flood_of_faults_is_cut_short_and_counted():
    assert refusal("date,count\n" + "2023-06-19,x\n" * 112).endswith("100 more such faults.")


@pytest.mark.parametrize(
    "text",
    [
        "Date,Daily Count,Cumulative,2015 Daily,2015 Cumulative\n8/13/2016,10,10,5,5\n",
        "Date,Chinook,Chinook (2015)\n8/13/16,10,5\n",
        "Weir counts 2016\nDate,Count,2015\n13-Aug,10,5\n",
    ],
)
def test_last_year_set_beside_this_one_does_not_hide_it(text):
    assert counted(text) == {"2016-08-13": 10, "2015-08-13": 5}


@pytest.mark.parametrize(
    "text",
    [
        "Date,Time,Count\n6/13/2016,AM,10\n6/13/2016,PM,20\n6/13/2016,Daily,30\n",
        "Date,Count,Origin\n6/13/2016,27,Wild\n6/13/2016,3,Hatchery\n6/13/2016,30,Total\n",
        "Date,Shift,Count\n6/13/2016,Day,15\n6/13/2016,Night,15\n",
        "Date,Male,Female,Jack,Unknown\n6/13/2016,10,12,4,4\n",
    ],
)
def test_each_fish_of_a_day_is_counted_once(text):
    assert counted(text) == {"2016-06-13": 30}


def test_footnoted_count_and_expanded_column_say_how_to_go_on():
    assert "55*=55" in refusal("date,count\n6/13/2016,55*\n")
    told = '--species chinook --value "55*=55"'
    assert counted("date,count\n6/13/2016,55*\n", told) == {"2016-06-13": 55}
    assert "could be the day's count" in refusal("Date,Raw Count,Expanded\n6/13/2016,10,60\n")


def test_count_that_its_cumulative_contradicts_is_pointed_out():
    text = "Date,Count,Cumulative\n6/13/2016,10,10\n6/14/2016,20,30\n6/15/2016,{},70\n"
    assert "does not rise by the day's count on line 4" in notices(text.format(400))
    assert "does not rise" not in notices(text.format(40))


def test_samples_take_the_date_and_species_of_their_cards_first_row():
    text = "Date,Species,Card,Sex,Length\n6/20/2015,Sockeye,1,M,545\n,,,F,520\n"
    text += "6/21/2015,Coho,2,M,560\n"
    fish = [(row.day.day, row.species, row.fields["card"]) for row in reading(text, "").samples]
    assert fish == [(20, "sockeye", "1"), (20, "sockeye", "1"), (21, "coho", "2")]


def test_undated_last_row_of_downstream_fish_is_not_taken_for_a_total():
    text = "date,count\n2023-06-19,-1\n2023-06-20,-2\n,-3\n"
    assert 'line 4: "-3" in column "count" has nothing in column "date"' in refusal(text)
