"""Daily reports by email, against a real SMTP server on loopback."""

import email
import email.policy
import socket
import ssl
from datetime import UTC, datetime, timedelta

import pytest
from aiosmtpd.controller import Controller
from aiosmtpd.smtp import AuthResult
from cryptography import x509
from cryptography.hazmat.primitives import hashes, serialization
from cryptography.hazmat.primitives.asymmetric import ec

from fieldapp.office.arrivals import note_arrivals
from fieldapp.office.database import Office
from fieldapp.office.inbox import receive_text
from fieldapp.office.jobs import background
from fieldapp.office.jobs.email import delivery, outbox
from fieldapp.reports.daily.report import daily_report
from fieldapp.station.entering import recording
from fieldapp.station.home import Home
from fieldapp.station.link import office_link, phoning
from fieldapp.station.plan.plan_file import read_plan
from fieldapp.station.plan.planning import start_station
from schemas.errors import Refusal
from schemas.records import Age, Count, Phoned
from tests.processes import eventually
from tests.stories import close, closed_day, count, june
from tests.sync.test_access import agency_certificates
from tests.windows import strict_certificates

BOSS, BIOLOGIST = "boss@example.org", "biologist@example.org"


class Mailbox:
    def __init__(self):
        self.messages, self.full, self._server = [], set(), None
        with socket.create_server(("127.0.0.1", 0)) as probe:
            self.port = probe.getsockname()[1]

    def start(self, **options):
        self._server = Controller(self, "127.0.0.1", self.port, ready_timeout=60, **options)
        self._server.start()

    def stop(self):
        if self._server:
            self._server.stop()

    def settings(self, *recipients, **more):
        given = {"host": "127.0.0.1", "port": self.port, "security": "none"} | more
        return outbox.changed_mailing(
            None, sender="weirs@example.org", recipients=recipients, **given
        )

    async def handle_RCPT(self, server, session, envelope, address, options):
        if address in self.full:
            return "452 Mailbox full"
        envelope.rcpt_tos.append(address)
        return "250 OK"

    async def handle_DATA(self, server, session, envelope):
        self.messages.append(
            email.message_from_bytes(envelope.content, policy=email.policy.default)
        )
        return "250 OK"

    @property
    def subjects(self):
        return [message["Subject"].partition("for ")[2] for message in self.messages]


@pytest.fixture
def mailbox():
    box = Mailbox()
    yield box
    box.stop()


@pytest.fixture
def quiet(clock, tmp_path):
    """An office that is not being served, its Deshka station, and a round of its post."""
    office = Office(Home(tmp_path / "quiet"), create=True)
    with start_station(office.home.station_file("deshka"), read_plan("deshka"), "OF") as ours:

        def post():
            note_arrivals(office, "deshka")
            outbox.queue_reports(office, ours)
            delivery.deliver(office)

        yield office, ours, post


def test_synced_report_is_retried_until_the_server_is_up_and_comes_once(
    clock, served, station, home, viewer, mailbox, monkeypatch
):
    monkeypatch.setattr(background, "EMAIL_SECONDS", 0.05)
    monkeypatch.setattr(delivery, "FIRST_RETRY_SECONDS", 0)
    outbox.set_mailing(served.office, mailbox.settings(BOSS))
    served.stop()
    served.start()
    served.pair(home)
    closed_day(station, june(18), 157)
    office_link.sync_now(home)
    eventually(lambda: "1 report not delivered yet" in viewer.get("/").words)
    served.stop()
    served.start()
    mailbox.start()
    eventually(lambda: mailbox.messages)

    close(station, june(18), "partial")
    closed_day(station, june(19), 20)
    office_link.sync_now(home)
    eventually(lambda: len(mailbox.messages) > 2)
    served.stop()
    assert sorted(mailbox.subjects) == [
        "Mon 19 Jun 2023",
        "Sun 18 Jun 2023",
        "Sun 18 Jun 2023 (corrected)",
    ]
    for kind in ("plain", "html"):
        assert "157" in mailbox.messages[0].get_body((kind,)).get_content()


def test_full_mailbox_waits_its_turn_and_delays_no_other(quiet, mailbox):
    office, ours, post = quiet
    mailbox.start()
    mailbox.full = {BIOLOGIST}
    outbox.set_mailing(office, mailbox.settings(BIOLOGIST, BOSS))
    closed_day(ours, june(19), 5)
    post()
    assert "452 Mailbox full" in outbox.undelivered(office)["deshka"]
    mailbox.full = set()
    post()
    assert [message["To"] for message in mailbox.messages] == [BOSS]
    with office.writing() as db:
        db.execute("UPDATE emails SET due = due - ?", (delivery.FIRST_RETRY_SECONDS,))
    post()
    assert [message["To"] for message in mailbox.messages] == [BOSS, BIOLOGIST]
    assert outbox.undelivered(office) == {}


def test_history_and_open_days_are_not_mailed_and_a_gap_is_pointed_out(quiet, mailbox):
    office, ours, post = quiet
    mailbox.start()
    closed_day(ours, june(17), 5)
    outbox.set_mailing(office, mailbox.settings(BOSS))
    closed_day(ours, june(19).replace(year=2022), 5)
    closed_day(ours, june(19), 5)
    count(ours, june(20), 5)
    post()
    assert mailbox.subjects == ["Mon 19 Jun 2023"]
    assert "No report yet for 18 Jun" in mailbox.messages[0].get_body(("plain",)).get_content()


def test_provisional_report_is_followed_by_the_camps_own(quiet, station, mailbox):
    office, ours, post = quiet
    mailbox.start()
    outbox.set_mailing(office, mailbox.settings(BOSS))
    closed_day(station, june(19), 157)
    receive_text(office, daily_report(station, june(19)).as_messages()[0], "OF")
    post()
    ours.log.merge(station.log.entries(), sent=True)
    outbox.queue_reports(office, ours)
    delivery.deliver(office)
    assert len(mailbox.messages) == 1  # The sync has not finished.
    post()
    post()
    assert mailbox.subjects == ["Mon 19 Jun 2023 (provisional)", "Mon 19 Jun 2023"]


def localhost_certificate(path):
    key, now = ec.generate_private_key(ec.SECP256R1()), datetime.now(UTC)
    name = x509.Name([x509.NameAttribute(x509.NameOID.COMMON_NAME, "localhost")])
    day, pem = timedelta(days=1), serialization.Encoding.PEM
    made = x509.CertificateBuilder(name, name, key.public_key(), 1, now - day, now + day)
    made = made.add_extension(x509.SubjectAlternativeName([x509.DNSName("localhost")]), False)
    private = key.private_bytes(
        pem, serialization.PrivateFormat.PKCS8, serialization.NoEncryption()
    )
    path.write_bytes(private + made.sign(key, hashes.SHA256()).public_bytes(pem))
    context = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
    context.load_cert_chain(path)
    return context


@pytest.mark.filterwarnings("ignore:Session.login_data", "ignore:Requiring AUTH")
@pytest.mark.parametrize("security", ["starttls", "tls"])
def test_password_goes_only_to_a_trusted_server(mailbox, tmp_path, monkeypatch, security):
    context = localhost_certificate(tmp_path / "smtp.pem")
    mailbox.start(
        **{"tls_context" if security == "starttls" else "ssl_context": context},
        auth_required=True,
        auth_require_tls=security == "starttls",
        authenticator=lambda *given: AuthResult(
            success=given[-1].password == b"sesame", handled=False
        ),
    )
    settings = mailbox.settings(BOSS, host="localhost", security=security, user="weirs")
    with pytest.raises(Refusal, match="certificate"):
        delivery.send_test(settings)
    monkeypatch.setenv("SSL_CERT_FILE", str(tmp_path / "smtp.pem"))
    with pytest.raises(Refusal, match="FIELDAPP_SMTP_PASSWORD"):
        delivery.send_test(settings)
    monkeypatch.setenv("FIELDAPP_SMTP_PASSWORD", "sesame")
    delivery.send_test(settings)
    assert len(mailbox.messages) == 1


@pytest.mark.parametrize("security", ["starttls", "tls"])
def test_ordinary_ca_will_do_on_a_strict_python(mailbox, tmp_path, monkeypatch, security):
    strict_certificates(monkeypatch)
    context = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
    context.load_cert_chain(*agency_certificates(tmp_path, -1, key_usage=False)[1::2])
    mailbox.start(**{"tls_context" if security == "starttls" else "ssl_context": context})
    settings = mailbox.settings(BOSS, security=security)
    with pytest.raises(Refusal, match="the file that SSL_CERT_FILE names"):
        delivery.send_test(settings)
    monkeypatch.setenv("SSL_CERT_FILE", str(tmp_path / "ca.pem"))
    with pytest.raises(Refusal, match="Give --host the name that is on it"):
        delivery.send_test(mailbox.settings(BOSS, host="localhost", security=security))
    delivery.send_test(settings)
    assert len(mailbox.messages) == 1


def test_command_sets_tests_and_stops_it(fieldapp, home, mailbox):
    office = Office(home, create=True)
    mailbox.start()
    server = ("--host", "127.0.0.1", "--port", mailbox.port, "--security", "none", "--from", BOSS)
    assert "not one email address" in fieldapp.refused("office", "email", *server, "--to", "a b")
    assert (
        "accepted the test" in fieldapp("office", "email", *server, "--to", BOSS, "--test").stdout
    )
    assert (outbox.mailing(office).recipients, len(mailbox.messages)) == ((BOSS,), 1)
    assert fieldapp("office", "email", "--off").stdout == "Email is off.\n"


def test_corrected_report_goes_again_marked_with_what_changed(quiet, mailbox):
    office, ours, post = quiet
    mailbox.start()
    outbox.set_mailing(office, mailbox.settings(BOSS))
    closed_day(ours, june(18), 330)
    post()
    for n in (33, 34):
        (wrong,) = ours.day(june(18)).of(Count)
        recording.correct(ours, wrong, wrong.body.changed(n=n), "misread")
        post()
    recording.record(ours, Age(sample="any", age="1.3"), june(18))
    post()
    assert mailbox.subjects == ["Sun 18 Jun 2023", *["Sun 18 Jun 2023 (corrected)"] * 2]
    texts = [message.get_body(("plain",)).get_content() for message in mailbox.messages]
    assert "Chinook count was 330, and is now 33." in texts[1]
    assert "Chinook count was 33, and is now 34." in texts[2]
    assert len({message["Message-ID"] for message in mailbox.messages}) == 3


def test_report_that_was_sent_with_no_note_of_its_figures_is_corrected_too(quiet, mailbox):
    office, ours, post = quiet
    mailbox.start()
    outbox.set_mailing(office, mailbox.settings(BOSS))
    closed_day(ours, june(18), 330)
    closed_day(ours, june(19), 5)
    post()
    with office.writing() as db:
        db.execute("DELETE FROM emailed")
    count(ours, june(18), 2, "coho")
    post()
    assert mailbox.subjects[2:] == ["Sun 18 Jun 2023 (corrected)"]


def test_phoned_report_its_correction_and_the_camps_own_each_go_once(quiet, mailbox):
    office, ours, post = quiet
    mailbox.start()
    outbox.set_mailing(office, mailbox.settings(BOSS))
    for n in (10, 100):
        report = Phoned(status="complete", counts={"chinook": n})
        phoning.take_down(ours, june(18), report, phoning.version(ours.day(june(18))))
        post()
    closed_day(ours, june(18), 100)
    post()
    post()
    marks = [subject.removeprefix("Sun 18 Jun 2023") for subject in mailbox.subjects]
    assert marks == [" (provisional)", " (corrected, provisional)", ""]
