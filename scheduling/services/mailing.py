"""Sends the messages that wait to be mailed. No transaction is open while the server is asked."""

import logging
import smtplib
import time
from contextlib import suppress
from datetime import datetime, timedelta
from email.utils import format_datetime, parseaddr
from typing import NamedTuple

from django.conf import settings
from django.core.mail import EmailMessage, get_connection
from django.core.mail.backends.base import BaseEmailBackend
from django.template.loader import render_to_string
from django.utils import timezone
from django.utils.translation import gettext as _

from scheduling.models.messages import MailServer, Message

PAUSE = timedelta(seconds=30)  # after the server has failed
CLAIM = timedelta(minutes=10)  # far longer than sending one can take; then its worker is dead
MOST_REFUSALS = 12  # of one message, with the waits between them doubling from a minute
_LONGEST_WAIT = timedelta(hours=6)
_SECONDS_A_ROUND = 4  # so that a round is over before the next is due
_FOR_GOOD = 500  # reply codes from here up do not ask for another try

logger = logging.getLogger(__name__)


class MailStatus(NamedTuple):
    is_set_up: bool
    waiting: int
    last_failure: str  # holds no recipient
    failed_at: datetime | None
    is_down: bool  # nothing has been sent since the server last failed


def status() -> MailStatus:
    server = MailServer.objects.first() or MailServer()
    waiting = Message.objects.filter(mail_due__isnull=False).count()
    return MailStatus(
        is_set_up=settings.MAIL_IS_SET_UP,
        waiting=waiting,
        last_failure=server.failure,
        failed_at=server.failed_at,
        is_down=bool(waiting and server.paused_until),
    )


def send_waiting() -> None:
    """Any number of workers may call this at once. What is left over goes in the next round."""
    is_paused = MailServer.objects.filter(paused_until__gt=timezone.now())
    if not settings.MAIL_IS_SET_UP or is_paused.exists():
        return
    connection, ends = get_connection(), time.monotonic() + _SECONDS_A_ROUND
    try:
        while time.monotonic() < ends and (message := _claim()):
            if not _send(message, connection):
                break
    finally:
        with suppress(OSError):
            connection.close()


def _claim() -> Message | None:
    while True:
        now = timezone.now()
        due = Message.objects.filter(mail_due__lte=now)
        message = due.select_related("to", "about").order_by("mail_due", "pk").first()
        if message is None or due.filter(pk=message.pk).update(mail_due=now + CLAIM):
            return message


def _send(message: Message, connection: BaseEmailBackend) -> bool:
    """Returns whether the server is fit for the next one."""
    if not (message.to.is_active and message.to.email):
        _put_back(message, due=None)
        return True
    try:
        connection.open()
    except (OSError, ValueError) as error:  # smtplib's own errors are OSErrors
        _put_back(message, due=message.mail_due)  # in its place, so that changes arrive in order
        _pause(error)
        return False
    try:
        connection.send_messages([_mail(message)])
    except smtplib.SMTPRecipientsRefused as refusal:
        _postpone(message, code=max(code for code, _words in refusal.recipients.values()))
    except smtplib.SMTPDataError as refusal:
        _postpone(message, code=refusal.smtp_code)
    except ValueError:
        _postpone(message, code=None)
    except OSError as error:
        _put_back(message, due=timezone.now())  # last, in case it is what the server cannot bear
        _pause(error)
        return False
    else:
        Message.objects.filter(pk=message.pk).update(mail_due=None, mailed_at=timezone.now())
        MailServer.objects.exclude(paused_until=None).update(paused_until=None)
    return True


def _put_back(message: Message, *, due: datetime | None) -> None:
    """Unless she has turned its topic off meanwhile."""
    waiting = Message.objects.filter(pk=message.pk, mail_due__isnull=False)
    waiting.update(mail_due=due, mail_refusals=message.mail_refusals)


def _postpone(message: Message, *, code: int | None) -> None:
    message.mail_refusals = min(message.mail_refusals + 1, MOST_REFUSALS)
    wait = min(timedelta(minutes=2 ** (message.mail_refusals - 1)), _LONGEST_WAIT)
    gives_up = (code or 0) >= _FOR_GOOD and message.mail_refusals == MOST_REFUSALS
    _put_back(message, due=None if gives_up else timezone.now() + wait)
    # Not the server's own words, which tend to repeat the address.
    if code is None:
        _note_failure(_("One message has a bad address. Check EMAIL_FROM and the account’s."))
    else:
        _note_failure(_("One message was refused, with code {code}.").format(code=code))


def _pause(error: Exception) -> None:
    text = _("The mail server failed: {error}").format(error=error)
    _note_failure(text, paused_until=timezone.now() + PAUSE)


def _note_failure(text: str, *, paused_until: datetime | None = None) -> None:
    logger.warning("Mail was not sent. The status page says why.")
    facts = {"failure": text[:200], "failed_at": timezone.now(), "paused_until": paused_until}
    MailServer.objects.update_or_create(id=1, defaults=facts)


def _mail(message: Message) -> EmailMessage:
    domain = parseaddr(settings.DEFAULT_FROM_EMAIL)[1].rpartition("@")[2]
    stamp = f"{message.created_at:%Y%m%d%H%M%S%f}.{message.pk}"
    return EmailMessage(
        subject=" ".join(str(message).split()),
        body=render_to_string("messages/mail.txt", {"message": message, "site": settings.SITE_URL}),
        to=[message.to.email],
        headers={
            # The same on every try, so a mailbox can drop a copy from a worker that died mid-send.
            "Message-ID": f"<{stamp}@{domain}>",
            "Date": format_datetime(message.created_at),
            "Auto-Submitted": "auto-generated",
        },
    )
