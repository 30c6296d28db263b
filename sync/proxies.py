"""The proxy that this laptop's settings put between it and the office."""

import re
from urllib.parse import urlsplit

from requests.utils import get_environ_proxies, select_proxy

from schemas.text import one_line
from sync.pairing import is_loopback


def proxy_for(url: str) -> str:
    """Its host and port, never its password; or nothing.

    It comes from HTTPS_PROXY and the like, else from Windows' registry or macOS's settings.
    """
    if is_loopback(urlsplit(url).hostname or ""):
        return ""
    proxy = select_proxy(url, get_environ_proxies(url)) or ""
    return one_line(re.sub(r"^.*@|^\w+://", "", proxy)).rstrip("/")


def past_any_proxy(url: str) -> dict[str, str]:
    """For requests' `proxies`, where an entry for one host stands before all the laptop's own."""
    parts = urlsplit(url)
    return {f"{parts.scheme}://{parts.hostname}": ""}
