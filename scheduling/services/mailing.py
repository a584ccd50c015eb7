"""Sends the messages that wait to be mailed. No transaction is open while the server is asked."""

import logging
import smtplib
import time
from contextlib import suppress
from datetime import datetime, timedelta
from email.utils import parseaddr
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
_SECONDS_A_ROUND = 8  # so that a round is over before the next is due
_FOR_GOOD = 500  # reply codes from here up do not ask for another try

logger = logging.getLogger(__name__)


class MailStatus(NamedTuple):
    is_set_up: bool
    waiting: int
    last_failure: str  # holds no address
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
    row = Message.objects.filter(pk=message.pk, mail_due__isnull=False)
    if not (message.to.is_active and message.to.email):
        row.update(mail_due=None)
        return True
    try:
        connection.open()
        connection.send_messages([_mail(message)])
    except (smtplib.SMTPRecipientsRefused, smtplib.SMTPDataError, ValueError) as refusal:
        code, refusals = _reply_code(refusal), min(message.mail_refusals + 1, MOST_REFUSALS)
        wait = min(timedelta(minutes=2 ** (refusals - 1)), _LONGEST_WAIT)
        gives_up = code >= _FOR_GOOD and refusals == MOST_REFUSALS
        row.update(mail_refusals=refusals, mail_due=None if gives_up else timezone.now() + wait)
        # Not the server's own words, which tend to repeat the address.
        _note_failure(_("One message was refused, with code {code}.").format(code=code))
    except OSError as error:  # smtplib's other errors are among these
        # To the back of the queue, in case it is this message that the server cannot bear.
        row.update(mail_due=timezone.now())
        text = _("The mail server failed: {error}").format(error=error)
        _note_failure(text, paused_until=timezone.now() + PAUSE)
        return False
    else:
        Message.objects.filter(pk=message.pk).update(mail_due=None, mailed_at=timezone.now())
        MailServer.objects.exclude(paused_until=None).update(paused_until=None)
    return True


def _reply_code(refusal: Exception) -> int:
    if isinstance(refusal, smtplib.SMTPRecipientsRefused):
        return max(code for code, _words in refusal.recipients.values())
    if isinstance(refusal, smtplib.SMTPDataError):
        return refusal.smtp_code
    return 553  # what a server says of an address that cannot be written


def _note_failure(text: str, *, paused_until: datetime | None = None) -> None:
    logger.warning("Mail was not sent. %s", text)
    facts = {"failure": text[:200], "failed_at": timezone.now(), "paused_until": paused_until}
    MailServer.objects.update_or_create(id=1, defaults=facts)


def _mail(message: Message) -> EmailMessage:
    domain = parseaddr(settings.DEFAULT_FROM_EMAIL)[1].rpartition("@")[2]
    stamp = f"{message.created_at:%Y%m%d%H%M%S%f}.{message.pk}"
    return EmailMessage(
        subject=" ".join(str(message).split()),
        body=render_to_string("messages/mail.txt", {"message": message, "site": settings.SITE_URL}),
        to=[message.to.email],
        # The same on every try, so a mailbox can drop the copy from a worker that died mid-send.
        headers={"Message-ID": f"<{stamp}@{domain}>", "Auto-Submitted": "auto-generated"},
    )
