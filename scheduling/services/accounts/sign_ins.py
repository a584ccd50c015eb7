"""Sign-ins in the audit trail. Nothing that a visitor typed is kept."""

from datetime import timedelta

from django.db.models import F
from django.utils import timezone

from scheduling.models import User
from scheduling.models.audit import Area, AuditEntry

_COUNTED_TOGETHER = timedelta(days=1)


def record(*, user: User, what: str) -> None:
    AuditEntry.objects.create(area=Area.SIGN_INS, by=user, what=what)


def record_failure(*, user: User | None, what: str) -> None:
    """`user` is the account that was tried, if there is one, and `what` one of a few sentences.

    Like failures share an entry for a day, so a stranger cannot fill the table. A sign-in that
    works starts a new one, so the trail shows which failures came before it.
    """
    now = timezone.now()
    recent = AuditEntry.objects.filter(area=Area.SIGN_INS, by=user, at__gt=now - _COUNTED_TOGETHER)
    same = recent.filter(what=what, failures__gt=0).order_by("pk").last()
    if same and not recent.filter(failures=0, pk__gt=same.pk).exists():
        AuditEntry.objects.filter(pk=same.pk).update(failures=F("failures") + 1, last_at=now)
    else:
        AuditEntry.objects.create(area=Area.SIGN_INS, by=user, what=what, failures=1, last_at=now)
