"""Delivering the emails that are owed, by SMTP, until each has been accepted."""

import logging
import os
import smtplib
import sqlite3
import ssl
import time
from collections.abc import Iterator
from contextlib import closing, contextmanager, suppress
from dataclasses import replace
from datetime import date
from email.message import EmailMessage
from email.policy import SMTP
from email.utils import formatdate

from fieldapp.office.database import Office
from fieldapp.office.jobs.email.corrections import Edition, edition_of, last_told, note_told
from fieldapp.office.jobs.email.outbox import Mailing, mailing
from fieldapp.office.jobs.summary import listed
from fieldapp.reports.daily.formats import as_html, as_text
from fieldapp.reports.daily.report import daily_report
from fieldapp.station.error_messages import log_unexpected
from schemas.errors import Refusal
from schemas.text import one_line
from sync.entry import natural_record_id
from sync.trust import OUT_OF_DATE, WRONG_NAME, trusting

PASSWORD_VARIABLE = "FIELDAPP_SMTP_PASSWORD"
"""Not a setting, so that it is in no backup."""
FIRST_RETRY_SECONDS, _LONGEST_RETRY_SECONDS = 30, 3600
_TIMEOUT_SECONDS = 60
_AT_A_TIME = 50
_ONE = "station = :station AND day = :day AND provisional = :provisional AND recipient = :recipient"

_log = logging.getLogger(__name__)


def deliver(office: Office) -> None:
    """Try whatever is due. A failure for one recipient delays no other."""
    with office.reading() as db:
        sql = "SELECT * FROM emails WHERE sent IS NULL AND due <= ? ORDER BY tries, day LIMIT ?"
        due = db.execute(sql, (time.time(), _AT_A_TIME)).fetchall()
    if not due or not (settings := mailing(office)):
        return
    try:
        with _connected(settings) as server:
            while due:
                _deliver_one(office, settings, server, due[0])
                del due[0]
    except (OSError, UnicodeError) as error:
        _postpone(office, due, _cause(settings, error))


def send_test(settings: Mailing) -> None:
    try:
        with _connected(settings) as server:
            for recipient in settings.recipients:
                subject = "A test from the fieldapp office"
                message = _letter(settings, recipient, subject, time.time())
                message.set_content("Daily reports will come to this address.")
                server.send_message(message)
    except (OSError, UnicodeError) as error:
        raise Refusal(f"The test was not delivered: {_cause(settings, error)}") from None


def _deliver_one(
    office: Office, settings: Mailing, server: smtplib.SMTP, owed: sqlite3.Row
) -> None:
    try:
        message, edition = _report(office, settings, owed)
    except Exception as error:  # One station's error must not hold up the other emails.
        cause = str(error) if isinstance(error, Refusal) else log_unexpected(office.home, error)
        _postpone(office, [owed], cause)
        return
    try:
        if message:
            server.send_message(message)
    except (smtplib.SMTPRecipientsRefused, smtplib.SMTPDataError) as error:
        _postpone(office, [owed], _cause(settings, error))
        return
    while True:  # Until this is stored, the next round would send it again.
        try:
            with office.writing() as db:
                values = dict(owed) | {"sent": int(time.time())}
                db.execute(f"UPDATE emails SET sent = :sent WHERE {_ONE}", values)
                if edition:
                    note_told(db, owed["station"], owed["day"], owed["recipient"], edition)
            return
        except Refusal as failure:
            _log.error("%s", failure)
            time.sleep(FIRST_RETRY_SECONDS)


def _report(
    office: Office, settings: Mailing, owed: sqlite3.Row
) -> tuple[EmailMessage | None, Edition | None]:
    """No message for a provisional report that the camp's own has overtaken."""
    day = date.fromisoformat(owed["day"])
    with office.home.open(owed["station"]) as station:
        # In this order, so that a change in between is sent again and not missed.
        now, report = edition_of(station, day), daily_report(station, day)
    held = report.status.day
    told = last_told(office, owed["station"], owed["day"], owed["recipient"])
    if owed["provisional"] and not held.provisional and (held.close or not told):
        return None, None
    changes = told.changes_to(now) if told else []
    now = replace(now, corrections=told.corrections + bool(changes) if told else 0)
    if changes:
        later = " Later days' season totals move with any count." * (day < report.status.today)
        report.attention[:0] = [f"CORRECTED since it was last sent.{later}", *changes]
    if lacking := report.status.season.days_not_closed(day):
        report.attention.append(
            f"No report yet for {listed(lacking, day)}: season totals may be low."
        )
    marks = {
        "corrected": changes,
        "provisional": held.provisional,
        "made-up data": report.status.plan.made_up,
    }
    subject = ", ".join(mark for mark, applies in marks.items() if applies)
    identity = (office.id, *tuple(owed)[:3], *[now.corrections] * bool(now.corrections))
    message = _letter(
        settings, owed["recipient"], report.title + (f" ({subject})" if subject else ""), *identity
    )
    message.set_content(as_text(report))
    message.add_alternative(as_html(report), subtype="html")
    return message, now


def _letter(settings: Mailing, recipient: str, subject: str, *identity: object) -> EmailMessage:
    message = EmailMessage(SMTP.clone(cte_type="7bit"))
    message["From"], message["To"] = settings.sender, recipient
    message["Subject"], message["Date"] = one_line(subject), formatdate(localtime=True)
    # The same at every try, so that a mailbox drops the twin if only the server's reply was lost.
    domain = settings.sender.rpartition("@")[2]
    message["Message-ID"] = f"<{natural_record_id(recipient, *identity)}@{domain}>"
    message["Auto-Submitted"] = "auto-generated"
    return message


@contextmanager
def _connected(settings: Mailing) -> Iterator[smtplib.SMTP]:
    place = (settings.host, settings.port)
    if settings.security == "tls":
        server: smtplib.SMTP = smtplib.SMTP_SSL(
            *place, timeout=_TIMEOUT_SECONDS, context=trusting()
        )
    else:
        server = smtplib.SMTP(*place, timeout=_TIMEOUT_SECONDS)
    with closing(server):
        if settings.security == "starttls":
            server.starttls(context=trusting())
        if settings.user:
            server.login(settings.user, os.environ.get(PASSWORD_VARIABLE, ""))
        yield server
        with suppress(OSError):
            server.quit()


def _postpone(office: Office, failed: list[sqlite3.Row], cause: str) -> None:
    _log.warning("An email was not delivered, and will be tried again: %s", cause)
    with office.writing() as db:
        for owed in failed:
            wait = min(FIRST_RETRY_SECONDS * 2 ** min(owed["tries"], 20), _LONGEST_RETRY_SECONDS)
            db.execute(
                f"UPDATE emails SET tries = tries + 1, due = :due, failure = :failure WHERE {_ONE}",
                dict(owed) | {"due": int(time.time() + wait), "failure": cause},
            )


def _cause(settings: Mailing, error: Exception) -> str:
    match error:
        case smtplib.SMTPAuthenticationError() | UnicodeEncodeError():
            return f"{settings.host} refused the user or the password in {PASSWORD_VARIABLE}."
        case ssl.SSLCertVerificationError():
            way_out = (
                "Give --host the name that is on it"
                if error.verify_code in WRONG_NAME
                else "Check this machine's date; if it is right, the certificate must be renewed"
                if error.verify_code in OUT_OF_DATE
                else "Its CA must be among this system's, or in the file that SSL_CERT_FILE names"
            )
            cause = error.verify_message.rstrip(".")
            return f"The certificate of {settings.host} is not trusted ({cause}). {way_out}."
        case smtplib.SMTPRecipientsRefused():
            code, said = next(iter(error.recipients.values()))
        case smtplib.SMTPResponseException():
            code, said = error.smtp_code, error.smtp_error  # type: ignore[assignment]
        case _:
            cause = getattr(error, "strerror", None) or str(error)
            return f"{settings.host} port {settings.port}: {one_line(cause).rstrip('.')}."
    words = said.decode(errors="replace") if isinstance(said, bytes) else said
    return f'{settings.host} said "{code} {one_line(words)[:200]}".'
