"""Writes the audit trail. Call it in the transaction of the change."""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

from scheduling.models import Nurse, User, Ward
from scheduling.models.audit import Area, AuditEntry

_actor: ContextVar[User | None] = ContextVar("actor", default=None)


@contextmanager
def acting_as(user: User) -> Iterator[None]:
    """A door says once who is asking, so that a service need not be told."""
    token = _actor.set(user)
    try:
        yield
    finally:
        _actor.reset(token)


def record(
    area: Area,
    what: str,
    *,
    ward: Ward | None = None,
    nurse: Nurse | None = None,
    by: User | None = None,
) -> None:
    """Name the person it concerns in `nurse`, not in `what`."""
    AuditEntry.objects.create(area=area, what=what, ward=ward, nurse=nurse, by=by or _actor.get())
