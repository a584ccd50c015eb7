"""Telling people. Call it in the transaction of what happened, so that both stand or neither."""

from collections.abc import Collection, Iterable

from django.conf import settings
from django.db import transaction
from django.utils import timezone

from scheduling.models import Nurse, User
from scheduling.models.messages import Message, Notice, Topic, Unmailed

_LONGEST_SUBJECT = 300


def tell(
    *,
    to: Iterable[User | None],
    topic: Topic,
    subject: str,
    text: str = "",
    path: str,
    about: Nurse | None = None,
) -> None:
    """A nurse with no account is None in `to`, and is passed over.

    Write {nurse} in the subject or text for the name of the nurse that it is `about`.
    """
    deliver(
        Message(to=user, topic=topic, subject=subject, text=text, path=path, about=about)
        for user in dict.fromkeys(to)
        if user and user.is_active
    )


def deliver(unsaved: Iterable[Message]) -> None:
    """The row is the mail queue too, so no mail leaves for a change that is rolled back."""
    batch, now = list(unsaved), timezone.now()
    choices = Unmailed.objects.filter(user__in={message.to_id for message in batch})
    unmailed = set(choices.values_list("user", "topic")) if settings.MAIL_IS_SET_UP else set()
    for message in batch:
        message.subject = message.subject[:_LONGEST_SUBJECT]
        is_wanted = (message.to_id, message.topic) not in unmailed
        if settings.MAIL_IS_SET_UP and message.to.email and is_wanted:
            message.mail_due = now
    Message.objects.bulk_create(batch)


@transaction.atomic
def mark_read(*, user: User, ids: Collection[int]) -> None:
    now = timezone.now()
    user.inbox.filter(pk__in=ids, read_at=None).update(read_at=now)
    Notice.objects.filter(message__to=user, message__in=ids, seen_at=None).update(seen_at=now)


def mailed_topics(user: User) -> list[str]:
    unmailed = set(user.unmailed.values_list("topic", flat=True))
    return [topic for topic in Topic.values if topic not in unmailed]


@transaction.atomic
def choose_mail(*, user: User, topics: Collection[str]) -> None:
    """Mail that still waits follows her choice too."""
    user.unmailed.filter(topic__in=topics).delete()
    Unmailed.objects.bulk_create(
        (Unmailed(user=user, topic=topic) for topic in Topic.values if topic not in topics),
        ignore_conflicts=True,
    )
    user.inbox.exclude(topic__in=topics).exclude(mail_due=None).update(mail_due=None)
