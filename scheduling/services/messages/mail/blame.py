"""Whether a failure is one message's own or an outage. Evidence outranks the server's words."""

from datetime import datetime
from enum import Enum, auto

from django.core.mail.backends.base import BaseEmailBackend
from django.db.models import Q

from nsp_web.smtp import EmailBackend
from scheduling.models.messages import Message
from scheduling.services.messages.mail import server
from scheduling.services.messages.mail.queue import Row
from scheduling.services.messages.mail.replies import About, Reply, Step

_CONTROLS = 3  # more than one, since any of them may have left since
_RECENT = 50  # messages, among which to look for them
_A_CROWD = 2  # other people
_OURS = (About.ENCRYPTION, About.SIGN_IN, About.SENDER, About.LIMIT, About.THROTTLE)


class Blame(Enum):
    OUTAGE = auto()
    PRESUMED_OWN = auto()  # enough to put it off, but never to give up on it
    PROVEN_OWN = auto()


def looks_own(reply: Reply | None) -> bool:
    return reply is not None and reply.about in (About.MAILBOX, About.CONTENT)


def assign(row: Row, error: Exception, connection: BaseEmailBackend) -> Blame:
    if isinstance(error, ValueError):  # Its address could not even be written down.
        return Blame.PRESUMED_OWN
    reply, taken_at = Reply.of(error), server.state().taken_at
    if reply and reply.step is Step.RECIPIENT and isinstance(connection, EmailBackend):
        takes_others = connection.takes_mail_for_any(_controls(row))
        if takes_others is not None:
            return Blame.PROVEN_OWN if takes_others else Blame.OUTAGE
    if reply and (reply.step is Step.SENDER or reply.about in _OURS):
        return Blame.OUTAGE
    others = Message.objects.filter(~Q(to=row.to), ~Q(mail_due=None), ~Q(mail_failed_at=None))
    if taken_at:
        others = others.filter(mail_failed_at__gt=taken_at)
    if not looks_own(reply) and others.order_by().values("to").distinct().count() >= _A_CROWD:
        return Blame.OUTAGE  # even if a message slips through now and then
    if taken_at and row.mail_failed_at and row.mail_failed_at < taken_at:
        return Blame.PROVEN_OWN  # It failed, other mail went, and it failed again.
    if row.mail_refusals or (taken_at and _is_known_bad(row, taken_at)):
        return Blame.PRESUMED_OWN
    if (others.filter(created_at__gt=taken_at) if taken_at else others).exists():
        return Blame.OUTAGE  # Two people's new mail has failed, and none has gone.
    return Blame.PRESUMED_OWN if looks_own(reply) else Blame.OUTAGE


def _controls(row: Row) -> list[str]:
    """Other people's addresses, which the server has lately taken mail for."""
    sent = Message.objects.filter(~Q(to=row.to), mailed_at__isnull=False, to__is_active=True)
    addresses = sent.exclude(to__email="").values_list("to__email", flat=True)[:_RECENT]
    return list(dict.fromkeys(addresses))[:_CONTROLS]


def _is_known_bad(row: Row, taken_at: datetime) -> bool:
    """Whether the last of her messages to be tried failed while other people's went."""
    passed_over = Q(mail_refusals__gt=0) | Q(mail_failed_at__lt=taken_at, mail_due__isnull=False)
    last = Message.objects.filter(passed_over | ~Q(mailed_at=None), to=row.to).first()
    return last is not None and last.mailed_at is None
