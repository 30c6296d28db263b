"""HTTP to the office, with every way that it goes wrong put into words."""

import json
import ssl
from collections.abc import Iterator
from contextlib import suppress
from email.utils import parsedate_to_datetime
from typing import Any, Self
from urllib.parse import urlsplit

import requests
import urllib3
from requests.adapters import HTTPAdapter

from schemas.errors import Refusal
from schemas.text import one_line
from sync import wire
from sync.failures import Dropped, NotPaired, NotTheOffice, OfficeBusy, SyncFailure, Unreachable
from sync.pairing import Pairing, in_the_clear, is_loopback
from sync.proxies import past_any_proxy, proxy_for
from sync.trust import OUT_OF_DATE, WRONG_NAME, trusting

_TIMEOUTS = (20, 60)  # To connect; and of silence, which at 2,400 bit/s includes the upload.
_LONGEST_RETRY_AFTER = 6 * 3600


class _Trust(HTTPAdapter):
    """Trusts the pinned certificate alone, or else the system's CAs and the agency's own."""

    def __init__(self, pairing: Pairing) -> None:
        self._tls: dict[str, Any] = (
            {"assert_fingerprint": pairing.pin}
            if pairing.pin
            else {"ssl_context": trusting(pairing.authority)}
        )
        super().__init__()

    def build_connection_pool_key_attributes(self, *args: Any, **kwargs: Any) -> Any:
        host, pool = super().build_connection_pool_key_attributes(*args, **kwargs)
        return host, {**pool, **self._tls}


class Link:
    def __init__(self, pairing: Pairing) -> None:
        if in_the_clear(pairing.url) and not pairing.private_link:
            raise Refusal(
                f"{pairing.url} is plain HTTP, which anyone on the way can read. Ask the office "
                "for an https code; or, on a VPN or the camp's own network, pair with "
                "--private-link.",
                "code",
            )
        self._pairing = pairing
        self._session = requests.Session()
        # Every header is paid for on a satellite link.
        self._session.headers = {
            "Content-Type": wire.CONTENT_TYPE,
            "User-Agent": "fieldapp",
            "Accept-Encoding": urllib3.util.SKIP_HEADER,
        }
        self._session.trust_env = not is_loopback(urlsplit(pairing.url).hostname or "")
        if pairing.url.startswith("https"):
            self._session.mount("https://", _Trust(pairing))

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self._session.close()

    def post(self, data: bytes, path: str = wire.SYNC_PATH) -> bytes:
        try:
            return self._post(data, path)
        except (Unreachable, Dropped, NotTheOffice) as failure:
            failure.proxy = proxy_for(self._pairing.url)
            failure.direct = self._pairing.direct
            raise

    def _post(self, data: bytes, path: str) -> bytes:
        try:
            with self._session.post(
                self._pairing.url + path,
                data=data,
                auth=self._sign,  # As `auth`, or a .netrc file would replace the token.
                verify=not self._pairing.pin,
                proxies=past_any_proxy(self._pairing.url) if self._pairing.direct else {},
                allow_redirects=False,
                stream=True,
                timeout=_TIMEOUTS,
                hooks={"response": _refuse_redirect},
            ) as response:
                return _reply(response)
        except requests.RequestException as error:
            raise self._explain(error) from None

    def _sign(self, request: requests.PreparedRequest) -> requests.PreparedRequest:
        request.headers["Authorization"] = f"Bearer {self._pairing.token}"
        return request

    def _explain(self, error: requests.RequestException) -> SyncFailure:
        url, causes = self._pairing.url, list(_causes(error))
        for cause in causes:
            if isinstance(cause, ssl.SSLCertVerificationError):
                return NotTheOffice(self._distrusted(cause))
            if "Fingerprints did not match" in str(cause):
                return NotTheOffice(
                    f"{url} did not show the office's certificate, so nothing was sent. Sign in to "
                    "the hotspot if there is one. If the office changed it, ask for a new "
                    "pairing code."
                )
            if isinstance(cause, ssl.SSLError) and "WRONG_VERSION" in str(cause):
                return NotTheOffice(f"{url} does not speak TLS. The office must serve with --tls.")
        never = (
            urllib3.exceptions.ConnectTimeoutError,
            requests.exceptions.ProxyError,
            requests.exceptions.InvalidSchema,  # A SOCKS proxy.
            requests.exceptions.InvalidURL,  # The proxy's: the office's own has been checked.
        )
        if any(isinstance(cause, never) for cause in causes):
            return Unreachable(
                f"The office at {url} cannot be reached. Nothing is lost; try again when "
                "there is a link."
            )
        return Dropped(
            f"The link to {url} dropped. Nothing is lost; the next sync goes on from there."
        )

    def _distrusted(self, cause: ssl.SSLCertVerificationError) -> str:
        url = self._pairing.url
        if cause.verify_code in OUT_OF_DATE:
            return (
                f"By this laptop's clock, the certificate of {url} is out of date. Check the "
                "laptop's date and year; if they are right, the office must renew it."
            )
        if cause.verify_code in WRONG_NAME:
            way_out = "Otherwise ask the office for a code with the name that is on it."
        elif self._pairing.authority:
            way_out = (
                "The CA that was given does not vouch for it: ask the office for the one that "
                "does, with any between the two in the same file."
            )
        else:
            way_out = "For an agency's own CA, pair with --ca FILE."
        return (
            f"The certificate of {url} is not trusted ({cause.verify_message.rstrip('.')}). Sign "
            f"in to the hotspot if there is one. {way_out}"
        )


def _refuse_redirect(response: requests.Response, **_: object) -> None:
    if 300 <= response.status_code < 400:
        response.close()
        raise _not_the_office(response)


def _reply(response: requests.Response) -> bytes:
    body = bytearray()
    for chunk in response.iter_content(65_536):
        body += chunk
        if len(body) > wire.MAX_PACKED_BYTES:
            raise _not_the_office(response)
    status = response.status_code
    if status == 200 and response.headers.get("Content-Type") == wire.CONTENT_TYPE:
        return bytes(body)
    said = ""
    with suppress(ValueError, KeyError, TypeError, RecursionError):
        said = one_line(str(json.loads(body)["office_says"]))[:500]
    if status in (429, 503) and "Retry-After" in response.headers:
        seconds = _retry_after(response)
        raise OfficeBusy(f"{said or 'The office is busy.'} Try again in {seconds:,.0f} s.", seconds)
    if said:
        raise (NotPaired if status in (401, 403) else SyncFailure)(said)
    if status in (429, 500, 502, 503, 504):
        raise Dropped(
            f"The office is not answering (HTTP {status}). Nothing is lost; try again later."
        )
    raise _not_the_office(response)


def _not_the_office(response: requests.Response) -> NotTheOffice:
    return NotTheOffice(
        f"Something other than the office answered (HTTP {response.status_code}), such as a "
        "hotspot's sign-in page. Nothing counts as received. Sign in with a browser and sync again."
    )


def _retry_after(response: requests.Response) -> float:
    """Seconds; or a date, taken against the server's own, since this clock may be years out."""
    value = response.headers["Retry-After"]
    try:
        if value.strip().isdecimal():
            seconds = float(value)
        else:
            wait = parsedate_to_datetime(value) - parsedate_to_datetime(response.headers["Date"])
            seconds = wait.total_seconds()
    except (ValueError, KeyError, TypeError):
        seconds = 60
    return min(max(seconds, 0), _LONGEST_RETRY_AFTER)


def _causes(error: BaseException) -> Iterator[BaseException]:
    """requests and urllib3 wrap the real error in arguments and in `reason`."""
    yield error
    for inner in (*error.args, getattr(error, "reason", None)):
        if isinstance(inner, BaseException):
            yield from _causes(inner)
