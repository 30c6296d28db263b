"""A laptop that is still set to use its agency's proxy. Every name and port is on loopback."""

import os
import socket
import threading
from http.server import BaseHTTPRequestHandler, HTTPServer

import pytest
import requests.utils

from fieldapp.station.link import office_link
from sync.failures import SyncFailure
from sync.pairing import load_pairing
from tests.stories import count
from tests.tui.driving import crew_at

NAME = "office.invalid"
RESOLVER = f"""
import socket
def look_up(host, *more, usual=socket.getaddrinfo, **options):
    return usual("127.0.0.1" if host == {NAME!r} else host, *more, **options)
socket.getaddrinfo = look_up
"""


@pytest.fixture
def url(office, tmp_path, monkeypatch):
    """The office by a name, for no proxy is used for loopback. Child processes know it too."""
    (site := tmp_path / "site").mkdir()
    (site / "sitecustomize.py").write_text(RESOLVER, "utf-8")
    monkeypatch.syspath_prepend(site)
    monkeypatch.setenv("PYTHONPATH", str(site))
    monkeypatch.setattr(socket, "getaddrinfo", socket.getaddrinfo)
    exec(RESOLVER, {})
    for name in [name for name in os.environ if name.lower().endswith("_proxy")]:
        monkeypatch.delenv(name)
    return f"http://{NAME}:{office.port}"


@pytest.fixture
def proxy(url, monkeypatch):
    """One that is out of reach."""
    with socket.socket() as deaf:
        deaf.bind(("127.0.0.1", 0))
        address = f"127.0.0.1:{deaf.getsockname()[1]}"
        monkeypatch.setenv("ALL_PROXY", f"http://weirs:se@same@{address}")
        yield address


def test_proxy_is_named_and_the_advice_works(office, url, proxy, station, fieldapp, home):
    pair = ("pair", office.code(url=url), "--private-link")
    said = fieldapp.refused(*pair)
    assert f"through the proxy {proxy}. Run this again with --no-proxy" in said
    assert "same" not in said
    fieldapp(*pair, "--no-proxy")
    assert "up to date" in fieldapp("sync").stdout
    said = fieldapp.refused("sync", "--use-proxy")
    assert f"the proxy {proxy}. Run `fieldapp sync --no-proxy` to go without it." in said
    assert "up to date" in fieldapp("sync", "--no-proxy").stdout
    office.kill()
    assert f"without its proxy {proxy}. Run `fieldapp sync --use-proxy`" in fieldapp.refused("sync")


async def test_screens_name_it_and_go_without_it(office, url, proxy, station, home):
    async with crew_at(home) as crew:
        await crew.type("<f8>p")
        await crew.paste(office.code(url=url))
        await crew.type("<enter><enter>")
        await crew.sees(f"the proxy {proxy}. Enter tries again without it.")
        await crew.type("<enter>")
        await crew.sees("The office is up to date")
        assert load_pairing(home.pairing_file).direct
        count(station, station.today(), 5)
        await crew.type("n")
        await crew.sees(f"the proxy {proxy}. To go without it: F8, n.")
        await crew.type("n")
        await crew.sees("The office is up to date")
    assert station.unsent() == 0


class WantsAPassword(BaseHTTPRequestHandler):
    def do_CONNECT(self):
        self.send_error(407)

    def do_POST(self):
        self.rfile.read(int(self.headers["Content-Length"]))
        self.send_error(407)


@pytest.mark.parametrize(
    ("scheme", "kind"), [("http", "http"), ("https", "http"), ("https", "socks4")]
)
def test_registrys_proxy_is_named_however_it_fails(office, url, home, monkeypatch, scheme, kind):
    with HTTPServer(("127.0.0.1", 0), WantsAPassword) as server:
        threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
        address = f"127.0.0.1:{server.server_port}"
        monkeypatch.setattr(requests.utils, "getproxies", lambda: {scheme: f"{kind}://{address}"})
        with pytest.raises(SyncFailure, match=f"is set to go through the proxy {address}"):
            office_link.pair(home, office.code(url=url.replace("http", scheme)), True)
        server.shutdown()


def test_no_proxy_is_blamed_for_a_host_that_is_exempt(office, url, proxy, home, monkeypatch):
    monkeypatch.setenv("NO_PROXY", NAME)
    office_link.pair(home, office.code(url=url), True)
    office.kill()
    with pytest.raises(SyncFailure, match=r"try again when there is a link\.$"):
        office_link.sync_now(home)
