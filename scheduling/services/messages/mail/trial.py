"""The administrator's test message, which is sent while she waits."""

import threading
import time
from concurrent.futures import Future

from django.conf import settings
from django.core.mail import EmailMessage, get_connection
from django.utils import timezone
from django.utils.translation import gettext as _

from scheduling.refusals import Refused
from scheduling.services.messages.mail import advice, queue, sending, server, writing

LONGEST_WAIT = 20  # seconds
_PATIENCE = 12  # seconds for any one step
_TURN_SECONDS = 3


def route() -> list[tuple[str, str]]:
    """The settings in force, with no secret among them."""
    if not (settings.MAIL_IS_SET_UP and settings.EMAIL_HOST):
        return []
    if settings.EMAIL_OAUTH:
        sign_in = _("{user}, with OAuth").format(user=settings.EMAIL_HOST_USER)
    elif settings.EMAIL_HOST_USER and settings.EMAIL_HOST_PASSWORD:
        sign_in = _("{user}, with a password").format(user=settings.EMAIL_HOST_USER)
    else:
        sign_in = _("None")
    encryption = "TLS" if settings.EMAIL_USE_SSL else "STARTTLS" if settings.EMAIL_USE_TLS else ""
    rate = _("{number} a minute").format(number=settings.EMAIL_RATE)
    return [
        (_("Server"), f"{settings.EMAIL_HOST}:{settings.EMAIL_PORT or 25}"),
        (_("Encryption"), encryption or _("None")),
        (_("Sign-in"), sign_in),
        (_("Sender"), settings.DEFAULT_FROM_EMAIL),
        (_("Rate"), rate if settings.EMAIL_RATE else _("No limit")),
    ]


def send(*, address: str) -> None:
    """A failure changes nothing, since she may have mistyped. A success lets waiting mail go."""
    if not settings.MAIL_IS_SET_UP:
        raise Refused(_("Mail is not set up. Set EMAIL_URL, and restart Wardroster."))
    began = time.monotonic()
    server.take_turn(by=began + _TURN_SECONDS)  # It goes even if the workers have every turn.
    text = _("An administrator sent this to check that Wardroster’s mail arrives. It does.")
    subject = _("Test message from Wardroster")
    mail = writing.write(address, subject, text, at=timezone.now(), key="test")
    # In a thread, since no time-out covers looking a name up, or trying each of its addresses.
    outcome: Future[None] = Future()
    threading.Thread(target=_send, args=(mail, outcome), daemon=True).start()
    try:
        outcome.result(timeout=began + LONGEST_WAIT - time.monotonic())
    except sending.FAILURES as error:
        raise Refused(advice.explain(error)) from error
    server.note_taken()
    queue.bring_forward()


def _send(mail: EmailMessage, outcome: Future[None]) -> None:
    connection = get_connection(patience=_PATIENCE)
    try:
        sending.connect(connection)
        sending.hand_over(mail, connection)
    except Exception as error:
        outcome.set_exception(error)
    else:
        outcome.set_result(None)
    finally:
        sending.hang_up(connection)
