"""Running the office: where it listens, and with which certificate."""

import asyncio
import ssl
from dataclasses import dataclass
from pathlib import Path

import uvicorn

from fieldapp.office.access.certificate import certificate_file, own_certificate
from fieldapp.office.app import create_app
from fieldapp.office.database import Office
from fieldapp.office.jobs.background import Background
from fieldapp.office.listening import listen, proxy_addresses
from schemas.errors import Refusal
from sync.pairing import is_loopback


@dataclass(frozen=True)
class Listening:
    host: str = "127.0.0.1"
    port: int = 8420
    tls: bool | None = None
    """None: TLS beyond loopback, or once a pairing code has pinned the office's own certificate."""
    cert: Path | None = None
    key: Path | None = None
    proxy: str | None = None
    """The address or name of a proxy that ends TLS, whose X-Forwarded headers are believed."""

    def certificate(self, folder: Path) -> Path | None:
        """The certificate to serve with, or None for plain HTTP."""
        if self.key and not self.cert:
            raise Refusal("--key goes with --cert. Give both, or neither.")
        if self.cert and self.tls is False:
            raise Refusal("--cert and --no-tls contradict each other. Give one of them.")
        usual = not is_loopback(self.host) or certificate_file(folder).exists()
        wanted = (usual and not self.proxy) if self.tls is None else self.tls
        return self.cert or (own_certificate(folder) if wanted else None)


class Server:
    """Holds its port from the moment that it is made, so that `url` is true."""

    def __init__(self, office: Office, where: Listening, jobs: Background | None = None) -> None:
        self.jobs = jobs or Background(office)
        certificate = where.certificate(office.home.folder)
        config = uvicorn.Config(
            create_app(office, self.jobs),
            ssl_certfile=certificate,
            ssl_keyfile=where.key,
            proxy_headers=bool(where.proxy),
            forwarded_allow_ips=where.proxy and proxy_addresses(where.proxy),
            server_header=False,
            access_log=False,
            log_config=None,
            timeout_keep_alive=75,  # On a satellite link the next request is long in coming.
            timeout_graceful_shutdown=5,
        )
        try:
            config.load()
        except ssl.SSLError:
            raise Refusal(
                f"{certificate} is not a PEM certificate that fits its key. Give the key with "
                "--key."
            ) from None
        self._server = uvicorn.Server(config)
        self._socket = listen(where.host, where.port)
        host = f"[{where.host}]" if ":" in where.host else where.host
        self.url = f"{'https' if certificate else 'http'}://{host}:{self._socket.getsockname()[1]}"

    def run(self) -> None:
        # On Windows uvicorn would choose the proactor loop, which closes its listening socket for
        # good when a caller's link drops before it is accepted (python/cpython issue 93821).
        with self._socket, asyncio.Runner(loop_factory=asyncio.SelectorEventLoop) as runner:
            runner.run(self._server.serve([self._socket]))

    def stop(self) -> None:
        """From another thread."""
        self._server.should_exit = True
