"""A ward and its settings."""

from datetime import date, timedelta
from itertools import count
from typing import Any

from django.db import transaction
from django.utils.text import slugify
from django.utils.translation import gettext as _

from scheduling.dated import Dated
from scheduling.models import User, Ward
from scheduling.models.audit import Area
from scheduling.refusals import Refused
from scheduling.services import audit
from scheduling.services.locking import lock_hospital
from scheduling.services.rosters import retiming
from scheduling.services.rosters.publishing import changing_with_staff
from scheduling.services.wards import holidays
from scheduling.services.wards.holidays import add_holiday, remove_holiday
from scheduling.timeline import Staff
from scheduling.timeline.beginning import first_open_day, has_past

__all__ = ["add_holiday", "change_settings", "create_ward", "remove_holiday"]


def _check_name(name: str, *, apart_from: int | None = None) -> None:
    lock_hospital()
    if Ward.objects.filter(name__iexact=name).exclude(pk=apart_from or 0).exists():
        raise Refused(_("A ward already has that name. Choose another."), field="name")


@transaction.atomic
def create_ward(*, name: str, head: User | None = None, slug: str = "") -> Ward:
    _check_name(name)
    base = slug or slugify(name)[:80] or "ward"
    slugs = (base if number == 1 else f"{base}-{number}" for number in count(1))
    free = next(slug for slug in slugs if not Ward.objects.filter(slug=slug).exists())
    ward = Ward.objects.create(name=name, slug=free)
    audit.record(Area.RULES, _("Added the ward"), ward=ward)
    if head:
        ward.heads.add(head)
        audit.record(Area.ROLES, _("Made {name} a head nurse").format(name=head), ward=ward)
    return ward


def change_settings(*, ward: Ward, since: date | None = None, **settings: Any) -> None:
    """The zone, first weekday and weekend change from `since`, or the first shift not begun."""
    with changing_with_staff(ward):
        _check_name(settings.get("name", ward.name), apart_from=ward.pk)
        if settings.get("needs_approval") and ward.heads.filter(is_active=True).count() < 2:
            raise Refused(
                _("Approval needs two head nurses. Ask an administrator to add a second one."),
                field="needs_approval",
            )
        if chosen := {name: settings.pop(name) for name in holidays.SETTINGS if name in settings}:
            holidays.choose(ward=ward, **chosen)
        was = Ward.objects.get(pk=ward.pk)
        calendar = {name: settings[name] for name in Ward.FACTS if name in settings}
        for name, value in settings.items():
            setattr(ward, name, value)
        ward.former = was.former
        changes = audit.changes(was, ward, settings)
        start = _date_calendar(ward, was, calendar, since)
        ward.save(update_fields=[*settings, "former"])
        if start and "time_zone" in calendar and ward.dated("time_zone") != was.dated("time_zone"):
            retiming.follow_zone(ward=ward, was=was, since=start)
        if changes or ward.former != was.former:
            what = _("Changed settings. {changes}").format(changes=changes)
            what = _("{change}, from {day}").format(change=what, day=since) if since else what
            audit.record(Area.RULES, what, ward=ward)


def _date_calendar(
    ward: Ward, was: Ward, calendar: dict[str, Any], since: date | None
) -> date | None:
    """Returns the first date that changes. A date with no new value backdates those given."""
    new = {name: value for name, value in calendar.items() if value != was.latest(name)}
    if not (new := new or (calendar if since else {})):
        return None
    day = since or first_open_day(was, Staff.of(was, was.today()))
    if not since and not has_past(was, day):
        day = date.min
    for name, value in new.items():
        start = day + timedelta((value - day.weekday()) % 7) if name == "first_weekday" else day
        values = (
            Dated([], [value]) if day == date.min else was.dated(name).from_then_on(value, start)
        )
        ward.set_dated(name, values)
    return day
