"""The office's listening socket, and the proxies whose word it takes."""

import errno
import ipaddress
import socket
import sys
from weakref import WeakSet

from schemas.errors import Refusal
from schemas.text import one_line

MOST_ON_WINDOWS = 500
"""Connections. Python's `select` takes 512 sockets there, and one more would end the office."""


class _Limited(socket.socket):
    """Hangs up on a caller for whom there is no room. A laptop then tries again."""

    def __init__(self, listening: socket.socket) -> None:
        super().__init__(fileno=listening.detach())
        self._accepted: WeakSet[socket.socket] = WeakSet()

    def accept(self) -> tuple[socket.socket, object]:
        connection, address = super().accept()
        if sum(one.fileno() != -1 for one in self._accepted) >= MOST_ON_WINDOWS:
            connection.close()
            raise ConnectionAbortedError(errno.ECONNABORTED, "too many connections")
        self._accepted.add(connection)
        return connection, address


def listen(host: str, port: int) -> socket.socket:
    try:
        family = socket.AF_INET6 if ":" in host else socket.AF_INET
        listening = socket.create_server((host, port), family=family, backlog=512)
    except OSError as error:
        raise Refusal(
            f"The office cannot listen on {host} port {port}: {error.strerror}. "
            "Is it running already? Choose another with --host or --port."
        ) from None
    # Each connection inherits both. Without the first, a reply's body waits 40 ms behind its
    # headers; without the second, a link that drops in mid-request keeps its place for ever.
    listening.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
    listening.setsockopt(socket.SOL_SOCKET, socket.SO_KEEPALIVE, 1)
    if sys.platform == "win32":
        listening = _Limited(listening)
    return listening


def proxy_addresses(named: str) -> str:
    """uvicorn compares each caller's IP address with these as they stand, so a name never fits."""
    return ",".join(found for one in named.split(",") for found in _addresses(one.strip()))


def _addresses(proxy: str) -> list[str]:
    if proxy.lower() == "localhost":
        return ["127.0.0.1", "::1"]
    if proxy in ("*", ""):
        return [proxy]
    try:
        return [str(ipaddress.ip_network(proxy, strict=False))]
    except ValueError:
        try:
            return sorted({str(found[4][0]) for found in socket.getaddrinfo(proxy, None)})
        except (OSError, UnicodeError):
            raise Refusal(
                f'--behind-proxy "{one_line(proxy)}" is neither an IP address nor a name that this '
                "machine can look up. Give the address that the proxy calls from, with no port, "
                "such as 127.0.0.1."
            ) from None
