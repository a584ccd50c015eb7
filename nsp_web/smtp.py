"""Django's SMTP backend, with RFC 5321's time-outs, a private CA, and XOAUTH2."""

import smtplib
import ssl
import time
from collections.abc import Iterable, Sequence
from contextlib import suppress
from functools import cached_property
from typing import Any

from django.conf import settings
from django.core.mail import EmailMessage
from django.core.mail.backends import smtp
from django.core.mail.message import sanitize_address

from nsp_web.mail_oauth import Client

ENVELOPE_SECONDS = 300  # for MAIL, RCPT and DATA together
ANSWER_SECONDS = 600  # once it has the text, since giving up then makes copies: RFC 5321, 4.5.3.2.6
_QUIT_SECONDS = 3
_SEND_THE_TEXT = 354
_LONGEST_FIRST_RESPONSE = 370  # its Base64 must fit a command line of 512: RFC 4954, section 4


class Interrupted(smtplib.SMTPServerDisconnected):
    """The connection was lost before the text went, so the server cannot have taken it."""


class _Session(smtplib.SMTP):
    deadline: float | None = None  # None while it opens, when each step has the plain time-out
    answer_seconds: float = ANSWER_SECONDS
    has_text = False

    def allow(self, seconds: float) -> None:
        self.deadline = time.monotonic() + seconds
        self._set_timeout()

    def getreply(self) -> tuple[int, bytes]:
        self._set_timeout()
        code, words = super().getreply()
        if code == _SEND_THE_TEXT:
            self.has_text = True
            self.allow(self.answer_seconds)
        return code, words

    def _set_timeout(self) -> None:
        if self.sock and self.deadline:
            self.sock.settimeout(max(self.deadline - time.monotonic(), 0.001))


class _TlsSession(_Session, smtplib.SMTP_SSL):
    pass


class EmailBackend(smtp.EmailBackend):
    """`patience` shortens every wait to so many seconds, for a caller that a person waits on."""

    connection: _Session | None

    def __init__(self, *, patience: int | None = None, **options: Any) -> None:
        super().__init__(**options)
        self.patience = patience
        self.timeout = patience or self.timeout

    @property
    def connection_class(self) -> type[_Session]:
        return _TlsSession if self.use_ssl else _Session

    @cached_property
    def ssl_context(self) -> ssl.SSLContext:
        context = ssl.create_default_context()
        if settings.EMAIL_CA_FILE:
            context.load_verify_locations(settings.EMAIL_CA_FILE)
        return context

    def open(self) -> bool | None:
        is_new = super().open()
        if is_new and self.connection and settings.EMAIL_OAUTH:
            try:
                self._sign_in(self.connection, settings.EMAIL_OAUTH)
            except OSError:
                self.close()
                raise
        return is_new

    def close(self) -> None:
        if self.connection:
            self.connection.allow(_QUIT_SECONDS)
        with suppress(OSError):
            super().close()

    def send_messages(self, email_messages: Sequence[EmailMessage]) -> int:
        is_new = email_messages and self.open()
        try:
            return sum(self._send_in_time(mail) for mail in email_messages)
        finally:
            if is_new:
                self.close()

    def takes_mail_for_any(self, addresses: Iterable[str]) -> bool | None:
        """Asks as far as RCPT, and sends nothing. None if there is nobody to ask about."""
        verdict = None
        with suppress(OSError, ValueError):
            if session := self.connection:
                session.allow(self.timeout or ENVELOPE_SECONDS)
                for address in addresses:
                    session.rset()
                    session.mail(sanitize_address(settings.DEFAULT_FROM_EMAIL, "utf-8"))
                    if verdict := session.rcpt(sanitize_address(address, "utf-8"))[0] // 100 == 2:
                        break
                session.rset()
        return verdict

    def _send_in_time(self, mail: EmailMessage) -> int:
        if not (session := self.connection):
            return 0
        session.has_text, session.answer_seconds = False, self.patience or ANSWER_SECONDS
        session.allow(self.patience or ENVELOPE_SECONDS)
        try:
            return super().send_messages([mail])
        except smtplib.SMTPServerDisconnected as error:
            if session.has_text:
                raise
            raise Interrupted(*error.args) from error

    def _sign_in(self, session: _Session, client: Client) -> None:
        session.ehlo_or_helo_if_needed()
        if "XOAUTH2" not in session.esmtp_features.get("auth", "").upper().split():
            raise smtplib.SMTPNotSupportedError("The server does not offer AUTH XOAUTH2.")
        if token := client.kept_token():
            with suppress(smtplib.SMTPAuthenticationError):  # It may have been revoked.
                return self._present(session, token)
        timeout = self.timeout or ENVELOPE_SECONDS
        return self._present(session, client.new_token(trust=self.ssl_context, timeout=timeout))

    def _present(self, session: _Session, token: str) -> None:
        response = f"user={self.username}\x01auth=Bearer {token}\x01\x01"
        # A further challenge holds the reason for a refusal, and wants an empty line back.
        responses = iter([response])
        session.auth(
            "XOAUTH2",
            lambda challenge=None: next(responses, ""),
            initial_response_ok=len(response) <= _LONGEST_FIRST_RESPONSE,
        )
