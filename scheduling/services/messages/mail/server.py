"""What every worker knows of the mail server: whether it is down, and whose turn it is."""

import logging
import time
from datetime import datetime, timedelta

from django.conf import settings
from django.db.models import Q
from django.utils import timezone

from scheduling.models.messages import MailServer
from scheduling.services.messages.mail import advice, queue

_MINUTE = timedelta(seconds=62)  # with room for one message to travel slower than the next

logger = logging.getLogger(__name__)


def state() -> MailServer:
    return MailServer.objects.first() or MailServer()


def note_failure(error: Exception) -> None:
    facts = {"error": type(error).__name__}
    logger.warning("Mail was not sent. The status page says why.", extra={"facts": facts})
    _note(failure=advice.explain(error), failed_at=timezone.now())


def note_down(error: Exception, *, pause: timedelta) -> None:
    note_failure(error)
    _note(paused_until=timezone.now() + pause)


def note_up() -> None:
    MailServer.objects.exclude(paused_until=None).update(paused_until=None)


def note_taken() -> None:
    """After an outage, what was put off may have been put off for that."""
    if state().paused_until:
        queue.bring_forward()
    _note(taken_at=timezone.now(), paused_until=None)


def seconds_to_turn() -> float:
    turn = state().next_turn if settings.EMAIL_RATE else None
    return max((turn - timezone.now()).total_seconds(), 0) if turn else 0


def take_turn(*, by: float) -> bool:
    """Spaces messages evenly, across workers. Waits no later than `by`, a monotonic time."""
    if not settings.EMAIL_RATE:
        return True
    MailServer.objects.get_or_create(id=1)
    while time.monotonic() + (wait := seconds_to_turn()) <= by:
        time.sleep(wait)
        now = timezone.now()
        is_free = MailServer.objects.filter(Q(next_turn=None) | Q(next_turn__lte=now))
        if is_free.update(next_turn=now + _MINUTE / settings.EMAIL_RATE):
            return True
    return False


def _note(**facts: str | datetime | None) -> None:
    if not MailServer.objects.update(**facts):
        MailServer.objects.update_or_create(id=1, defaults=facts)
