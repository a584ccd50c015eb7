"""A real SMTP server on this machine, which a test can stop and start."""

import asyncio
import time
from base64 import b64decode
from email import message_from_bytes, policy

from aiosmtpd.controller import Controller
from aiosmtpd.smtp import SMTP, AuthResult

from tests.processes.installation import PATIENCE, free_port


class _Roomy(SMTP):
    line_length_limit = 12_288  # what RFC 4954 asks for, and a token needs


class _Controller(Controller):
    def factory(self):
        return _Roomy(self.handler, **self.SMTP_kwargs)


class MailServer:
    """`refusals` holds its reply to some addresses, or under "*" to all, and `on_mail` is called
    before it accepts. It has a message `delay` seconds before it says so."""

    def __init__(self):
        self.port, self.controller = free_port(), None
        self.received, self.refusals, self.on_mail = [], {}, lambda server, mail: None
        self.sender_refusal, self.delay = None, 0
        self.tokens, self.signed_in = set(), []

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.stop()

    def start(self, **options):
        """With aiosmtpd's own options, in place of any that it runs with."""
        self.stop()
        self.controller = _Controller(
            self,
            "127.0.0.1",
            self.port,
            server_hostname="localhost",
            ready_timeout=PATIENCE,
            **options,
        )
        self.controller.start()

    def stop(self):
        if self.controller:
            self.controller.stop()
            self.controller = None

    @property
    def subjects(self):
        return [mail["Subject"] for mail in self.received]

    async def auth_XOAUTH2(self, server, arguments):  # noqa: N802
        """Takes any of `tokens`. It refuses others with a challenge first, as Gmail does."""
        said = b64decode(arguments[1]) if arguments[1:] else await server.challenge_auth("")
        user, bearer, *end = said.decode().split("\x01")
        if bearer in {f"auth=Bearer {token}" for token in self.tokens} and end == ["", ""]:
            self.signed_in.append(user)
            return AuthResult(success=True)
        await server.challenge_auth('{"status":"401"}')
        return AuthResult(success=False, handled=False, message="535 5.7.3 Unsuccessful")

    async def handle_MAIL(self, server, session, envelope, address, options):  # noqa: N802
        if not self.sender_refusal:
            envelope.mail_from = address
        return self.sender_refusal or "250 OK"

    async def handle_RCPT(self, server, session, envelope, address, options):  # noqa: N802
        refusal = self.refusals.get(address) or self.refusals.get("*")
        if not refusal:
            envelope.rcpt_tos.append(address)
        return refusal or "250 OK"

    async def handle_DATA(self, server, session, envelope):  # noqa: N802
        mail = message_from_bytes(envelope.content, policy=policy.default)
        mail.recipients, mail.came_at = envelope.rcpt_tos, time.time()
        if reply := self.on_mail(server, mail):
            return reply
        self.received.append(mail)
        await asyncio.sleep(self.delay)
        return "250 OK"
