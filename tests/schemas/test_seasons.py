from datetime import date

import pytest

from schemas.errors import Refusal
from schemas.pit_codes import in_decimal, pit_code
from schemas.seasons import YEARS, Calendar, read_season

JULY = Calendar(7, 1)


def test_season_is_named_by_the_year_in_which_it_starts():
    days = [date(2023, 6, 30), date(2023, 7, 1), date(2024, 6, 30)]
    assert [JULY.season_of(day) for day in days] == [2022, 2023, 2023]
    assert [JULY.number(day) for day in days] == [365, 1, 366]
    assert (JULY.label(2023), JULY.label(1999), YEARS.label(2023)) == ("2023-24", "1999-00", "2023")


@pytest.mark.parametrize("calendar", [YEARS, JULY, Calendar(3, 1)])
def test_12_31_typed_on_1_january_is_yesterday_whatever_the_start(calendar):
    assert calendar.read_near("12/31", date(2024, 1, 1)) == date(2023, 12, 31)
    assert calendar.read_near("2 Jan", date(2023, 12, 30)) == date(2024, 1, 2)


def test_date_with_no_year_is_otherwise_in_the_season_and_tomorrow_is_not_last_year():
    assert JULY.read_near("11/2", date(2024, 5, 1)) == date(2023, 11, 2)
    assert JULY.read_near("6/30", date(2024, 7, 2)) == date(2024, 6, 30)
    assert YEARS.read_near("6/21", date(2023, 6, 20)) == date(2023, 6, 21)
    assert JULY.read_in("2/29", 2023) == date(2024, 2, 29)


def test_season_is_typed_by_its_year_or_its_label():
    assert [read_season(text) for text in ("2023", "2023-24", "2023/2024")] == [2023] * 3
    with pytest.raises(Refusal, match="not a season"):
        read_season("2023-06")


def test_pit_code_is_the_same_tag_in_hex_and_decimal():
    spellings = ("3DD.003E04BB21", "3dd003e04bb21", "989.001040497441", "989_001040497441")
    assert set(map(pit_code, spellings)) == {"3DD.003E04BB21"}
    assert in_decimal("3DD.003E04BB21") == "989.001040497441"
    assert pit_code("00123") is None
