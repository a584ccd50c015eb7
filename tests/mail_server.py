"""A real SMTP server on this machine, which a test can stop and start."""

from email import message_from_bytes, policy

from aiosmtpd.controller import Controller

from tests.processes.installation import PATIENCE, free_port


class MailServer:
    """`refusals` holds its reply to some addresses, and `on_mail` is called before it accepts."""

    def __init__(self):
        self.port, self.controller = free_port(), None
        self.received, self.refusals, self.on_mail = [], {}, lambda server, mail: None

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.stop()

    def start(self):
        self.controller = Controller(
            self, "127.0.0.1", self.port, server_hostname="localhost", ready_timeout=PATIENCE
        )
        self.controller.start()

    def stop(self):
        if self.controller:
            self.controller.stop()
            self.controller = None

    @property
    def subjects(self):
        return [mail["Subject"] for mail in self.received]

    async def handle_RCPT(self, server, session, envelope, address, options):  # noqa: N802
        if address not in self.refusals:
            envelope.rcpt_tos.append(address)
        return self.refusals.get(address, "250 OK")

    async def handle_DATA(self, server, session, envelope):  # noqa: N802
        mail = message_from_bytes(envelope.content, policy=policy.default)
        mail.recipients = envelope.rcpt_tos
        if reply := self.on_mail(server, mail):
            return reply
        self.received.append(mail)
        return "250 OK"
