"""Wishes open and close by the calendar, with reminders.

Each step checks again under the ward's lock, so a late or repeated call does nothing twice.
"""

import logging
from datetime import date, time, timedelta

from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext as _

from scheduling.models import Period, User, Ward
from scheduling.models.messages import Topic
from scheduling.planning.wishes.answers import not_answered, staff_of
from scheduling.refusals import Refused
from scheduling.services.locking import changing
from scheduling.services.messages import inbox
from scheduling.services.rosters import periods
from scheduling.timeline import Staff, Timeline

REMIND_DAYS_AHEAD = (3, 1)
REMIND_AT = time(9)
_PAUSE = timedelta(hours=1)  # between reminders, so that a second press sends nothing

logger = logging.getLogger(__name__)


def keep() -> None:
    for ward in Ward.objects.all():
        try:
            _keep(ward)
        except Exception:
            logger.exception("The deadlines of ward %s could not be kept.", ward.slug)


def _keep(ward: Ward) -> None:
    # Looks before it locks, because a lock makes every process read the ward's plans afresh.
    if _next_period(ward) is None and not any(map(_needs_attention, _collecting(ward))):
        return
    with changing(ward):
        ward.refresh_from_db()
        if period := _next_period(ward):
            periods.save_period(period=period)
            Ward.objects.filter(pk=ward.pk).update(last_opened=period.first_day)
        for period in filter(_needs_attention, _collecting(ward)):
            if period.is_overdue:
                _close(period)
            elif period.asked_at is None:
                _announce(period)
            else:
                _remind(period)


def _collecting(ward: Ward) -> list[Period]:
    return list(ward.periods.filter(state=Period.State.COLLECTING, last_day__gte=ward.today()))


def _next_period(ward: Ward) -> Period | None:
    """The period after the last, if the ward's timetable has it open today."""
    if ward.opens_days_ahead is None or not ward.periods.exists():
        return None
    (first, last), today = periods.next_dates(ward), ward.today()
    if first == ward.last_opened or not 0 < (first - today).days <= ward.opens_days_ahead:
        return None
    return Period(ward=ward, first_day=first, last_day=last, wishes_due=usual_deadline(ward, first))


def usual_deadline(ward: Ward, first_day: date) -> date | None:
    """None if it is too late for that, and the head nurse must choose."""
    due = first_day - timedelta(ward.closes_days_ahead)
    return due if due > ward.today() else None


def _needs_attention(period: Period) -> bool:
    if period.opens_later:
        return False
    if period.is_overdue or period.asked_at is None:
        return True
    due, now = period.wishes_due, timezone.now()
    return due is not None and any(
        period.asked_at + _PAUSE < period.ward.instant(due - timedelta(days), REMIND_AT) <= now
        for days in REMIND_DAYS_AHEAD
    )


def _close(period: Period) -> None:
    periods.close_wishes(period=period)
    staff = staff_of(period).count()
    text = _("{answered} of {staff} nurses of {ward} answered. You can now generate the roster.")
    inbox.tell(
        to=period.ward.heads.all(),
        topic=Topic.WISHES,
        subject=_("Wishes for {period} have closed").format(period=period),
        text=text.format(
            answered=staff - not_answered(period).count(), staff=staff, ward=period.ward
        ),
        path=period.get_absolute_url(),
    )


def _announce(period: Period) -> None:
    nurses = [contract.nurse.user for contract in staff_of(period)]
    _ask(period, nurses, _("Wishes for {period} are open").format(period=period))


def _remind(period: Period) -> int:
    away = Timeline(
        Staff.of(period.ward, period.first_day), period.first_day, period.last_day
    ).leave.whole
    throughout = [
        pk
        for pk, day in away
        if day == period.first_day and all((pk, d) in away for d in period.dates)
    ]
    missing = not_answered(period).exclude(nurse__in=throughout)
    nurses = [contract.nurse.user for contract in missing.filter(nurse__user__is_active=True)]
    _ask(period, nurses, _("Reminder: enter your wishes for {period}").format(period=period))
    return len(nurses)


def _ask(period: Period, nurses: list[User | None], subject: str) -> None:
    text = (
        _("{ward} takes them until {deadline}.") if period.deadline else _("{ward} takes them now.")
    )
    inbox.tell(
        to=nurses,
        topic=Topic.WISHES,
        subject=subject,
        text=text.format(ward=period.ward, deadline=period.deadline),
        path=reverse("wish-calendar", args=[period.pk]),
    )
    period.asked_at = timezone.now()
    period.save(update_fields=["asked_at"])


def remind_now(*, period: Period) -> int:
    """Returns how many nurses were reminded."""
    with changing(period.ward):
        period.refresh_from_db()
        if not period.is_open:
            raise Refused(_("Wishes are not open, so nobody could act on a reminder."))
        if period.asked_at and timezone.now() < period.asked_at + _PAUSE:
            raise Refused(_("Nurses were asked less than an hour ago. Try again later."))
        return _remind(period)
