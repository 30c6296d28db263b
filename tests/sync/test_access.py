import socket
import zlib
from datetime import UTC, datetime, timedelta
from ipaddress import ip_address

import pytest
import requests
from cryptography import x509
from cryptography.hazmat.primitives import hashes, serialization
from cryptography.hazmat.primitives.asymmetric import ec

from fieldapp.office.access import laptops
from fieldapp.office.access.certificate import fingerprint
from fieldapp.office.database import Office
from fieldapp.office.serving import Listening
from fieldapp.station.link import backups, office_link
from schemas.errors import Refusal
from sync import wire
from sync.bundle import pack_bundle
from sync.failures import NotPaired, NotTheOffice
from sync.link import Link
from sync.pairing import Pairing, PairingCode, in_the_clear, load_pairing, read_code
from tests.processes import RunningOffice, eventually
from tests.stories import closed_day, count, june
from tests.windows import strict_certificates


def post(world, data, token=None, path=wire.SYNC_PATH):
    token = token or load_pairing(world.laptop.home.pairing_file).token
    with requests.Session() as session:
        session.trust_env = False
        return session.post(
            world.office.url + path, data, headers={"Authorization": f"Bearer {token}"}
        )


def test_code_works_once_and_a_revoked_laptop_is_told_and_loses_nothing(own_world):
    world = own_world
    code = world.office.code(world.id)
    office_link.pair(world.new_laptop("second").home, code)
    with pytest.raises(NotPaired, match="has been used"):
        office_link.pair(world.new_laptop("third").home, code)
    number = world.office.command("office", "laptops").stdout.split()[0]
    world.office.command("office", "revoke", number)
    count(world.camp, june(20), 157)
    with pytest.raises(NotPaired, match="revoked"):
        world.laptop.sync()
    world.new_laptop("second").sync()
    world.laptop.pair().sync()
    world.agree()


def test_code_runs_out_after_30_days(clock, tmp_path):
    office = Office(RunningOffice(tmp_path).home, create=True)
    code = laptops.add_station(office, "deshka", "http://127.0.0.1:1")
    request = wire.PairRequest(station="deshka", secret=code.secret, token="t" * 22, name="")
    clock.seconds += 31 * 86_400
    assert not laptops.pair(office, request)
    clock.seconds -= 2 * 86_400
    assert laptops.pair(office, request)


def test_code_forgives_case_and_line_breaks_but_not_a_wrong_letter():
    code = PairingCode("https://127.0.0.1:8420", "deshka", "ab" * 10, "cd" * 32)
    text = str(code)
    assert read_code(f" {text[:70].lower()}\n{text[70:]} ") == code
    with pytest.raises(Refusal, match="not a whole pairing code"):
        read_code(text[:30] + ("A" if text[30] != "A" else "B") + text[31:])


def test_token_is_in_no_file_but_the_laptops_own(world):
    closed_day(world.camp, june(20), 157)
    world.laptop.sync()
    backups.back_up_camp(world.camp.log, world.laptop.home.backups)
    eventually((world.office.home.folder / "reports" / world.id / "2023-06-20.txt").exists)
    token = load_pairing(world.laptop.home.pairing_file).token.encode()
    theirs = [
        world.office.home.office_file,
        world.office.output,
        *(world.office.home.folder / "reports" / world.id).glob("2023*"),
    ]
    files = [path for path in (*world.laptop.home.folder.rglob("*"), *theirs) if path.is_file()]
    assert [path.name for path in files if token in path.read_bytes()] == ["pairing.json"]
    assert token not in zlib.decompress(
        pack_bundle(world.camp.log, from_office=False)[0].partition(b"\n")[2]
    )


@pytest.mark.parametrize(
    ("body", "status", "cause"),
    [
        (lambda: b"x" * (wire.MAX_PACKED_BYTES + 1), 413, "over 4,194,304 bytes"),
        (lambda: iter([b"x" * 2**20] * 5), 413, "over 4,194,304 bytes"),
        (lambda: zlib.compress(b" " * 40_000_000), 413, "unpacks to more than"),
        (lambda: zlib.compress(b"{}" + b"\n1" * 20_001), 413, "20,000 entries"),
        (lambda: zlib.compress(b"{}\n" + b"1" * 40_000), 413, "an entry of more than"),
        (lambda: zlib.compress(b"[" * 100_000), 400, "nested more than 16"),
        (lambda: zlib.compress(b'{"station": 5}'), 400, "header is not valid"),
        (lambda: b"hello", 400, "damaged"),
    ],
)
def test_request_past_a_limit_is_refused(world, body, status, cause):
    reply = post(world, body())
    assert reply.status_code == status
    assert cause in reply.json()["office_says"]
    world.agree()


def test_failed_attempts_are_throttled_but_a_good_token_is_not(own_world):
    replies = [post(own_world, b"", "wrong") for _ in range(11)]
    assert [reply.status_code for reply in replies] == [401] * 10 + [429]
    assert 0 < int(replies[-1].headers["Retry-After"]) <= 60
    assert post(own_world, b"", path=wire.PAIR_PATH).status_code == 429
    own_world.laptop.sync()


def test_plain_http_beyond_loopback_is_refused_without_connecting(home, monkeypatch):
    def no_network(*_, **__):
        raise AssertionError("it tried the network")

    monkeypatch.setattr(socket, "getaddrinfo", no_network)
    monkeypatch.setattr(socket.socket, "connect", no_network)
    url = "http://office.invalid:8420"
    with pytest.raises(Refusal, match="--private-link"):
        office_link.pair(home, str(PairingCode(url, "deshka", "ab" * 10)))
    with Link(Pairing(url=url, station="deshka", token="t", private_link=True)):
        assert not home.folder.exists()


@pytest.mark.parametrize(
    ("url", "clear"),
    [
        ("http://127.0.0.1:1", False),
        ("http://localhost", False),
        ("http://[::1]:1", False),
        ("https://office.invalid", False),
        ("http://localhost.invalid", True),
        ("http://127.0.0.1.invalid", True),
    ],
)
def test_what_counts_as_in_the_clear(url, clear):
    assert in_the_clear(url) is clear


def test_office_beyond_loopback_serves_tls_unless_told_otherwise(tmp_path):
    assert Listening().certificate(tmp_path) is None
    assert Listening(host="0.0.0.0").certificate(tmp_path).exists()
    assert Listening(host="0.0.0.0", proxy="127.0.0.1").certificate(tmp_path) is None
    assert Listening(host="0.0.0.0", tls=False).certificate(tmp_path) is None


def test_offices_own_certificate_is_pinned_and_no_other_will_do(fieldapp, station, home, tmp_path):
    with RunningOffice(tmp_path / "office") as office:
        office.start("--tls")
        fieldapp(
            "pair", office.command("office", "add-station", "deshka", "--url", office.url).stdout
        )
        assert fieldapp("sync").stderr == ""
        office.kill()
        (office.home.folder / "office-certificate.pem").unlink()
        office.start("--tls")
        with pytest.raises(NotTheOffice, match="did not show the office's certificate"):
            office_link.sync_now(home)


def agency_certificates(folder, days_from_now, key_usage=True):
    """A made-up CA, and its certificate for 127.0.0.1 that is valid for ten days from some day."""
    keys = [ec.generate_private_key(ec.SECP256R1()) for _ in range(2)]
    names = [
        x509.Name([x509.NameAttribute(x509.NameOID.COMMON_NAME, n)])
        for n in ("Made-up CA", "office")
    ]
    pem = serialization.Encoding.PEM
    for n, (file, start) in enumerate((("ca.pem", -1), ("office.pem", days_from_now))):
        begins = datetime.now(UTC) + timedelta(days=start)
        builder = x509.CertificateBuilder(
            names[0], names[n], keys[n].public_key(), n + 1, begins, begins + timedelta(days=10)
        )
        for extension, critical in (
            (x509.BasicConstraints(ca=not n, path_length=None), True),
            (x509.KeyUsage(True, False, False, False, False, not n, False, False, False), True),
            (x509.SubjectKeyIdentifier.from_public_key(keys[n].public_key()), False),
            (x509.AuthorityKeyIdentifier.from_issuer_public_key(keys[0].public_key()), False),
            (x509.SubjectAlternativeName([x509.IPAddress(ip_address("127.0.0.1"))]), False),
        ):
            if key_usage or not isinstance(extension, x509.KeyUsage):
                builder = builder.add_extension(extension, critical)
        (folder / file).write_bytes(builder.sign(keys[0], hashes.SHA256()).public_bytes(pem))
    key = keys[1].private_bytes(
        pem, serialization.PrivateFormat.PKCS8, serialization.NoEncryption()
    )
    (folder / "office.key").write_bytes(key)
    return "--cert", folder / "office.pem", "--key", folder / "office.key"


def test_agencys_own_ca_is_trusted_once_it_is_given(station, home, tmp_path):
    with RunningOffice(tmp_path / "office") as office:
        office.start(*agency_certificates(tmp_path, -1))
        with pytest.raises(NotTheOffice, match="--ca FILE"):
            office_link.pair(home, office.code())
        office_link.pair(home, office.code(), authority=tmp_path / "ca.pem")
        office_link.sync_now(home)
    assert station.unsent() == 0


def test_ordinary_ca_will_do_on_a_strict_python_and_another_will_not(home, tmp_path, monkeypatch):
    strict_certificates(monkeypatch)
    (other := tmp_path / "other").mkdir()
    agency_certificates(other, -1)
    with RunningOffice(tmp_path / "office") as office:
        office.start(*agency_certificates(tmp_path, -1, key_usage=False))
        with pytest.raises(NotTheOffice, match="The CA that was given does not vouch") as failure:
            office_link.pair(home, office.code(), authority=other / "ca.pem")
        assert "--ca" not in str(failure.value)
        by_name = office.code(url=office.url.replace("127.0.0.1", "localhost"))
        with pytest.raises(NotTheOffice, match="a code with the name that is on it"):
            office_link.pair(home, by_name, authority=tmp_path / "ca.pem")
        office_link.pair(home, office.code(), authority=tmp_path / "ca.pem")
        office_link.sync_now(home)


def test_wrong_clock_is_named_under_a_ca_and_does_not_matter_to_a_pin(station, home, tmp_path):
    with RunningOffice(tmp_path / "office") as office:
        office.start(*agency_certificates(tmp_path, 900))  # As it looks to a clock years behind.
        with pytest.raises(NotTheOffice, match="By this laptop's clock"):
            office_link.pair(home, office.code(), authority=tmp_path / "ca.pem")
        office_link.pair(home, office.code(pin=fingerprint(tmp_path / "office.pem")))
        office_link.sync_now(home)
    assert station.unsent() == 0
