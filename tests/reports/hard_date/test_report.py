import re
from urllib.parse import unquote

from fieldapp.analysis.hard_date.analyse import analyse
from fieldapp.analysis.hard_date.options import Options
from fieldapp.reports.hard_date import report as hard_date_report
from fieldapp.reports.hard_date import tables as hard_date_tables
from fieldapp.reports.hard_date import words as hard_date_words
from fieldapp.reports.hard_date.as_json import as_json
from fieldapp.station.studies.dataset import Dataset
from tests.analysis.made_up import RUN, season, seasons

DATASET = Dataset("<b>Made-up Creek", "Sockeye")


def cautions(counts):
    return " ".join(hard_date_words.cautions(DATASET, analyse(counts, Options())))


def test_the_headline_gives_the_date_for_both_kinds_of_year():
    result = analyse(seasons(2001, 2002, 2003), Options())
    assert hard_date_words.headline(result) == "Hard date: 22 Jul (day 203; 21 Jul in a leap year)"


def test_a_thin_tail_is_pointed_out():
    said = cautions(seasons(2001) | seasons(2002, 2003, run=RUN[:2]))
    assert "In 2 of 3 seasons counting stopped before the 95% day" in said
    assert "Counted after 20 Jul (day 201): only 2001." in said
    assert "Over 25% of the fish are filled in for 2002, 2003." in said


def test_days_never_counted_are_pointed_out():
    said = cautions(seasons(2001, 2002, 2003, run=[*RUN[:5], None, None, None, *RUN[5:]]))
    assert "No season was counted on days 205 to 207" in said


def test_a_rule_never_met_is_said_in_words_tables_and_json():
    result = analyse(seasons(2001, 2002, 2003, run=RUN[:8]), Options())
    assert hard_date_tables.end_days(result).shown()[4][1] == "not met"
    answer = as_json(DATASET, result)
    assert answer["rules"]["5"]["end_day"]["median"] is None
    assert answer["rules"]["5"]["never_met"] == [2001, 2002, 2003]
    assert "The rule of 3 to 5 days is never met in 2001 to 2003" in " ".join(answer["notices"])


def test_the_daily_table_tells_zero_from_not_counted():
    result = analyse(seasons(2001, 2002) | season(2003, [None, *RUN[1:]]), Options())
    lines = hard_date_tables.daily(result).csv().splitlines()
    assert "2003,200,2003-07-19,,100,100" in lines
    assert "2003,211,2003-07-30,0,0,1000" in lines


def test_the_page_holds_its_own_figures_and_tables():
    page = hard_date_report.html(DATASET, analyse(seasons(2001, 2002, 2003), Options()))
    assert "&lt;b&gt;Made-up Creek" in page
    assert page.count('src="data:image/png') == 6
    assert set(re.findall(r'(?:src|href)="(.{5})', page)) == {"data:", "#part"}
    caught = unquote(re.search(r'download="caught.csv" href="[^,]*,([^"]*)', page)[1])
    assert caught.splitlines()[1] == "99,99.4,99.7,99.9,100,100"
