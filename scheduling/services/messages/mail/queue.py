"""The rows that wait to be mailed: which is next, who has it, and what became of it."""

from collections.abc import Collection
from datetime import datetime, timedelta
from typing import Any

from django.db.models import Case, F, Q, QuerySet, When
from django.utils import timezone

from nsp_web import smtp
from scheduling.models.messages import AccountMail, MailServer, Message

Row = AccountMail | Message

# Longer than sending one can take, so a claim lapses only when its worker is dead.
CLAIM = timedelta(seconds=smtp.ENVELOPE_SECONDS + smtp.ANSWER_SECONDS, minutes=5)
MOST_UNANSWERED = 3  # Then it is held until the server takes other mail, and gets one last try.
_TABLES = (AccountMail, Message)  # A reset does not wait behind a whole hospital's rosters.


def length() -> int:
    return sum(table.objects.filter(mail_due__isnull=False).count() for table in _TABLES)


def next_due(*, failed: Collection[Row], unlike_them: bool) -> Row | None:
    """Of those that have not just `failed`, the oldest, so that changes arrive in order.

    With `unlike_them`, the likeliest to get through: someone else's, and longest without a try.
    """
    refused = {row.to_id for row in failed if row.to_id}
    order = [
        Case(When(to__in=refused, then=1), default=0),
        F("mail_failed_at").asc(nulls_first=True),
    ]
    firsts: list[Row] = []
    for table in _TABLES:
        rows = _due(table).exclude(pk__in=[row.pk for row in failed if isinstance(row, table)])
        rows = rows.select_related("to").order_by(*(order if unlike_them else []), "mail_due", "pk")
        firsts += rows[:1]
    if unlike_them:
        firsts.sort(key=lambda row: (row.to_id in refused, row.mail_failed_at is not None))
    return firsts[0] if firsts else None


def claim(row: Row) -> bool:
    """The try counts as unanswered until it is settled, in case this worker dies."""
    now = timezone.now()
    same = _due(type(row)).filter(pk=row.pk, mail_unanswered=row.mail_unanswered)
    return bool(
        same.update(
            mail_claimed_until=now + CLAIM,
            mail_failed_at=now,
            mail_unanswered=row.mail_unanswered + 1,
        )
    )


def put_back(row: Row, *, due: datetime | None = None) -> None:
    """In its place, unless `due` is given. Not if she has turned its topic off meanwhile."""
    _stored(row).filter(mail_due__isnull=False).update(
        mail_due=due or row.mail_due,
        mail_claimed_until=None,
        mail_failed_at=timezone.now(),
        mail_refusals=row.mail_refusals,
        mail_unanswered=row.mail_unanswered,
    )


def remove(row: Row, *, is_sent: bool = False) -> None:
    if isinstance(row, AccountMail):
        _stored(row).delete()
    else:
        _stored(row).filter(mailed_at=None).update(
            mail_due=None,
            mailed_at=timezone.now() if is_sent else None,
            mail_claimed_until=None,
            mail_failed_at=row.mail_failed_at,
            mail_refusals=row.mail_refusals,
            mail_unanswered=row.mail_unanswered,
        )


def bring_forward() -> None:
    for table in _TABLES:
        table.objects.filter(mail_due__gt=timezone.now()).update(mail_due=F("created_at"))


def _due(table: type[Row]) -> QuerySet[Any]:
    now = timezone.now()
    taken_at = MailServer.objects.values("taken_at")[:1]
    return table.objects.filter(
        Q(mail_claimed_until=None) | Q(mail_claimed_until__lte=now),
        ~Q(mail_unanswered=MOST_UNANSWERED) | Q(mail_failed_at__lt=taken_at),
        mail_due__lte=now,
    )


def _stored(row: Row) -> QuerySet[Any]:
    return type(row).objects.filter(pk=row.pk)
