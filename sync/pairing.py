"""The single-use pairing code, and what a laptop keeps once it has been used."""

import base64
import ipaddress
import re
import zlib
from dataclasses import dataclass
from pathlib import Path
from urllib.parse import urlsplit

from pydantic import Field

from schemas.errors import Refusal
from schemas.fields import Model
from schemas.text import one_line
from sync.failures import NotPaired
from sync.files import write_whole

_PREFIX = "FA1"
SECRET_BYTES = 10


@dataclass(frozen=True)
class PairingCode:
    url: str
    station: str
    secret: str
    """In hexadecimal, as is the pin."""
    pin: str = ""
    """The SHA-256 of the office's certificate, where that is trusted instead of a CA."""

    def __str__(self) -> str:
        pin = bytes.fromhex(self.pin)
        payload = bytes.fromhex(self.secret) + bytes([len(pin)]) + pin
        payload += f"{self.station} {self.url}".encode()
        payload += zlib.crc32(payload).to_bytes(4)
        return f"{_PREFIX}-{base64.b32encode(payload).decode().rstrip('=')}"


def read_code(text: str) -> PairingCode:
    """Case, spaces, line breaks and dashes do not matter; 0 and 1 are taken for O and I."""
    letters = re.sub(r"[\s\"'-]", "", text).upper()
    try:
        digits = letters.removeprefix(_PREFIX)
        payload = base64.b32decode(digits + "=" * (-len(digits) % 8), map01="I")
        payload, check = payload[:-4], payload[-4:]
        if digits == letters or zlib.crc32(payload).to_bytes(4) != check:
            raise ValueError("check")
        end_of_pin = SECRET_BYTES + 1 + payload[SECRET_BYTES]
        station, url = payload[end_of_pin:].decode().split(" ")
    except (ValueError, IndexError):
        raise Refusal(
            f"That is not a whole pairing code. It begins {_PREFIX}- and is the last line that "
            "`fieldapp office add-station` printed: check for a missing or mistyped letter.",
            "code",
        ) from None
    pin = payload[SECRET_BYTES + 1 : end_of_pin].hex()
    return PairingCode(checked_url(url), station, payload[:SECRET_BYTES].hex(), pin)


def checked_url(url: str) -> str:
    try:
        parts = urlsplit(url.strip())
        sound = parts.scheme in ("http", "https") and parts.hostname and parts.port != 0
    except ValueError:
        sound = False
    if not sound or not re.fullmatch(r"[A-Za-z0-9._~:/%\[\]-]{1,200}", url.strip()):
        raise Refusal(
            f'"{one_line(url)}" is not an office\'s address. Write it like '
            "https://office.example.org:8420, as the camp would reach it.",
            "url",
        )
    return parts.geturl().rstrip("/")


def is_loopback(host: str) -> bool:
    try:
        return ipaddress.ip_address(host).is_loopback
    except ValueError:
        return host.lower() == "localhost"


def in_the_clear(url: str) -> bool:
    """Whether a request to `url` would leave this machine unencrypted."""
    parts = urlsplit(url)
    return parts.scheme != "https" and not is_loopback(parts.hostname or "")


class Pairing(Model):
    url: str
    station: str
    token: str = Field(repr=False)
    office: str = ""
    """The office's id, which each of its replies must carry."""
    pin: str = ""
    authority: str = ""
    """An agency's own CA certificate, as PEM."""
    private_link: bool = False
    direct: bool = False
    """Go without the proxy that the laptop is set to use, as at a camp where there is none."""

    def save(self, path: Path) -> None:
        write_whole(path, self.model_dump_json(indent=1).encode(), secret=True)


def load_pairing(path: Path) -> Pairing:
    try:
        return Pairing.model_validate_json(path.read_bytes())
    except FileNotFoundError:
        cause = "This laptop is not paired with an office"
    except ValueError:
        cause = f"{path} is damaged"
    raise NotPaired(f"{cause}. Ask the office for a code and run `fieldapp pair CODE`.")
