import re
from itertools import combinations

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from fieldapp.office.access import laptops
from fieldapp.office.database import Office
from fieldapp.office.inbox import receive_text
from fieldapp.reports.daily.formats import as_text
from fieldapp.reports.daily.message import compose
from fieldapp.reports.daily.message_reading import read_messages
from fieldapp.reports.daily.report import daily_report
from fieldapp.station.entering import recording
from fieldapp.station.home import Home
from fieldapp.station.status import day_status
from schemas.errors import Refusal
from schemas.records import Boats, Harvest, Relayed, Water
from schemas.species import BY_ID
from tests.processes import Command
from tests.stories import close, count, june, sample

SMS = re.compile(r"[A-Z0-9 .,:/%+_-]{1,120}")


@pytest.fixture
def receiving_office(tmp_path, station):
    """An office that has the camp's plan, and no link."""
    office = Office(Home(tmp_path / "office"), create=True)
    laptops.add_station(office, "deshka", "http://127.0.0.1:1")
    with office.home.open("deshka") as theirs:
        theirs.log.merge(station.log.entries())
        yield office, theirs


def a_day(station, comment=""):
    count(station, june(20), 157)
    count(station, june(20), -2, "pike")
    sample(station, june(20), sex="F")
    sample(station, june(20), sex="M")
    for body in (
        Harvest(species="chinook", n=3),
        Water(time="09:00", temp_c=12, stage_cm=45, clarity="excellent"),
        Water(time="18:00", temp_c=14),
        Boats(boats=6, canoes=1),
    ):
        recording.record(station, body, june(20))
    close(station, june(20), "complete", comment)
    return daily_report(station, june(20)).as_messages()


def test_ordinary_day_is_one_message_that_can_be_read_aloud(station):
    (message,) = a_day(station)
    assert (
        message[:-3]
        == "DESHKA 20JUN2023 FULL KING 157 H3 S2 F1 PIKE -2 9H 12C 45CM EXC 18H 14C B6/0/1 CK"
    )


def test_every_mistyped_digit_and_every_swap_is_caught(station):
    (message,) = a_day(station)
    places = [n for n, character in enumerate(message) if character.isdigit()]
    slips = {message[:n] + digit + message[n + 1 :] for n in places for digit in "0123456789"}
    for a, b in combinations(places[:-3], 2):
        slips.add(message[:a] + message[b] + message[a + 1 : b] + message[a] + message[b + 1 :])
    for slip in slips - {message}:
        with pytest.raises(Refusal, match="check code"):
            read_messages(slip)


def test_figures_are_provisional_until_the_entries_come_and_then_differences_are_listed(
    fieldapp, station, receiving_office
):
    office, theirs = receiving_office
    a_day(station)
    message = fieldapp("report", "--date", "2023-06-20", "--format", "message").stdout
    taken = Command(office.home.folder)("office", "receive", f"  {message.lower()}")
    assert "provisional" in taken.stdout
    filed = (office.home.folder / "reports/deshka/2023-06-20.txt").read_text("utf-8")
    assert all(words in filed for words in ("PROVISIONAL", "157", "stage 45 cm", "6 boats"))
    chinook = day_status(theirs, june(20)).species["chinook"]
    assert (chinook.cumulative, chinook.sampled, chinook.passage.provisional) == (157, 2, True)

    count(station, june(20), 1)
    theirs.log.merge(station.log.entries())
    report = daily_report(theirs, june(20))
    assert report.attention == ["Chinook count: the message said 157, the entries say 158."]
    assert "PROVISIONAL" not in as_text(report)
    assert report.status.species["chinook"].cumulative == 158


def test_message_that_comes_back_by_sync_does_not_displace_the_camps_own_count(
    station, receiving_office
):
    office, theirs = receiving_office
    count(station, june(20), 100)
    receive_text(office, daily_report(station, june(20)).as_messages()[0], "OF")
    count(station, june(20), 57)
    station.log.merge(theirs.log.entries())
    assert station.season(2023).cumulative("chinook") == 157


def test_parts_come_in_any_order_and_a_missing_one_is_not_zero(station, receiving_office):
    office, theirs = receiving_office
    for species in BY_ID:
        count(station, june(20), 1234, species)
    first, *rest = a_day(station, "Höher Wasser; we couldn't see CK123 🐟")
    assert "Still to come: part 1" in receive_text(office, "\n".join(reversed(rest)), "OF")[-1][1]
    assert theirs.day(june(20)).passage("chinook").count is None
    receive_text(office, first, "OF")
    assert theirs.day(june(20)).passage("chinook").count == 1391
    assert theirs.day(june(20)).comments == ["HOHER WASSER WE COULDNT SEE CK 123"]
    theirs.log.merge(station.log.entries())
    assert daily_report(theirs, june(20)).attention == []


def test_corrected_message_replaces_all_parts_of_the_first(station, receiving_office):
    office, theirs = receiving_office
    receive_text(office, " ".join(a_day(station, "word " * 30)), "OF")
    count(station, june(20), 3)
    close(station, june(20), "partial", "")
    receive_text(office, daily_report(station, june(20)).as_messages()[0], "OF")
    day = theirs.day(june(20))
    assert (day.passage("chinook").count, day.status, day.comments) == (160, "partial", [])


fish = st.dictionaries(st.sampled_from(list(BY_ID)), st.integers(-999, 250_000), max_size=12)


@settings(max_examples=60)
@given(
    counts=fish,
    comment=st.text(max_size=300),
    station=st.sampled_from(["a", "salmon-river_pitka-fork-weir-no2"]),
)
def test_any_day_fits_the_sms_alphabet_and_reads_back(counts, comment, station):
    figures = Relayed(status="partial", counts=counts, comment=comment, water=(Water(temp_c=-0.5),))
    parts = compose(station, june(1), figures, list(BY_ID))
    assert all(map(SMS.fullmatch, parts))
    read = read_messages(" ".join(parts))
    assert {one: n for message in read for one, n in message.part.counts.items()} == counts
    assert [one for message in read for one in message.part.water] == [Water(temp_c=-0.5)]
