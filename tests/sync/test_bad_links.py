import pytest

from fieldapp.station.entering import recording
from fieldapp.station.link import office_link
from sync import wire
from sync.failures import Dropped, NotTheOffice, OfficeBusy, SyncFailure, pause_after
from tests.stories import count, june
from tests.sync import proxy as faults
from tests.sync.proxy import Proxy, http

DROPS = [
    faults.drop_before_office,
    faults.drop_in_request,
    faults.drop_during_commit,
    faults.drop_after_commit,
    faults.drop_in_reply,
    faults.garble_reply,
]


def at_office(world):
    with world.at_office() as theirs:
        return theirs.season(2023).cumulative("chinook")


@pytest.mark.parametrize("fault", [*DROPS, faults.deliver_twice])
def test_one_drop_is_ridden_out_and_doubles_nothing(world, fault):
    count(world.camp, june(20), 157)
    world.proxy.faults = [fault]
    world.laptop.sync()
    world.agree()
    assert at_office(world) == 157


@pytest.mark.parametrize("fault", DROPS)
def test_record_corrected_between_a_failed_sync_and_the_next(world, fault):
    wrong = count(world.camp, june(20), 175)
    world.proxy.always = fault
    with pytest.raises(Dropped):
        world.laptop.sync()
    assert world.camp.unsent() == 1
    recording.correct(world.camp, wrong, wrong.body.changed(n=157), "swapped digits")
    world.proxy.always = None
    world.laptop.sync()
    world.agree()
    assert at_office(world) == 157


def test_offices_entry_in_a_lost_reply_still_arrives(world):
    with world.at_office() as theirs:
        count(theirs, june(19), 4)
    world.proxy.faults = [faults.drop_after_commit]
    world.laptop.sync()
    assert world.camp.season(2023).cumulative("chinook") == 4


@pytest.mark.parametrize(
    "page",
    [
        http(200, b"<html>Sign in to Bush Wi-Fi</html>", Content_Type="text/html"),
        http(200, b"<html>Sign in</html>", Content_Type=wire.CONTENT_TYPE),
        http(200, b'{"ok": true}', Content_Type="application/json"),
        http(204),
        http(401, b"<html>Who are you?</html>"),
        http(511, b"Network Authentication Required"),
    ],
)
def test_hotspots_page_does_not_count_as_received(world, page):
    count(world.camp, june(20), 157)
    world.proxy.always = lambda *_: page
    with pytest.raises((NotTheOffice, Dropped)):
        world.laptop.sync()
    assert world.camp.unsent() == 1
    world.proxy.always = None
    world.laptop.sync()
    world.agree()


@pytest.mark.parametrize("status", [301, 302, 307, 308])
def test_token_follows_no_redirect(world, status):
    count(world.camp, june(20), 157)
    with Proxy(world.office.port) as portal:
        world.proxy.always = lambda *_: http(status, Location=f"{portal.url}/sync/1")
        with pytest.raises(NotTheOffice, match="hotspot"):
            world.laptop.sync()
        assert portal.requests == []
    assert world.camp.unsent() == 1


def test_cached_reply_does_not_count_as_received(world):
    world.laptop.sync()
    (old,) = world.proxy.replies
    count(world.camp, june(20), 157)
    world.proxy.always = lambda *_: old
    with pytest.raises(NotTheOffice):
        world.laptop.sync()
    assert world.camp.unsent() == 1


def test_reply_of_another_office_does_not_count_as_received(world):
    def impostor(_, request):
        asked, _ = wire.unpack(request.partition(b"\r\n\r\n")[2], wire.Request)
        reply = wire.Reply(
            office="other", nonce=asked.nonce, digest=asked.digest, clock=0, cursor=0
        )
        return http(200, wire.pack(reply), Content_Type=wire.CONTENT_TYPE)

    count(world.camp, june(20), 157)
    world.proxy.always = impostor
    with pytest.raises(NotTheOffice):
        world.laptop.sync()
    assert world.camp.unsent() == 1


@pytest.mark.parametrize(
    "headers",
    [
        {"Retry_After": 7},
        {"Retry_After": "Tue, 20 Jun 1995 10:00:07 GMT", "Date": "Tue, 20 Jun 1995 10:00:00 GMT"},
    ],
)
def test_retry_after_is_honoured_whatever_the_laptops_clock(world, headers):
    world.proxy.faults = [lambda *_: http(503, **headers)]
    world.laptop.sync()
    (pause,) = world.laptop.pauses
    assert 7 <= pause <= 8


def test_long_retry_after_ends_the_sync_and_holds_back_the_next(world):
    world.proxy.always = lambda *_: http(429, Retry_After=900)
    with pytest.raises(OfficeBusy) as busy:
        world.laptop.sync()
    assert len(world.proxy.requests) == 1
    assert pause_after(busy.value, 1, first=10, longest=600) > 900


def test_pauses_double_with_jitter_up_to_a_limit():
    for failures, longest in ((1, 10), (3, 40), (5000, 600)):
        pauses = {pause_after(Dropped(""), failures, first=10, longest=600) for _ in range(20)}
        assert len(pauses) > 1
        assert all(longest / 2 <= pause <= longest for pause in pauses)


def test_pairing_whose_reply_is_lost_can_be_repeated_with_the_same_code(world):
    new, code = world.new_laptop("new"), world.office.code(world.id, world.proxy.url)
    world.proxy.faults = [faults.drop_after_commit]
    with pytest.raises(SyncFailure):
        office_link.pair(new.home, code)
    office_link.pair(new.home, code)
    new.sync()
    world.agree(new.open())
