"""Periods, and the opening and closing of wishes."""

from datetime import date, timedelta

from django.utils.translation import gettext as _

from scheduling.models import Contract, Period, Ward
from scheduling.models.periods import LONGEST_PERIOD
from scheduling.models.runs import ACTIVE
from scheduling.planning.wishes.rankings import wishes_for
from scheduling.refusals import Refused
from scheduling.services.locking import changing


def next_dates(ward: Ward) -> tuple[date, date]:
    """The period that would follow the last: as long as it, or the next calendar month."""
    last = ward.periods.last()
    if last is None:
        first = ward.week_of(ward.today()) + timedelta(14)
        return first, first + timedelta(27)
    first = last.last_day + timedelta(1)
    if last.first_day.day == first.day == 1:
        return first, (first + timedelta(31)).replace(day=1) - timedelta(1)
    return first, first + (last.last_day - last.first_day)


def open_period(ward: Ward) -> Period | None:
    return ward.periods.exclude(state=Period.State.PUBLISHED).first()


def save_period(*, period: Period) -> Period:
    length = (period.last_day - period.first_day).days + 1
    if length < 1:
        raise Refused(_("Choose a last day on or after the first."), field="last_day")
    if length > LONGEST_PERIOD:
        raise Refused(
            _("A period can be up to 26 weeks. Choose an earlier last day."), field="last_day"
        )
    if period.wishes_due is None and period.wishes_due_time is not None:
        raise Refused(_("Give the date on which wishes close as well."), field="wishes_due")
    if (period.wishes_open or date.min) > (period.wishes_due or date.max):
        raise Refused(
            _("Choose a date on or after the one on which wishes open."), field="wishes_due"
        )
    with changing(period.ward):
        others = period.ward.periods.exclude(pk=period.pk or 0)
        if other := others.filter(
            first_day__lte=period.last_day, last_day__gte=period.first_day
        ).first():
            text = _("These dates overlap the period {other}. Choose dates outside it.")
            raise Refused(text.format(other=other), field="first_day")
        if period.pk is None:
            period.save()
            return period
        stored = Period.objects.get(pk=period.pk)
        moved = (stored.first_day, stored.last_day) != (period.first_day, period.last_day)
        if moved and not stored.is_collecting:
            raise Refused(_("The dates can change only while wishes are being collected."))
        if moved and (
            stored.rosters.filter(discarded=False) or stored.runs.filter(state__in=ACTIVE)
        ):
            raise Refused(_("This period has drafts. Discard them before changing its dates."))
        period.save(
            update_fields=["first_day", "last_day", "wishes_open", "wishes_due", "wishes_due_time"]
        )
        if stored.is_collecting and period.opens_later:  # nurses are told when it does open
            Period.objects.filter(pk=period.pk).update(asked_at=None)
        is_extended = stored.is_overdue and period.closes_at and not period.is_overdue
        if is_extended and stored.state == Period.State.DRAFTING:
            reopen_wishes(period=period)
    return period


def remove_period(*, period: Period) -> None:
    with changing(period.ward):
        period.refresh_from_db()
        if period.is_published:
            raise Refused(_("A published period stays on file."))
        period.delete()


def close_wishes(*, period: Period) -> None:
    with changing(period.ward):
        period.refresh_from_db()
        if period.is_collecting:
            staff = Contract.objects.filter(ward=period.ward).between(
                period.first_day, period.last_day
            )
            ids = list(staff.values_list("nurse_id", flat=True))
            period.closed_wishes = dict(zip(map(str, ids), wishes_for(period, ids), strict=True))
            period.state = Period.State.DRAFTING
            period.save()


def begin_drafting(*, period: Period, close: bool) -> None:
    """Leaves `period` as it is in memory, since the caller's transaction may yet be refused."""
    stored = Period.objects.get(pk=period.pk)
    if stored.is_published:
        raise Refused(_("This period is published. Open its roster and choose Change."))
    if close and stored.is_collecting:
        close_wishes(period=stored)


def reopen_wishes(*, period: Period) -> None:
    with changing(period.ward):
        period.refresh_from_db()
        if period.is_published:
            raise Refused(_("This period is published, so its wishes cannot be reopened."))
        period.state, period.closed_wishes = Period.State.COLLECTING, None
        if period.opens_later:
            period.wishes_open = None
        if period.is_overdue:  # or it would close again within the minute
            period.wishes_due = period.wishes_due_time = None
        period.save()
