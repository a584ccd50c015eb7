"""Hands one mail to the server. Touches no table."""

import smtplib
from contextlib import suppress

from django.conf import settings
from django.core.mail import EmailMessage
from django.core.mail.backends.base import BaseEmailBackend
from django.core.mail.message import forbid_multi_line_headers, sanitize_address

from nsp_web.smtp import Interrupted
from scheduling.services.messages.mail.advice import BadSender, Unanswered

FAILURES = (OSError, ValueError)  # smtplib's and ssl's own errors are OSErrors


def connect(connection: BaseEmailBackend) -> None:
    try:
        forbid_multi_line_headers("From", settings.DEFAULT_FROM_EMAIL, "utf-8")
        sanitize_address(settings.DEFAULT_FROM_EMAIL, "utf-8")
    except ValueError as error:
        raise BadSender from error
    connection.open()


def hand_over(mail: EmailMessage, connection: BaseEmailBackend) -> None:
    try:
        connection.send_messages([mail])
    except Interrupted:
        raise
    except smtplib.SMTPServerDisconnected as error:
        raise Unanswered from error
    except smtplib.SMTPDataError as error:
        if error.smtp_code // 100 not in (4, 5):
            raise Unanswered from error
        raise


def hang_up(connection: BaseEmailBackend) -> None:
    with suppress(OSError):
        connection.close()
