"""A sync runs in a process of its own, so it need not wait for the keys, nor they for it."""

import socket

from fieldapp.station.link import sync_process
from sync.pairing import load_pairing
from tests.stories import count, june
from tests.tui.driving import crew_at


async def test_sync_finishes_under_a_long_count(station, home, office):
    count(station, june(19), 273)
    office.pair(home)
    async with crew_at(home) as crew:
        crew.app.syncer.now()
        keys = 0
        while station.log.unsent():
            await crew.type("kc")
            keys += 1
            assert keys < 5000
    with office.open() as theirs:
        assert theirs.day(june(19)).counted("chinook") == 273
    assert station.season(station.today().year).cumulative("chinook") == keys


async def test_keys_count_while_a_sync_hangs_and_quitting_ends_it(
    station, home, office, monkeypatch
):
    office.pair(home)
    started, start = [], sync_process.start
    monkeypatch.setattr(
        sync_process, "start", lambda home: started.append(start(home)) or started[0]
    )
    with socket.create_server(("127.0.0.1", 0)) as deaf:
        url = f"http://127.0.0.1:{deaf.getsockname()[1]}"
        load_pairing(home.pairing_file).model_copy(update={"url": url}).save(home.pairing_file)
        async with crew_at(home) as crew:
            await crew.type("<f8>s<f2>25k")
            await crew.sees("k Chinook 25 25")
            await crew.sees("Syncing")
            await crew.until(
                lambda: crew.app.syncer._stop == getattr(started and started[0], "stop", None)
            )
        assert started[0]._child.poll() is not None
