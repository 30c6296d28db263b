"""A camp and its office: pairing, syncing and bundles."""

import secrets
import socket
import ssl
import time
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path

from fieldapp.station import clock
from fieldapp.station.home import Home
from fieldapp.station.plan.editions import EDITION
from schemas.errors import Refusal
from schemas.text import one_line
from sync import wire
from sync.bundle import merge_bundle, read_bundle
from sync.client import Progress, Sync
from sync.contact import Contact, note_contact
from sync.failures import NotPaired, NotTheOffice
from sync.link import Link
from sync.log import Log
from sync.pairing import Pairing, load_pairing, read_code
from sync.proxies import proxy_for

_REST_SECONDS = 0.5


def pair(
    home: Home,
    text: str,
    private_link: bool = False,
    authority: Path | None = None,
    direct: bool = False,
) -> Pairing:
    """Use a pairing code. An empty folder gets an empty log, which the first sync fills."""
    code = read_code(text)
    home.station_file(code.station)  # Refuses what cannot be an id.
    if home.camp_file.exists():
        with Log(home.camp_file) as log:
            _same_station(log, code.station)
    pairing = Pairing(
        url=code.url,
        station=code.station,
        token=secrets.token_urlsafe(16),
        pin="" if authority else code.pin,
        authority=_read_authority(authority) if authority else "",
        private_link=private_link,
        direct=direct,
    )
    # The token is kept before it is offered, so that a lost reply does not waste the code.
    pending = home.pairing_file.with_name(f"pairing-{code.secret[:4]}.tmp")
    with suppress(NotPaired):
        pairing = pairing.model_copy(update={"token": load_pairing(pending).token})
    request = wire.PairRequest(
        station=code.station,
        secret=code.secret,
        token=pairing.token,
        name=one_line(socket.gethostname())[:60],
    )
    with Link(pairing) as link:
        home.folder.mkdir(parents=True, exist_ok=True)
        pairing.save(pending)
        try:
            reply, _ = wire.unpack(link.post(wire.pack(request), wire.PAIR_PATH), wire.PairReply)
        except wire.Malformed as malformed:
            raise NotTheOffice(f"The reply was not the office's. {malformed} Try again.") from None
        except NotPaired:
            pending.unlink()
            raise
    with Log.create(home.camp_file, code.station) as log, log.writing():
        log.remember("cursor", 0)
        note_contact(log, Contact())
    pairing = pairing.model_copy(update={"office": reply.office})
    pairing.save(home.pairing_file)
    pending.unlink()
    return pairing


def go_direct(home: Home, direct: bool | None = None) -> str:
    """From now on go without the laptop's proxy, or through it; with None, the other way."""
    pairing = load_pairing(home.pairing_file)
    direct = not pairing.direct if direct is None else direct
    pairing.model_copy(update={"direct": direct}).save(home.pairing_file)
    proxy = proxy_for(pairing.url)
    named = f"the proxy {proxy}" if proxy else "a proxy, if this laptop is given one"
    return f"From now on syncs go {'without' if direct else 'through'} {named}."


def sync_now(
    home: Home,
    on_progress: Callable[[Progress], object] = lambda _: None,
    sleep: Callable[[float], None] = time.sleep,
) -> Progress:
    """Opens the log for itself, so that it can run in any thread."""
    pairing = load_pairing(home.pairing_file)
    with Log.create(home.camp_file, pairing.station) as log:
        _same_station(log, pairing.station)

        def spare_the_tally() -> bool:
            # Even from another process a sync shares the file's one lock with the keys. At full
            # speed their 95th percentile was 5 times the benchmark's baseline. A sync seals the
            # drafts when it begins, so a draft means that fish have been keyed since.
            if tallying := bool(log.drafts()):
                sleep(_REST_SECONDS)
            return tallying

        with Link(pairing) as link:
            return Sync(
                log,
                link.post,
                pairing.office,
                on_progress,
                clock.system_time,
                sleep,
                spare_the_tally,
                EDITION,
            ).run()


def office_clock_ahead(home: Home) -> int:
    """Proves the pairing by one request that carries no entry either way. Returns seconds."""
    pairing = load_pairing(home.pairing_file)
    request = wire.Request(
        station=pairing.station,
        nonce=secrets.token_hex(4),
        digest="0" * 32,
        clock=int(clock.system_time()),
        cursor=2**53,  # Past everything that the office holds.
        edition=EDITION,
    )
    with Link(pairing) as link:
        reply, _ = wire.unpack(link.post(wire.pack(request)), wire.Reply)
    if (reply.office, reply.nonce) != (pairing.office, request.nonce):
        raise NotTheOffice(f"Another office answers at {pairing.url}. Ask for a new pairing code.")
    return reply.clock - int(clock.system_time())


def take_bundle(home: Home, file: Path) -> tuple[int, int]:
    """Read a bundle at camp, also into an empty folder: its entries, and how many were new."""
    label, entries = read_bundle(file)
    home.station_file(label.station)  # Refuses what cannot be an id.
    with Log.create(home.camp_file, label.station) as log:
        return len(entries), merge_bundle(log, label, entries, at_office=False)


def _same_station(log: Log, paired: str) -> None:
    if log.station != paired:
        raise NotPaired(
            f'This laptop holds the station "{log.station}", but the pairing is for "{paired}". '
            f"Nothing was merged. Ask the office for a code for {log.station}.",
            "code",
        )


def _read_authority(path: Path) -> str:
    data = path.read_bytes()
    try:
        pem = data.decode("utf-8-sig") if b"-----BEGIN" in data else ssl.DER_cert_to_PEM_cert(data)
        pem = pem[pem.index("-----BEGIN") :].encode("ascii", "ignore").decode()
        ssl.SSLContext(ssl.PROTOCOL_TLS_CLIENT).load_verify_locations(cadata=pem)
    except (ssl.SSLError, ValueError):
        raise Refusal(f"{path} is not a CA certificate in PEM or DER form.", "ca") from None
    return pem
