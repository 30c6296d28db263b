"""The office goes on listening, and believes the proxy that it was told of."""

import asyncio
import socket
from contextlib import ExitStack, suppress

import pytest
import requests

from fieldapp.office import listening
from schemas.errors import Refusal
from tests.office.staff import Visitor
from tests.processes import eventually
from tests.windows import as_windows


def answers(served):
    with suppress(requests.ConnectionError):
        return "Sign in" in Visitor(served.url).http.get(served.url, timeout=60).text
    return False


class Proactor(asyncio.SelectorEventLoop):
    """As `BaseProactorEventLoop._start_serving` does, it closes a socket that fails to accept."""

    def _accept_connection(self, factory, sock, *more):
        try:
            super()._accept_connection(factory, sock, *more)
        except OSError:
            self._remove_reader(sock.fileno())
            sock.close()


def test_link_that_drops_before_it_is_accepted_does_not_deafen_the_office(served, monkeypatch):
    served.stop()
    as_windows("uvicorn.loops.asyncio", monkeypatch.setattr)
    monkeypatch.setattr(asyncio, "ProactorEventLoop", Proactor, raising=False)
    accept, drops = socket.socket.accept, [OSError(22, "The network name is no longer available")]

    def dropping(self):
        connection, address = accept(self)
        if drops and self.getsockname()[1] == served.port:
            connection.close()
            raise drops.pop()
        return connection, address

    monkeypatch.setattr(socket.socket, "accept", dropping)
    served.start()
    assert not answers(served)
    assert answers(served)


def test_on_windows_no_more_callers_are_taken_than_select_can_watch(served, monkeypatch):
    served.stop()
    as_windows("fieldapp.office.listening", monkeypatch.setattr)
    monkeypatch.setattr(listening, "MOST_ON_WINDOWS", 3)
    served.start()
    with ExitStack() as idle:
        for _ in range(3):
            idle.enter_context(socket.create_connection(("127.0.0.1", served.port)))
        assert not answers(served)
    eventually(lambda: answers(served))


def test_connection_is_probed_so_that_a_dead_one_gives_up_its_place():
    with listening.listen("127.0.0.1", 0) as door, socket.create_connection(door.getsockname()):
        connection, _ = door.accept()
        with connection:
            assert connection.getsockopt(socket.SOL_SOCKET, socket.SO_KEEPALIVE)


@pytest.mark.parametrize(
    ("proxy", "believed"),
    [("localhost", True), ("127.0.0.1", True), ("127.0.0.2, 127.0.0.0/31", True), ("::1", False)],
)
def test_proxy_is_believed_by_name_or_address_and_no_other_caller(served, proxy, believed):
    served.stop()
    served.start(proxy=proxy)
    visitor = Visitor(served.url)
    headers = {"X-Forwarded-Proto": "https", "X-Forwarded-For": "127.0.0.9"}
    cookie = visitor.http.get(f"{served.url}/sign-in", headers=headers).headers["Set-Cookie"]
    assert ("secure" in cookie.lower()) is believed


def test_proxys_name_is_looked_up_or_refused(monkeypatch):
    def look_up(name, _):
        if name != "front":
            raise socket.gaierror("unknown")
        return [(0, 0, 0, "", ("127.0.0.7", 0))] * 2

    monkeypatch.setattr(socket, "getaddrinfo", look_up)
    assert listening.proxy_addresses("front") == "127.0.0.7"
    with pytest.raises(Refusal, match='"front:443" is neither an IP address nor a name'):
        listening.proxy_addresses("front:443")
