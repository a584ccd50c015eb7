"""Writes the audit trail. Call it in the transaction of the change."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar

from django.db.models import Model
from django.utils.text import capfirst
from django.utils.translation import gettext as _

from scheduling.models import Nurse, User, Ward
from scheduling.models.audit import Area, AuditEntry

_actor: ContextVar[User | None] = ContextVar("actor", default=None)


@contextmanager
def acting_as(user: User) -> Iterator[None]:
    """A page or the API says once who is asking, so that a service need not be told."""
    token = _actor.set(user)
    try:
        yield
    finally:
        _actor.reset(token)


def actor() -> User | None:
    return _actor.get()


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


def changes(old: Model, new: Model, names: Iterable[str]) -> str:
    """As in "Contract hours a week: 30 → 37.5", for those of these fields that differ."""
    labels = {field.name: field.verbose_name for field in old._meta.fields}
    values = ((name, getattr(old, name), getattr(new, name)) for name in names)
    return "; ".join(
        f"{capfirst(str(labels[name]))}: {_shown(was)} → {_shown(now)}"
        for name, was, now in values
        if was != now
    )


def _shown(value: object) -> object:
    if isinstance(value, bool):
        return _("yes") if value else _("no")
    return "–" if value in (None, "") else value
